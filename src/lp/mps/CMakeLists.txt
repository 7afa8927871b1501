sortie_add_module(mps PUBLIC sortie_lp sortie_text PRIVATE fmt::fmt-header-only)
