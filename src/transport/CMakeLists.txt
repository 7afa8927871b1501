sortie_add_module(transport PUBLIC sortie_audit PRIVATE fmt::fmt-header-only)
sortie_optimise_for_size(sortie_transport)
