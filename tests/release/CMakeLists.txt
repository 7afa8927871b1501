find_program(SORTIE_PYTHON python3 HINTS /usr/bin)
if(SORTIE_PYTHON)
  add_test(NAME release.promises COMMAND ${SORTIE_PYTHON} -B -m unittest promises_test
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(release.promises PROPERTIES ENVIRONMENT SORTIE=$<TARGET_FILE:sortie>)
endif()
