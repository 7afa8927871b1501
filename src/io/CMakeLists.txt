sortie_add_module(io
  PUBLIC sortie_model sortie_lp
  PRIVATE fmt::fmt-header-only nlohmann_json::nlohmann_json date::date)
