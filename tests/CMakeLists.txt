include(GoogleTest)
sortie_add_folders()
