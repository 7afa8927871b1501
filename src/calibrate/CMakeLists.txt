sortie_add_module(calibrate PUBLIC sortie_model PRIVATE Eigen3::Eigen)
