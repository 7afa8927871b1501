# Each library comes from the system if it is there, and is otherwise fetched at a pinned version.
include(FetchContent)
find_package(Threads REQUIRED)

function(sortie_declare name repository tag)
  message(NOTICE "${name} is not installed, so ${tag} is fetched from ${repository}")
  FetchContent_Declare(${name} GIT_REPOSITORY ${repository} GIT_TAG ${tag} GIT_SHALLOW ON ${ARGN})
endfunction()

# A header-only library as `target`. Its own build, with its tests and install rules, is not run.
function(sortie_fetch_headers name target repository tag headers)
  if(TARGET ${target})
    return()
  endif()
  sortie_declare(${name} ${repository} ${tag} SOURCE_SUBDIR no-build)
  FetchContent_MakeAvailable(${name})
  add_library(${target} INTERFACE IMPORTED GLOBAL)
  target_include_directories(${target} INTERFACE ${${name}_SOURCE_DIR}/${headers})
  target_compile_definitions(${target} INTERFACE ${ARGN})
endfunction()

find_package(fmt 8 QUIET)
sortie_fetch_headers(fmt fmt::fmt-header-only
  https://github.com/fmtlib/fmt.git 9.1.0 include FMT_HEADER_ONLY=1)
find_package(nlohmann_json 3.10 QUIET)
sortie_fetch_headers(nlohmann_json nlohmann_json::nlohmann_json
  https://github.com/nlohmann/json.git v3.11.2 single_include)
find_package(cxxopts 3 QUIET)
sortie_fetch_headers(cxxopts cxxopts::cxxopts
  https://github.com/jarro2783/cxxopts.git v3.1.1 include)
find_package(date QUIET)
sortie_fetch_headers(date date::date https://github.com/HowardHinnant/date.git v3.0.1 include)
find_package(Eigen3 3.4 QUIET NO_MODULE)
sortie_fetch_headers(eigen Eigen3::Eigen https://gitlab.com/libeigen/eigen.git 3.4.0 .)

if(SORTIE_TESTS)
  find_package(GTest QUIET)
  if(NOT TARGET GTest::gmock)
    set(INSTALL_GTEST OFF CACHE BOOL "")
    sortie_declare(googletest https://github.com/google/googletest.git release-1.12.1)
    FetchContent_MakeAvailable(googletest)
  endif()
endif()

if(SORTIE_BENCHMARKS)
  find_package(benchmark QUIET)
  if(NOT TARGET benchmark::benchmark)
    set(BENCHMARK_ENABLE_TESTING OFF CACHE BOOL "")
    set(BENCHMARK_ENABLE_INSTALL OFF CACHE BOOL "")
    set(BENCHMARK_ENABLE_WERROR OFF CACHE BOOL "")
    sortie_declare(benchmark https://github.com/google/benchmark.git v1.7.1)
    FetchContent_MakeAvailable(benchmark)
  endif()
endif()

# Clp and Cbc are oracle and peer for tests and benchmarks. The product never links them.
if(SORTIE_TESTS OR SORTIE_BENCHMARKS)
  find_package(PkgConfig QUIET)
  if(PKG_CONFIG_FOUND)
    pkg_check_modules(Coin QUIET IMPORTED_TARGET cbc)
  endif()
endif()
