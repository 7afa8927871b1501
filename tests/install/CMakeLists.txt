find_program(SORTIE_PYTHON python3 HINTS /usr/bin)
if(NOT SORTIE_PYTHON OR NOT TARGET sortie_product OR NOT CMAKE_SYSTEM_NAME STREQUAL "Linux")
  return()
endif()

# The limit on size is for the configuration that is shipped.
set(shipped $<AND:$<CONFIG:Release>,$<BOOL:${SORTIE_STATIC}>,$<BOOL:${CMAKE_UNITY_BUILD}>>)
add_test(NAME install.tree COMMAND ${SORTIE_PYTHON} -B -m unittest install_test
  WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
set_property(TEST install.tree PROPERTY ENVIRONMENT
  CMAKE=${CMAKE_COMMAND} CXX=${CMAKE_CXX_COMPILER} BUILD=${PROJECT_BINARY_DIR} SHIPPED=${shipped})
