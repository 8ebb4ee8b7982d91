find_package(GTest REQUIRED)

# listdec_test(NAME SOURCES ... LIBRARIES ...) builds one GoogleTest program as one CTest test.
function(listdec_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LIBRARIES")
  add_executable(${name} ${arg_SOURCES})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR})
  target_link_libraries(${name} PRIVATE ${arg_LIBRARIES} GTest::gmock GTest::gtest_main)
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES TIMEOUT 600)
endfunction()

add_subdirectory(core)
if(LISTDEC_BUILD_SERVICE)
  add_subdirectory(server)
  add_subdirectory(client)
  add_subdirectory(cli)
endif()
