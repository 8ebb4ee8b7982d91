# The tests build these as outside projects. Targets here give the lint their compile flags.
add_subdirectory(${PROJECT_SOURCE_DIR}/examples/cpp example EXCLUDE_FROM_ALL)
add_library(package_consumer OBJECT EXCLUDE_FROM_ALL consumer/fit_lines.cc consumer/main.cc
                                                     consumer/through_frames.cc)
target_link_libraries(package_consumer PRIVATE listdec::formats)

# An outside project cannot link libraries that were built with a sanitizer.
if(LISTDEC_SANITIZE OR NOT LISTDEC_INSTALL)
  return()
endif()

foreach(name deploy installed)
  add_test(NAME ${name}_test
           COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/${name}_test.sh ${PROJECT_BINARY_DIR})
  set_tests_properties(${name}_test PROPERTIES TIMEOUT 600)
endforeach()
