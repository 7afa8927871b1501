sortie_add_tests(rules sortie_rules)
