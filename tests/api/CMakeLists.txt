sortie_add_tests(api sortie_api)
