sortie_add_module(stage PUBLIC sortie_model sortie_lp)
