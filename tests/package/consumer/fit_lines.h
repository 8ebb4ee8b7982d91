#ifndef LISTDEC_TESTS_PACKAGE_CONSUMER_FIT_LINES_H_
#define LISTDEC_TESTS_PACKAGE_CONSUMER_FIT_LINES_H_

#include <string>

// The lines over GF(13) through at least four of eight fixed points, or what went wrong.
std::string FitLines();

#endif  // LISTDEC_TESTS_PACKAGE_CONSUMER_FIT_LINES_H_
