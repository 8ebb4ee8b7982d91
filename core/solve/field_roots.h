// Roots of a polynomial in the field itself.
#ifndef LISTDEC_CORE_SOLVE_FIELD_ROOTS_H_
#define LISTDEC_CORE_SOLVE_FIELD_ROOTS_H_

#include "core/poly/poly.h"

namespace listdec {

// The distinct roots of a nonzero polynomial, in a fixed order.
template <Field F>
Vector<F> FieldRoots(const F& field, View<F> p);

double PredictFieldRootsNanos(const FieldInfo& field, const FieldCosts& costs, double degree);

}  // namespace listdec

#endif  // LISTDEC_CORE_SOLVE_FIELD_ROOTS_H_
