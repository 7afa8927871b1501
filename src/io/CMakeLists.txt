sortie_add_module(io
  PUBLIC sortie_model sortie_lp sortie_calibrate
  PRIVATE fmt::fmt-header-only nlohmann_json::nlohmann_json date::date)
