# Installed for the libraries that link it, but without its headers.
add_library(listdec_common STATIC atomic_file.cc binary_file.cc code_names.cc printable.cc source.cc
                                  text_file.cc token_file.cc)
target_include_directories(listdec_common PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
target_link_libraries(listdec_common PUBLIC absl::cord absl::status absl::statusor absl::strings)

if(LISTDEC_BUILD_SERVICE AND LISTDEC_BUILD_PROGRAMS)
  find_package(CLI11 REQUIRED)
  find_package(nlohmann_json REQUIRED)
  find_package(Protobuf REQUIRED GLOBAL)
  # What only the server and the command share.
  add_library(listdec_common_programs STATIC flags.cc json.cc text_format.cc)
  target_link_libraries(listdec_common_programs
    PUBLIC listdec_common protobuf::libprotobuf
    PRIVATE absl::time CLI11::CLI11 nlohmann_json::nlohmann_json)
  # It runs once, and optimising CLI11 takes longer than any other file.
  set_source_files_properties(flags.cc PROPERTIES COMPILE_OPTIONS -O0)
endif()
