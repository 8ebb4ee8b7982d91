add_library(listdec_client STATIC call_policy.cc channel_pool.cc client.cc credentials.cc
                                  dialogues.cc errors.cc)
target_include_directories(listdec_client PRIVATE ${PROJECT_SOURCE_DIR})
add_library(listdec::client ALIAS listdec_client)
target_include_directories(listdec_client PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_compile_features(listdec_client PUBLIC cxx_std_20)
target_link_libraries(listdec_client PUBLIC listdec_proto absl::status absl::statusor
                                     PRIVATE listdec_common absl::strings)
listdec_optimise_lightly(call_policy.cc channel_pool.cc client.cc credentials.cc errors.cc)
