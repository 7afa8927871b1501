sortie_add_module(http PUBLIC sortie_transport PRIVATE sortie_render Boost::headers fmt::fmt-header-only)
sortie_optimise_for_size(sortie_http)
if(WIN32)
  target_link_libraries(sortie_http PRIVATE ws2_32 mswsock)
endif()

# Beast and Asio are slow to compile, so their one file stays apart from those that often change.
set(asio_settings BOOST_ASIO_NO_DEPRECATED BOOST_ASIO_DISABLE_CO_AWAIT BOOST_ASIO_DISABLE_FENCED_BLOCK
  BOOST_ASIO_HAS_STD_INVOKE_RESULT $<$<BOOL:${WIN32}>:_WIN32_WINNT=0x0601>)
set_source_files_properties(listener.cpp PROPERTIES
  SKIP_UNITY_BUILD_INCLUSION ON SKIP_PRECOMPILE_HEADERS ON COMPILE_DEFINITIONS "${asio_settings}")

include(openapi.cmake)
sortie_write_openapi(${CMAKE_CURRENT_BINARY_DIR}/served/openapi.json)
sortie_embed_files(sortie_http packed_openapi ${CMAKE_CURRENT_BINARY_DIR}/served openapi.json)
