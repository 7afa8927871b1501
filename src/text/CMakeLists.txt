sortie_add_module(text PUBLIC sortie_base
  PRIVATE fmt::fmt-header-only nlohmann_json::nlohmann_json date::date FastFloat::fast_float
  Boost::headers)
sortie_embed_files(sortie_text packed_zones ${CMAKE_CURRENT_SOURCE_DIR} time_zones.txt)

# What runs for each byte or row of a large file stays fast.
sortie_optimise_for_size(sortie_text EXCEPT
  csv_reader.cpp csv_writer.cpp encoding.cpp field.cpp id_table.cpp inflate.cpp json.cpp text.cpp
  time_cell.cpp timestamp.cpp xml_records.cpp)
