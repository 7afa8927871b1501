sortie_add_module(sim PUBLIC sortie_model)
