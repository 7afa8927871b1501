sortie_add_tests(model sortie_model)
