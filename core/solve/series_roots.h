// Roots in F[X] of a polynomial Q(X, Y), found as power series.
#ifndef LISTDEC_CORE_SOLVE_SERIES_ROOTS_H_
#define LISTDEC_CORE_SOLVE_SERIES_ROOTS_H_

#include <span>
#include <vector>

#include "core/poly/poly.h"

namespace listdec {

// Q is not zero, and q[j] is its coefficient of Y^j. Returns at most deg_Y Q distinct polynomials
// of exactly `count` coefficients, among them the start of every power series f with Q(X, f) = 0.
template <Field F>
std::vector<Poly<F>> SeriesRoots(const F& field, std::span<const Poly<F>> q, size_t count);

double PredictSeriesRootsNanos(const FieldInfo& field, const FieldCosts& costs, double y_degree,
                               double count);

}  // namespace listdec

#endif  // LISTDEC_CORE_SOLVE_SERIES_ROOTS_H_
