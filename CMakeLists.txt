cmake_minimum_required(VERSION 3.25)
project(listdec VERSION 0.1.0 DESCRIPTION "List decoding of algebraic codes" LANGUAGES C CXX)

option(LISTDEC_BUILD_SERVICE "Build the server, the client library and the command" ON)
option(LISTDEC_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(LISTDEC_BUILD_BENCHMARKS "Build the benchmarks" OFF)
option(LISTDEC_WERROR "Treat compiler warnings as errors" OFF)
set(LISTDEC_SANITIZE "" CACHE STRING "A value for -fsanitize=, such as address,undefined")

include(cmake/compiler.cmake)

find_package(absl REQUIRED)
find_package(Threads REQUIRED)

add_subdirectory(core)
if(LISTDEC_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
