# Clp and Cbc, as the independent answer in tests and the peer in benchmarks.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(sortie_test_oracle STATIC ${sources})
target_include_directories(sortie_test_oracle PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(sortie_test_oracle PUBLIC sortie_lp PkgConfig::Coin)
sortie_configure(sortie_test_oracle)
