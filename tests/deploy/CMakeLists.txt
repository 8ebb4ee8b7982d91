find_program(NGINX nginx PATHS /usr/sbin)

listdec_test(replica_test SOURCES replica_test.cc LIBRARIES listdec_client listdec_test_processes)
target_compile_definitions(replica_test PRIVATE
  LISTDEC_NGINX_PATH="${NGINX}" LISTDEC_NGINX_CONFIG="${PROJECT_SOURCE_DIR}/deploy/nginx.conf")
if(NOT NGINX)
  message(WARNING "nginx is not installed, so replica_test will not run")
  set_tests_properties(replica_test PROPERTIES DISABLED ON)
endif()
