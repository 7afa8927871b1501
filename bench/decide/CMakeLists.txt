# It finds its data with the tests' helpers.
if(NOT SORTIE_TESTS)
  return()
endif()
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(decide_bench ${sources})
target_link_libraries(decide_bench PRIVATE
  sortie_policy sortie_itinerary sortie_study sortie_formats sortie_test_support sortie_test_oracle
  benchmark::benchmark_main)
target_compile_definitions(decide_bench PRIVATE SORTIE_PROGRAM="$<TARGET_FILE:sortie>")
add_dependencies(decide_bench sortie)
sortie_configure(decide_bench)
