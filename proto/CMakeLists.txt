# GLOBAL, so that the tests and a parent project see the imported targets.
find_package(Protobuf REQUIRED GLOBAL)
find_package(gRPC CONFIG REQUIRED GLOBAL)

# listdec_generate(SOURCES NAME [GRPC]) compiles NAME.proto and appends the results to SOURCES.
function(listdec_generate sources name)
  set(files ${name}.pb.h ${name}.pb.cc)
  set(flags --cpp_out=${CMAKE_CURRENT_BINARY_DIR})
  if("GRPC" IN_LIST ARGN)
    list(APPEND files ${name}.grpc.pb.h ${name}.grpc.pb.cc)
    list(APPEND flags --grpc_out=${CMAKE_CURRENT_BINARY_DIR}
                      --plugin=protoc-gen-grpc=$<TARGET_FILE:gRPC::grpc_cpp_plugin>)
  endif()
  list(TRANSFORM files PREPEND ${CMAKE_CURRENT_BINARY_DIR}/)
  add_custom_command(
    OUTPUT ${files}
    COMMAND protobuf::protoc -I. -I${Protobuf_INCLUDE_DIR} ${flags} ${name}.proto
    DEPENDS ${name}.proto
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
    COMMENT "Generating the sources of ${name}.proto"
    VERBATIM)
  set(${sources} ${${sources}} ${files} PARENT_SCOPE)
endfunction()

set(generated)
listdec_generate(generated listdec/v1/listdec GRPC)
listdec_generate(generated listdec/v1/config)
listdec_generate(generated listdec/internal/rpc)
listdec_generate(generated grpc/health/v1/health GRPC)
listdec_generate(generated grpc/reflection/v1alpha/reflection)
# Every generated header, for tools that need no object files.
add_custom_target(listdec_proto_sources DEPENDS ${generated})

add_library(listdec_proto STATIC ${generated})
# The stubs only hand calls to gRPC, so they are not worth the time that -O2 takes.
set(stubs ${generated})
list(FILTER stubs INCLUDE REGEX "\\.grpc\\.pb\\.cc$")
listdec_optimise_lightly(${stubs})
add_library(listdec::proto ALIAS listdec_proto)
# SYSTEM keeps warnings and lint out of generated code.
target_include_directories(listdec_proto SYSTEM PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_BINARY_DIR}>)
target_link_libraries(listdec_proto PUBLIC gRPC::grpc++ protobuf::libprotobuf)
add_dependencies(listdec_proto listdec_proto_sources)
