cmake_minimum_required(VERSION 3.25)
# gRPC's CMake package needs the C language too.
project(listdec_example LANGUAGES C CXX)

if(NOT TARGET listdec::client)
  find_package(listdec 0.1 REQUIRED COMPONENTS client)
endif()

add_executable(recover_text recover_text.cc)
target_link_libraries(recover_text PRIVATE listdec::client)
