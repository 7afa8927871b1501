sortie_add_module(base PUBLIC Threads::Threads)
