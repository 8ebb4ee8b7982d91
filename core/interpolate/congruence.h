// One congruence A + the sum of B[j] R[j] = 0 modulo G, without the unknown A.
//
// Divided by G, it says that the sum of B[j] R[j] / G starts with as many zeros as A is shorter
// than G. That is a key equation: it has fewer conditions than G has roots, and they are all at one
// point.
#ifndef LISTDEC_CORE_INTERPOLATE_CONGRUENCE_H_
#define LISTDEC_CORE_INTERPOLATE_CONGRUENCE_H_

#include <span>
#include <vector>

#include "core/interpolate/basis.h"

namespace listdec {

// A solution of least degree: A, which has no shift, and then each B[j]. That degree is below the
// one of `modulus`, and so is each shift.
template <Field F>
std::vector<Poly<F>> SolveCongruence(const F& field, View<F> modulus, std::vector<Poly<F>> residues,
                                     std::span<const int64_t> shifts);

struct CongruenceShape {
  double residues;
  // Of the modulus and of the residues.
  double degree;
  double length;
  double least_shift;
};

Cost PredictCongruence(const FieldCosts& costs, const CongruenceShape& shape);

}  // namespace listdec

#endif  // LISTDEC_CORE_INTERPOLATE_CONGRUENCE_H_
