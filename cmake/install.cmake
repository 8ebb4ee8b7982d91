# The install rules. The component `runtime` runs a server, and `development` builds against it.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(package_directory ${CMAKE_INSTALL_LIBDIR}/cmake/listdec)

# Installs each listdec_NAME as listdec::NAME. A component of find_package has its own file of
# targets, so that asking for one needs nothing that only another links.
function(listdec_install_libraries component)
  foreach(name IN LISTS ARGN)
    set_target_properties(listdec_${name} PROPERTIES EXPORT_NAME ${name})
    install(TARGETS listdec_${name} EXPORT listdec-${component}-targets
            ARCHIVE COMPONENT development
            INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  endforeach()
  install(EXPORT listdec-${component}-targets NAMESPACE listdec::
          DESTINATION ${package_directory} COMPONENT development)
  if(EXISTS ${PROJECT_SOURCE_DIR}/${component}/include)
    install(DIRECTORY ${component}/include/ TYPE INCLUDE COMPONENT development)
  endif()
endfunction()

listdec_install_libraries(common common)
listdec_install_libraries(core core)
if(TARGET listdec_formats)
  listdec_install_libraries(formats formats)
endif()

if(TARGET listdec_client)
  listdec_install_libraries(client client proto)
  install(FILES ${PROJECT_BINARY_DIR}/proto/listdec/v1/listdec.pb.h
                ${PROJECT_BINARY_DIR}/proto/listdec/v1/listdec.grpc.pb.h
                proto/listdec/v1/listdec.proto
                proto/listdec/v1/config.proto
          DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/listdec/v1 COMPONENT development)
endif()

configure_package_config_file(cmake/listdec-config.cmake.in listdec-config.cmake
  INSTALL_DESTINATION ${package_directory}
  PATH_VARS CMAKE_INSTALL_INCLUDEDIR
  NO_SET_AND_CHECK_MACRO NO_CHECK_REQUIRED_COMPONENTS_MACRO)
write_basic_package_version_file(listdec-config-version.cmake
  VERSION ${PROJECT_VERSION} COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/listdec-config.cmake
              ${PROJECT_BINARY_DIR}/listdec-config-version.cmake
        DESTINATION ${package_directory} COMPONENT development)

if(TARGET listdec-server)
  install(TARGETS listdec-server listdec RUNTIME COMPONENT runtime)
  # systemd looks in lib/, whatever the directory for libraries is.
  install(FILES deploy/listdec.service DESTINATION lib/systemd/system COMPONENT runtime)
  install(FILES deploy/config.txtpb deploy/alerts.yaml
          DESTINATION ${CMAKE_INSTALL_DATADIR}/listdec COMPONENT runtime)
  if(PROJECT_IS_TOP_LEVEL)
    # Only for the Debian package. Elsewhere pip knows where it belongs.
    install(DIRECTORY client/python/listdec DESTINATION lib/python3/dist-packages
            COMPONENT python EXCLUDE_FROM_ALL PATTERN __pycache__ EXCLUDE)
    include(cmake/package.cmake)
  endif()
endif()
