sortie_add_module(lp PUBLIC sortie_base)
sortie_add_folders()
