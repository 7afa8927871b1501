sortie_add_tests(lp sortie_lp sortie_test_oracle)
sortie_add_folders()
