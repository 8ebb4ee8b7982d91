listdec_test(cli_test
  SOURCES bytes_test.cc command_test.cc connection_test.cc conventions_test.cc forms_test.cc
          load_test.cc local_test.cc protect_test.cc receive_test.cc scan_test.cc shards_test.cc text_test.cc
  LIBRARIES listdec_cli listdec_server_lib listdec_test_servers listdec_test_downlink
            listdec_test_label fec isal jpeg
  PRECOMPILE <listdec/client.h>)
add_dependencies(cli_test listdec)
target_link_options(cli_test PRIVATE LINKER:--wrap=pread)
target_compile_definitions(cli_test PRIVATE LISTDEC_BIN_DIR="$<TARGET_FILE_DIR:listdec>"
                                            LISTDEC_DATA_DIR="${CMAKE_CURRENT_SOURCE_DIR}/data")

add_test(NAME demo COMMAND bash ${PROJECT_SOURCE_DIR}/scripts/demo.sh $<TARGET_FILE_DIR:listdec>)
set_tests_properties(demo PROPERTIES TIMEOUT 600)
