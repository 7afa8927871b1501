sortie_add_module(study PUBLIC sortie_calibrate sortie_engine sortie_sim PRIVATE fmt::fmt-header-only)
sortie_optimise_for_size(sortie_study)
