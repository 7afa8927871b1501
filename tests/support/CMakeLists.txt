# Helpers shared by tests and benchmarks.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(sortie_test_support STATIC ${sources})
target_include_directories(sortie_test_support PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_compile_definitions(sortie_test_support PRIVATE SORTIE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(sortie_test_support PUBLIC sortie_model)
sortie_configure(sortie_test_support)
