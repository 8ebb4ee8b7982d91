find_package(spdlog REQUIRED)

add_library(listdec_server_lib STATIC
  code_cache.cc
  code_names.cc
  config.cc
  convert.cc
  handlers.cc
  listen_address.cc
  registry.cc
  server.cc
  service.cc
  standard_codes.cc
  worker_pool.cc)
target_include_directories(listdec_server_lib PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(listdec_server_lib PUBLIC listdec_core listdec_common listdec_proto
                                                Threads::Threads)

add_executable(listdec-server main.cc)
target_compile_definitions(listdec-server PRIVATE LISTDEC_VERSION="${PROJECT_VERSION}")
target_link_libraries(listdec-server PRIVATE listdec_server_lib spdlog::spdlog)
