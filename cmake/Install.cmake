# What `cmake --install` installs, in the components `program` and `library`.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

add_custom_target(sortie_product ALL)
add_dependencies(sortie_product sortie sortie_library)

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME library)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/sortie)
install(TARGETS sortie_library EXPORT sortie-targets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/sortie TYPE INCLUDE)
install(EXPORT sortie-targets NAMESPACE sortie:: DESTINATION ${package_folder})
write_basic_package_version_file(sortie-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/sortie-config.cmake ${PROJECT_BINARY_DIR}/sortie-config-version.cmake
  DESTINATION ${package_folder})

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME program)
install(TARGETS sortie)
install(DIRECTORY docs/schemas DESTINATION ${CMAKE_INSTALL_DATADIR}/sortie)
# Laid out as in the source, so that the manual's links and examples hold.
install(FILES README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)
install(DIRECTORY fixtures/demo fixtures/lp fixtures/tutorial
  DESTINATION ${CMAKE_INSTALL_DOCDIR}/fixtures PATTERN *.py EXCLUDE PATTERN __pycache__ EXCLUDE)

# Installs what `sortie ARGN` prints, as the file `name` in `destination`.
function(sortie_install_printed destination name)
  set(file ${PROJECT_BINARY_DIR}/printed/${name})
  add_custom_command(OUTPUT ${file}
    COMMAND ${CMAKE_COMMAND} -E make_directory ${PROJECT_BINARY_DIR}/printed
    COMMAND sortie ${ARGN} > ${file}.part
    COMMAND ${CMAKE_COMMAND} -E rename ${file}.part ${file}
    DEPENDS sortie)
  target_sources(sortie_product PRIVATE ${file})
  install(FILES ${file} DESTINATION ${destination})
endfunction()

if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  install(FILES docs/systemd/sortie-watch.service DESTINATION lib/systemd/system)
elseif(WIN32)
  return()
endif()
if(CMAKE_CROSSCOMPILING AND NOT CMAKE_CROSSCOMPILING_EMULATOR)
  message(NOTICE "The man page and the completions are left out: the program prints them, and "
    "CMAKE_CROSSCOMPILING_EMULATOR is not set")
else()
  sortie_install_printed(${CMAKE_INSTALL_MANDIR}/man1 sortie.1 manpage)
  sortie_install_printed(${CMAKE_INSTALL_DATADIR}/bash-completion/completions sortie completions bash)
  sortie_install_printed(${CMAKE_INSTALL_DATADIR}/zsh/site-functions _sortie completions zsh)
  sortie_install_printed(${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d sortie.fish completions fish)
endif()
