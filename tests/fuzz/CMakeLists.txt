add_executable(service_fuzz random_message.cc service_fuzz.cc)
target_link_libraries(service_fuzz PRIVATE listdec_server_lib listdec_client)
# Without -DLISTDEC_SANITIZE=fuzzer-no-link,... the target is only there for the lint to read.
target_link_options(service_fuzz PRIVATE -fsanitize=fuzzer)
set_target_properties(service_fuzz PROPERTIES EXCLUDE_FROM_ALL ON)
