# Compiler settings shared by everything that the project builds.
function(sortie_configure target)
  if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    # Fused multiply-adds round differently, and a decision must not depend on the processor.
    target_compile_options(${target} PRIVATE
      -ffp-contract=off -fno-math-errno
      -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wsign-conversion -Wold-style-cast
      -Wnon-virtual-dtor -Woverloaded-virtual -Wimplicit-fallthrough -Wno-missing-field-initializers
      $<$<BOOL:${SORTIE_WERROR}>:-Werror>)
  endif()
  if(SORTIE_SANITIZE)
    target_compile_options(${target} PRIVATE
      -fsanitize=${SORTIE_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
    target_link_options(${target} PUBLIC -fsanitize=${SORTIE_SANITIZE})
    sortie_hasten_sanitizer_build(${target})
  endif()
endfunction()

# What keeps the program small. In a unity file many functions are inlined wherever they are used, and
# sections let the linker drop them. -O3 is for the solvers alone, which ask for it.
function(sortie_keep_small target)
  target_compile_options(${target} PRIVATE
    $<$<AND:$<CONFIG:Release>,$<CXX_COMPILER_ID:GNU,Clang>>:-O2 -ffunction-sections>
    $<$<AND:$<CONFIG:Release>,$<CXX_COMPILER_ID:GNU>>:-fno-reorder-blocks-and-partition -fno-align-jumps>)
endfunction()

function(sortie_optimise_for_speed target)
  target_compile_options(${target} PRIVATE $<$<AND:$<CONFIG:Release>,$<CXX_COMPILER_ID:GNU,Clang>>:-O3>)
endfunction()

# A template often gives the same instructions for several types. The default linker keeps them all.
# The x86-64 program needs this most, since its C library is the largest.
function(sortie_fold_identical_code target)
  if(CMAKE_SYSTEM_NAME STREQUAL "Linux" AND CMAKE_SYSTEM_PROCESSOR STREQUAL "x86_64")
    set(flags -fuse-ld=gold -Wl,--icf=all)
    check_linker_flag(CXX "-static;${flags}" SORTIE_CAN_FOLD_CODE)
    if(SORTIE_CAN_FOLD_CODE)
      target_link_options(${target} PRIVATE ${flags})
    endif()
  endif()
endfunction()

# For code that is never hot: it keeps the program small and the build short. The sources named
# after EXCEPT stay optimised for speed. A unity file has one set of flags, so they get their own.
function(sortie_optimise_for_size target)
  cmake_parse_arguments(ARG "" "" "EXCEPT" ${ARGN})
  if(SORTIE_SANITIZE AND NOT ARG_EXCEPT)
    target_compile_options(${target} PRIVATE -Og)
  endif()
  if(NOT CMAKE_BUILD_TYPE STREQUAL "Release" OR NOT CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    return()
  endif()
  if(ARG_EXCEPT)
    list(TRANSFORM ARG_EXCEPT PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/)
    add_library(${target}_hot OBJECT ${ARG_EXCEPT})
    foreach(property INCLUDE_DIRECTORIES LINK_LIBRARIES COMPILE_OPTIONS)
      get_target_property(value ${target} ${property})
      set_property(TARGET ${target}_hot PROPERTY ${property} ${value})
    endforeach()
    get_target_property(sources ${target} SOURCES)
    list(REMOVE_ITEM sources ${ARG_EXCEPT})
    set_property(TARGET ${target} PROPERTY SOURCES $<TARGET_OBJECTS:${target}_hot> ${sources})
    set_property(GLOBAL APPEND PROPERTY SORTIE_MODULES ${target}_hot)
  endif()
  target_compile_options(${target} PRIVATE -Os)
endfunction()

# The sources in the current folder as the library sortie_<name>. It links only what it names, so a
# wrong-way dependency between folders fails to link in that folder's tests.
function(sortie_add_module name)
  cmake_parse_arguments(ARG "" "" "PUBLIC;PRIVATE" ${ARGN})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  # A folder below with a CMakeLists.txt is a library of its own.
  file(GLOB own_sources */CMakeLists.txt)
  list(TRANSFORM own_sources REPLACE "CMakeLists.txt$" "*.cpp")
  if(own_sources)
    file(GLOB own_sources ${own_sources})
    list(REMOVE_ITEM sources ${own_sources})
  endif()
  add_library(sortie_${name} STATIC ${sources})
  target_include_directories(sortie_${name} PUBLIC
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/src> $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
  target_link_libraries(sortie_${name} PUBLIC ${ARG_PUBLIC} PRIVATE ${ARG_PRIVATE})
  set_property(GLOBAL APPEND PROPERTY SORTIE_MODULES sortie_${name})
  sortie_configure(sortie_${name})
  sortie_keep_small(sortie_${name})
endfunction()

# The sources in the current folder as the GoogleTest program <name>_test, linked to the arguments.
function(sortie_add_tests name)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_executable(${name}_test ${sources})
  target_link_libraries(${name}_test PRIVATE ${ARGN} sortie_test_support GTest::gmock GTest::gtest_main)
  sortie_configure(${name}_test)
  # The time goes in the code under test, and optimising test macros takes longer than running them.
  target_compile_options(${name}_test PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang>:-O0>)
  if(SORTIE_SANITIZE)
    # Such a program takes longer to start than most of its tests take to run.
    add_test(NAME ${name}_test COMMAND ${name}_test --gtest_brief=1)
  else()
    gtest_discover_tests(${name}_test DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)
  endif()
endfunction()

# Adds each folder below the current one that has a CMakeLists.txt.
function(sortie_add_folders)
  file(GLOB lists CONFIGURE_DEPENDS */CMakeLists.txt)
  foreach(list IN LISTS lists)
    get_filename_component(folder ${list} DIRECTORY)
    file(STRINGS ${list} uses_coin REGEX "sortie_test_oracle|PkgConfig::Coin")
    if(uses_coin AND NOT TARGET PkgConfig::Coin)
      message(NOTICE "${folder} is left out: it needs Clp and Cbc (coinor-libcbc-dev)")
    else()
      add_subdirectory(${folder})
    endif()
  endforeach()
endfunction()
