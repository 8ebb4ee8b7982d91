find_package(Boost CONFIG REQUIRED)
find_package(spdlog REQUIRED)
find_package(ZLIB REQUIRED)
# prometheus-cpp's own CMake package would also demand curl and civetweb's tools.
find_library(PROMETHEUS_CORE_LIBRARY prometheus-cpp-core REQUIRED)
find_library(PROMETHEUS_PULL_LIBRARY prometheus-cpp-pull REQUIRED)

file(GLOB server_sources CONFIGURE_DEPENDS
     config/*.cc registry/*.cc admission/*.cc handlers/*.cc transport/*.cc)
add_library(listdec_server_lib STATIC ${server_sources})
target_link_libraries(listdec_server_lib
  PUBLIC listdec_formats listdec_common_programs listdec_proto Threads::Threads
  PRIVATE OpenSSL::SSL ZLIB::ZLIB ${CMAKE_DL_LIBS})
listdec_precompile(listdec_server_lib <listdec/v1/listdec.pb.h>)
file(GLOB startup_sources config/*.cc main/*.cc)
listdec_optimise_lightly(${startup_sources})

file(GLOB page_files CONFIGURE_DEPENDS web/page/*.css web/page/*.html web/page/*.js web/page/*.svg)
add_custom_command(
  OUTPUT assets.cc
  COMMAND ${CMAKE_COMMAND} "-DFILES=${page_files}" -DOUTPUT=assets.cc
          -P ${PROJECT_SOURCE_DIR}/cmake/embed.cmake
  DEPENDS ${page_files} ${PROJECT_SOURCE_DIR}/cmake/embed.cmake
  VERBATIM)
file(GLOB web_sources CONFIGURE_DEPENDS web/*.cc)
add_library(listdec_server_web STATIC ${web_sources} assets.cc)
target_link_libraries(listdec_server_web PUBLIC listdec_server_lib PRIVATE Boost::headers OpenSSL::SSL)
# Nothing here uses coroutines, and Boost 1.74's do not compile as C++20.
target_compile_definitions(listdec_server_web PRIVATE BOOST_ASIO_DISABLE_CO_AWAIT)
listdec_optimise_lightly(${web_sources})

# What only the program needs. The `listdec` command embeds the server without it.
add_library(listdec_server_program STATIC main/flags.cc main/log.cc main/metrics.cc main/process.cc)
target_link_libraries(listdec_server_program
  PUBLIC listdec_server_lib
  PRIVATE spdlog::spdlog ${PROMETHEUS_PULL_LIBRARY} ${PROMETHEUS_CORE_LIBRARY})

add_executable(listdec-server main/main.cc)
target_compile_definitions(listdec-server PRIVATE LISTDEC_VERSION="${PROJECT_VERSION}")
target_link_libraries(listdec-server PRIVATE listdec_server_program listdec_server_web)
