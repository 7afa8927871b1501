sortie_add_module(model PUBLIC sortie_base)
