add_library(listdec_common STATIC text_file.cc text_format.cc)
target_include_directories(listdec_common PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(listdec_common PUBLIC absl::status absl::statusor absl::strings listdec_proto)
