# A program outside Sortie that uses its library. It is no part of Sortie's own build.
cmake_minimum_required(VERSION 3.22)
project(advise LANGUAGES CXX)

set(SORTIE_CHECKOUT "" CACHE PATH "Sortie's source, to build in place of an installed library")
if(SORTIE_CHECKOUT)
  add_subdirectory(${SORTIE_CHECKOUT} sortie EXCLUDE_FROM_ALL)
else()
  find_package(sortie 0.1 REQUIRED)
endif()

add_executable(advise advise.cpp)
target_link_libraries(advise PRIVATE sortie::sortie)
