sortie_add_module(explain PUBLIC sortie_model sortie_text PRIVATE fmt::fmt-header-only)
sortie_optimise_for_size(sortie_explain)
