// Finds the coprime a and b of small degrees for which a u + b v vanishes at many points, by
// interpolation.
//
// There the fraction a / b takes the known value -v / u. That is Guruswami and Sudan's problem,
// with the sum of the two degrees in the place of the dimension.
#ifndef LISTDEC_CORE_DECODE_FRACTIONS_H_
#define LISTDEC_CORE_DECODE_FRACTIONS_H_

#include <optional>
#include <utility>
#include <vector>

#include "core/interpolate/multiplicity.h"
#include "core/poly/poly.h"
#include "listdec/budget.h"

namespace listdec {

struct FractionShape {
  int64_t points;
  int64_t zeros;
  // Of a and b together.
  int64_t degrees;
  // Lowering both degrees by one allows this many zeros fewer.
  int64_t zeros_per_degree = 1;
  // As in Shape.
  bool is_frugal = false;
};

struct FractionPlan {
  int64_t multiplicity;
  int64_t y_degree;
  FormsPlan forms;
  Cost cost;
};

std::optional<FractionPlan> PlanFractions(const FieldInfo& field, const FieldCosts& costs,
                                          const FractionShape& shape);

template <Field F>
struct FractionProblem {
  // One entry per point. The points are distinct, and u and v are never both zero.
  Vector<F> x;
  Vector<F> u;
  Vector<F> v;
  int64_t zeros = 0;
  int64_t a_degree = 0;
  int64_t b_degree = 0;
};

// The result may have other pairs too.
template <Field F>
std::vector<std::pair<Poly<F>, Poly<F>>> FitFractions(const F& field,
                                                      const FractionProblem<F>& problem,
                                                      const FractionPlan& plan);

}  // namespace listdec

#endif  // LISTDEC_CORE_DECODE_FRACTIONS_H_
