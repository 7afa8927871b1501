sortie_add_module(report PUBLIC sortie_io PRIVATE fmt::fmt-header-only)
