# Sets `literal` to the file, deflated, as the inside of a C++ string literal.
function(sortie_deflate file)
  set(packed ${CMAKE_CURRENT_BINARY_DIR}/packed.gz)
  file(ARCHIVE_CREATE OUTPUT ${packed} PATHS ${file} FORMAT raw COMPRESSION GZip COMPRESSION_LEVEL 9)
  file(READ ${packed} digits HEX)
  if(NOT digits MATCHES "^1f8b0800")
    message(FATAL_ERROR "This CMake gives ${file} a gzip header of an unexpected kind")
  endif()
  # The header holds the time, which would make no two builds the same.
  string(SUBSTRING ${digits} 20 -1 digits)
  string(REGEX REPLACE "(..)" "\\\\x\\1" digits ${digits})
  set(literal ${digits} PARENT_SCOPE)
endfunction()

# Adds to the target a function that lists the files in `folder` that fit the patterns, deflated. It
# is declared in text/packed_file.hpp's terms: `std::span<const PackedFile> function()`.
function(sortie_embed_files target function folder)
  list(TRANSFORM ARGN PREPEND ${folder}/ OUTPUT_VARIABLE patterns)
  file(GLOB_RECURSE names CONFIGURE_DEPENDS RELATIVE ${folder} ${patterns})
  set(entries "")
  foreach(name IN LISTS names)
    sortie_deflate(${folder}/${name})
    file(SIZE ${folder}/${name} size)
    string(APPEND entries "PackedFile{\"${name}\", \"${literal}\"sv, ${size}},\n")
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${folder}/${name})
  endforeach()
  set(source ${CMAKE_CURRENT_BINARY_DIR}/${function}.cpp)
  configure_file(${CMAKE_CURRENT_FUNCTION_LIST_DIR}/packed_files.cpp.in ${source} @ONLY)
  target_sources(${target} PRIVATE ${source})
  # On its own, so that a change to a page does not compile the whole folder again.
  set_source_files_properties(${source} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()
