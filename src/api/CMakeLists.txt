sortie_add_module(api PUBLIC sortie_render PRIVATE fmt::fmt-header-only)
sortie_optimise_for_size(sortie_api)
