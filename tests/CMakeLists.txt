find_package(GTest REQUIRED)

# The time goes to compiling the tests, not to running their own code.
add_compile_options($<$<CONFIG:Release>:-O1>)

add_library(listdec_test_setup OBJECT check_invariants.cc)
target_link_libraries(listdec_test_setup PUBLIC listdec_common)

add_library(listdec_test_words STATIC words/lists.cc words/structured_words.cc)
target_include_directories(listdec_test_words PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(listdec_test_words PUBLIC listdec_core)

# listdec_test(NAME SOURCES ... LIBRARIES ... [PRECOMPILE ...]) builds one GoogleTest program as one
# CTest test.
function(listdec_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LIBRARIES;PRECOMPILE")
  add_executable(${name} ${arg_SOURCES})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  target_link_libraries(${name} PRIVATE ${arg_LIBRARIES} listdec_test_setup GTest::gmock
                                        GTest::gtest_main)
  list(LENGTH arg_SOURCES count)
  if(count GREATER 3)
    listdec_precompile(${name} <gmock/gmock.h> ${arg_PRECOMPILE})
  endif()
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES TIMEOUT 600)
endfunction()

add_test(NAME layers COMMAND python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/layers_test.py)

add_subdirectory(core)
if(TARGET listdec_formats)
  add_subdirectory(formats)
endif()
if(TARGET listdec-server)
  add_subdirectory(server)
  add_subdirectory(client)
  add_subdirectory(cli)
  add_subdirectory(deploy)
  add_subdirectory(docs)
  add_subdirectory(package)
  add_subdirectory(python)
  add_subdirectory(fuzz)
endif()
