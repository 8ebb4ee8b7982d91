#ifndef LISTDEC_TESTS_CORE_LIBFEC_H_
#define LISTDEC_TESTS_CORE_LIBFEC_H_

// The header does not declare C linkage itself.
extern "C" {
#include <fec.h>
}

#endif  // LISTDEC_TESTS_CORE_LIBFEC_H_
