# sortie::sortie, the same whether it is installed or built as a subproject: every module in one
# archive, and none but the public headers. The libraries inside are header-only, so whoever links
# it needs none of them.
get_property(modules GLOBAL PROPERTY SORTIE_MODULES)
list(REMOVE_ITEM modules sortie_http)  # Only the program listens.
list(TRANSFORM modules REPLACE ".+" "$<TARGET_OBJECTS:\\0>" OUTPUT_VARIABLE objects)
add_library(sortie_library STATIC ${objects})
add_library(sortie::sortie ALIAS sortie_library)
add_dependencies(sortie_library ${modules})
set_target_properties(sortie_library PROPERTIES
  OUTPUT_NAME sortie EXPORT_NAME sortie LINKER_LANGUAGE CXX)
target_compile_features(sortie_library INTERFACE cxx_std_20)
target_include_directories(sortie_library INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_link_libraries(sortie_library INTERFACE Threads::Threads)
if(SORTIE_SANITIZE)
  target_link_options(sortie_library INTERFACE -fsanitize=${SORTIE_SANITIZE})
endif()
