sortie_add_module(io
  PUBLIC sortie_model sortie_lp sortie_calibrate
  PRIVATE fmt::fmt-header-only nlohmann_json::nlohmann_json date::date)
# What runs for each byte or row of a large file stays fast.
sortie_optimise_for_size(sortie_io EXCEPT
  csv_reader.cpp csv_writer.cpp demand_reader.cpp encoding.cpp field.cpp id_table.cpp json.cpp
  matrix_csv.cpp matrix_osrm.cpp matrix_survey.cpp mps_reader.cpp mps_record.cpp text.cpp
  timestamp.cpp log/call_log.cpp log/position_cell.cpp log/time_cell.cpp)
