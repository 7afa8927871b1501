sortie_add_tests(io sortie_io)
