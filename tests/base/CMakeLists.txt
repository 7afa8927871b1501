sortie_add_tests(base sortie_base)
