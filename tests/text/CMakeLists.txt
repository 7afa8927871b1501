sortie_add_tests(text sortie_formats)
