// Proper fractions N / M, with M monic, as the start of their expansion in 1 / X.
//
// The *tail* of length L of a fraction is the polynomial X^L N / M without its remainder. A tail of
// length deg M determines the fraction. Tails make remainder trees cheap (Bernstein, "Scaled
// remainder trees"): multiplying a fraction by a polynomial and dropping the polynomial part is a
// window of one product. The syndromes of a Reed-Solomon word are a tail.
#ifndef LISTDEC_CORE_POLY_FRACTION_H_
#define LISTDEC_CORE_POLY_FRACTION_H_

#include "core/poly/poly.h"

namespace listdec {

// Where the tail of length `wanted` of P N / M lies in P times the tail of length `length` of N /
// M. It needs wanted + deg P <= length.
inline Window TailWindow(size_t length, size_t wanted) { return {length - wanted, wanted}; }

// Where N lies in M times the tail of length deg M.
inline Window NumeratorWindow(size_t degree) { return {degree, degree}; }

// Where the tail of length `wanted` lies in N times Reciprocal(M, wanted).
inline Window ExpansionWindow(size_t degree, size_t wanted) { return {degree - 1, wanted}; }

}  // namespace listdec

#endif  // LISTDEC_CORE_POLY_FRACTION_H_
