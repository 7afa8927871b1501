sortie_add_module(lp PUBLIC sortie_base)
# Presolve is not hot enough for -O3, but at -Os it would slow a small solve by a fifth.
file(GLOB hot_sources RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS *.cpp)
sortie_optimise_for_speed(sortie_lp)
sortie_optimise_for_size(sortie_lp EXCEPT ${hot_sources})
target_compile_options(sortie_lp PRIVATE $<$<AND:$<CONFIG:Release>,$<CXX_COMPILER_ID:GNU,Clang>>:-O2>)
sortie_add_folders()
