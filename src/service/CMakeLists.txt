sortie_add_module(service
  PUBLIC sortie_audit
  PRIVATE fmt::fmt-header-only)
sortie_optimise_for_size(sortie_service)
