sortie_add_module(api
  PUBLIC sortie_io sortie_report sortie_policy
  PRIVATE fmt::fmt-header-only)
add_library(sortie::sortie ALIAS sortie_api)
sortie_optimise_for_size(sortie_api)
