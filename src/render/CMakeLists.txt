sortie_add_module(render PUBLIC sortie_calibrate sortie_engine sortie_study PRIVATE fmt::fmt-header-only)
include(html/embed.cmake)
sortie_embed_html(sortie_render)
sortie_optimise_for_size(sortie_render)
