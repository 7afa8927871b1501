sortie_add_module(shadow PUBLIC sortie_audit sortie_render PRIVATE fmt::fmt-header-only)
sortie_optimise_for_size(sortie_shadow)
