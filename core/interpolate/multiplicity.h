// Interpolation with a high multiplicity, from the bases for a multiplicity of 1 (after Trifonov,
// "Efficient interpolation in the Guruswami-Sudan algorithm").
//
// A *form* is a polynomial in Y over F[X], as a vector of the engine. The products of the forms
// that vanish m and m' times at some points generate those that vanish m + m' times there. The
// products of two reduced bases are nearly reduced, so only a few of their highest coefficients are
// left to cancel: about n m / 3 conditions, where the engine would meet n m^2 / 2.
#ifndef LISTDEC_CORE_INTERPOLATE_MULTIPLICITY_H_
#define LISTDEC_CORE_INTERPOLATE_MULTIPLICITY_H_

#include <optional>
#include <vector>

#include "absl/functional/function_ref.h"
#include "core/interpolate/basis.h"

namespace listdec {

struct FormsShape {
  // For the forms of that degree in Y.
  std::vector<int64_t> Shifts(int64_t degree) const;

  int64_t y_degree;
  int64_t multiplicity;
  int64_t points;
  // At multiplicity 1: their number, and the most blocks at one point.
  int64_t conditions = points;
  int64_t blocks_per_point = 1;
  // In a form of degree l in Y, the shift of Y^j is (l - j) low_shift + j high_shift.
  int64_t low_shift = 0;
  int64_t high_shift = 0;
  // A form that vanishes m times is *wanted* if its degree is below m times this. There is one with
  // the full multiplicity and degree in Y.
  int64_t agreement = 0;
};

struct FormsPlan {
  Cost cost;
  // What products may spend on a regular word before the engine takes over. Nothing, if it is the
  // cheaper anyway.
  std::optional<Cost> patience = {};
};

FormsPlan PlanForms(const FieldInfo& field, const FieldCosts& costs, const FormsShape& shape);

// Runs the engine, for a multiplicity.
template <Field F>
using FormsEngine = absl::FunctionRef<Basis<F>(int64_t, const BasisOptions&)>;

// A wanted form. Its multiplicity may be lower than the shape's, and then its degree in Y is at
// least that times the whole part of the shape's ratio of the two.
template <Field F>
std::vector<Poly<F>> FindForm(const F& field, const FormsShape& shape, const FormsPlan& plan,
                              FormsEngine<F> engine);

}  // namespace listdec

#endif  // LISTDEC_CORE_INTERPOLATE_MULTIPLICITY_H_
