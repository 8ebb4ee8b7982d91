# GLOBAL, so that the tests and a parent project see the imported targets.
find_package(Protobuf REQUIRED GLOBAL)
find_package(gRPC CONFIG REQUIRED GLOBAL)

set(api listdec/v1/listdec)
set(config listdec/v1/config)
set(generated ${api}.pb.h ${api}.pb.cc ${api}.grpc.pb.h ${api}.grpc.pb.cc
              ${config}.pb.h ${config}.pb.cc)
list(TRANSFORM generated PREPEND ${CMAKE_CURRENT_BINARY_DIR}/)

add_custom_command(
  OUTPUT ${generated}
  COMMAND protobuf::protoc -I. -I${Protobuf_INCLUDE_DIR} --cpp_out=${CMAKE_CURRENT_BINARY_DIR}
          ${api}.proto ${config}.proto
  COMMAND protobuf::protoc -I. -I${Protobuf_INCLUDE_DIR} --grpc_out=${CMAKE_CURRENT_BINARY_DIR}
          --plugin=protoc-gen-grpc=$<TARGET_FILE:gRPC::grpc_cpp_plugin> ${api}.proto
  DEPENDS ${api}.proto ${config}.proto
  WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
  COMMENT "Generating the protobuf and gRPC sources"
  VERBATIM)

add_library(listdec_proto STATIC ${generated})
add_library(listdec::proto ALIAS listdec_proto)
# SYSTEM keeps warnings and lint out of generated code.
target_include_directories(listdec_proto SYSTEM PUBLIC ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(listdec_proto PUBLIC gRPC::grpc++ protobuf::libprotobuf)
