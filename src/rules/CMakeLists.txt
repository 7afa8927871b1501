sortie_add_module(rules PUBLIC sortie_model PRIVATE Eigen3::Eigen)
