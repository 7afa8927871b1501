sortie_add_module(audit
  PUBLIC sortie_engine sortie_os
  PRIVATE fmt::fmt-header-only)
target_compile_definitions(sortie_audit PRIVATE SORTIE_VERSION="${PROJECT_VERSION}")
sortie_optimise_for_size(sortie_audit)
