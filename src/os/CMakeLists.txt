sortie_add_module(os PUBLIC Threads::Threads)
sortie_optimise_for_size(sortie_os)
