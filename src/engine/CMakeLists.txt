sortie_add_module(engine PUBLIC sortie_explain sortie_formats sortie_policy PRIVATE fmt::fmt-header-only)
sortie_optimise_for_size(sortie_engine)
