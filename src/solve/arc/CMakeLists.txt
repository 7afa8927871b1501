sortie_add_module(arc PUBLIC sortie_stage)
