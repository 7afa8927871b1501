sortie_add_module(report PUBLIC sortie_io sortie_study PRIVATE fmt::fmt-header-only)
include(html/embed.cmake)
sortie_embed_html(sortie_report)
sortie_optimise_for_size(sortie_report)
