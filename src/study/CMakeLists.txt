sortie_add_module(study PUBLIC sortie_sim PRIVATE sortie_io fmt::fmt-header-only)
