# It finds its data with the tests' helpers.
if(NOT SORTIE_TESTS)
  return()
endif()
add_executable(sim_bench sim_bench.cpp)
target_link_libraries(sim_bench PRIVATE sortie_study sortie_rules sortie_formats sortie_test_support)
sortie_configure(sim_bench)
