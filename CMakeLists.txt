cmake_minimum_required(VERSION 3.22)
project(sortie VERSION 0.1.0 DESCRIPTION "Ambulance dispatch decisions" LANGUAGES CXX)

option(SORTIE_TESTS "Build the tests" OFF)
option(SORTIE_BENCHMARKS "Build the benchmarks" OFF)
option(SORTIE_WERROR "Treat warnings as errors" OFF)
set(SORTIE_SANITIZE "" CACHE STRING "Sanitizers, as for -fsanitize=")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  # With nothing asked for, do as the release preset does.
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  set(CMAKE_UNITY_BUILD ON CACHE BOOL "Compile each folder as one translation unit")
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# Not every Linux has static C and C++ libraries installed.
if(CMAKE_SYSTEM_NAME MATCHES "Linux" OR MINGW)
  include(CheckLinkerFlag)
  check_linker_flag(CXX -static SORTIE_CAN_LINK_STATICALLY)
endif()
option(SORTIE_STATIC "Link the program statically" ${SORTIE_CAN_LINK_STATICALLY})

include(cmake/Dependencies.cmake)
include(cmake/Modules.cmake)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

add_subdirectory(src)
if(SORTIE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(SORTIE_BENCHMARKS)
  add_subdirectory(bench)
endif()
