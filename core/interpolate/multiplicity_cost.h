// The steps by which products reach a multiplicity (see multiplicity.h), and their prices.
#ifndef LISTDEC_CORE_INTERPOLATE_MULTIPLICITY_COST_H_
#define LISTDEC_CORE_INTERPOLATE_MULTIPLICITY_COST_H_

#include <algorithm>
#include <compare>
#include <utility>

#include "core/interpolate/multiplicity.h"

namespace listdec {

// The forms of one degree in Y and one multiplicity.
struct FormsKind {
  friend auto operator<=>(const FormsKind&, const FormsKind&) = default;

  // The first has no higher degree than the second.
  std::pair<FormsKind, FormsKind> Factors() const {
    const int64_t half = multiplicity / 2;
    const FormsKind first = {(y_degree * half + (multiplicity - 1) / 2) / multiplicity, half};
    return {first, {y_degree - first.y_degree, multiplicity - half}};
  }
  size_t rank() const { return y_degree + 1; }
  // Of any reduced basis, since the conditions are independent.
  int64_t SumOfDegrees(const FormsShape& shape) const {
    return (shape.conditions * multiplicity * (multiplicity + 1) +
            (shape.low_shift + shape.high_shift) * y_degree * (y_degree + 1)) /
           2;
  }
  double MeanDegree(const FormsShape& shape) const {
    return Real(SumOfDegrees(shape)) / Real(rank());
  }

  int64_t y_degree;
  int64_t multiplicity;
};

// How many forms of the first factor multiply the second. So many seldom have a common zero, and
// then their products generate all. Fewer would need a higher order, and more have too many
// products.
inline size_t FormsToUse(FormsKind first) { return first.rank() <= 6 ? first.rank() : 5; }

// One attempt at a basis from its two factors.
struct FormsStep {
  FormsKind kind;
  // The forms of the first factor, their products, and the coefficients to cancel.
  double used;
  double products;
  double order;
};

// The coefficients to cancel on a random word, for that many products.
double UsualOrder(const FormsShape& shape, FormsKind kind, double products);

Cost PredictEngine(const FieldCosts& costs, const FormsShape& shape, FormsKind kind);
Cost PredictStep(const FieldCosts& costs, const FormsShape& shape, const FormsStep& step);

}  // namespace listdec

#endif  // LISTDEC_CORE_INTERPOLATE_MULTIPLICITY_COST_H_
