find_package(JPEG REQUIRED)
find_package(PNG REQUIRED)

file(GLOB_RECURSE cli_sources CONFIGURE_DEPENDS *.cc)
list(FILTER cli_sources EXCLUDE REGEX "/main\\.cc$")
add_library(listdec_cli STATIC ${cli_sources})
target_link_libraries(listdec_cli
  PUBLIC listdec_client listdec_common_programs listdec_formats
  PRIVATE absl::str_format absl::time gmp JPEG::JPEG listdec_server_lib PNG::PNG re2)
target_compile_definitions(listdec_cli PRIVATE LISTDEC_VERSION="${PROJECT_VERSION}")
listdec_precompile(listdec_cli <listdec/client.h>)
# These wait on a server or run once, so they are not worth the time that -O2 takes.
set(light_sources ${cli_sources})
list(FILTER light_sources INCLUDE REGEX "/(commands|load)/")
listdec_optimise_lightly(${light_sources})

add_executable(listdec main.cc)
target_link_libraries(listdec PRIVATE listdec_cli)
if(LISTDEC_QUICK_START AND NOT LISTDEC_SANITIZE AND CMAKE_SYSTEM_NAME STREQUAL "Linux")
  listdec_start_quickly(listdec listdec_client listdec_server_lib listdec_common_programs
                        listdec_formats listdec_core listdec_common listdec_proto)
endif()
