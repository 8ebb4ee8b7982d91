add_library(listdec_client STATIC client.cc)
add_library(listdec::client ALIAS listdec_client)
target_include_directories(listdec_client PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_compile_features(listdec_client PUBLIC cxx_std_20)
target_link_libraries(listdec_client PUBLIC listdec_proto absl::status absl::statusor
                                     PRIVATE absl::strings)
