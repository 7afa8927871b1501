sortie_add_module(api
  PUBLIC sortie_io sortie_report sortie_policy
  PRIVATE fmt::fmt-header-only)
sortie_optimise_for_size(sortie_api)
