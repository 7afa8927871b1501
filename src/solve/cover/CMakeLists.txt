sortie_add_module(cover PUBLIC sortie_model)
