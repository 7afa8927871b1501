sortie_add_module(render PUBLIC sortie_calibrate sortie_engine sortie_study PRIVATE fmt::fmt-header-only)
sortie_embed_files(sortie_render packed_assets ${CMAKE_CURRENT_SOURCE_DIR}/html *.html *.css *.js)
sortie_optimise_for_size(sortie_render)
