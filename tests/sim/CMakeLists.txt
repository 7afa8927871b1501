sortie_add_tests(sim sortie_sim sortie_rules)
