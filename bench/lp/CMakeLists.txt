# Both programs check against Clp or known optima with the tests' helpers.
if(NOT SORTIE_TESTS)
  return()
endif()
foreach(name IN ITEMS lp_bench lp_stress)
  add_executable(${name} ${name}.cpp)
  target_link_libraries(${name} PRIVATE
    sortie_mps sortie_test_oracle sortie_test_support fmt::fmt-header-only)
  sortie_configure(${name})
endforeach()
