sortie_add_module(study PUBLIC sortie_sim PRIVATE sortie_text fmt::fmt-header-only)
sortie_optimise_for_size(sortie_study)
