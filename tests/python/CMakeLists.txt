# Debian's Python, which has its packages.
set(pytest /usr/bin/python3 -B -m pytest -q -p no:cacheprovider)
add_test(NAME python COMMAND ${pytest} test_words.py test_connections.py test_install.py
         WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
add_test(NAME web COMMAND ${pytest} test_frames.py test_http.py test_page.py
         WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
set_tests_properties(python web PROPERTIES TIMEOUT 600
                     ENVIRONMENT LISTDEC_BIN=$<TARGET_FILE_DIR:listdec-server>)
