sortie_add_module(lp PUBLIC sortie_base)
