// Linear operators on polynomials that map each power of X to a multiple of one.
#ifndef LISTDEC_CORE_SOLVE_OPERATORS_H_
#define LISTDEC_CORE_SOLVE_OPERATORS_H_

#include <vector>

#include "core/field/power.h"
#include "core/poly/poly.h"

namespace listdec {

// Operator j maps X^r to factors[j][r] X^(r - Drop(j)). Operator 0 is the identity.
template <Field F>
struct Operators {
  // f(X), f(g X), f(g^2 X), ... on `length` coefficients.
  static Operators Dilations(const F& field, Element<F> g, size_t count, size_t length) {
    Operators operators = {std::vector(count, Vector<F>(length, Element<F>{1})), false};
    const Vector<F> powers = Powers(field, g, count > 1 ? length : 0);
    for (size_t j = 1; j < count; ++j) {
      field.kernels().Multiply(operators.factors[j].data(), operators.factors[j - 1].data(),
                               powers.data(), length);
    }
    return operators;
  }

  // f and its Hasse derivatives. The factors are binomial coefficients.
  static Operators Derivatives(const F& field, size_t count, size_t length) {
    Operators operators = {std::vector(count, Vector<F>(length, Element<F>{1})), true};
    PollMeter meter;
    for (size_t j = 1; j < count; ++j) {
      Vector<F>& row = operators.factors[j];
      row[0] = {};
      for (size_t r = 1; r < length; ++r)
        row[r] = field.Add(row[r - 1], operators.factors[j - 1][r - 1]);
      meter.Spend(length);
    }
    return operators;
  }

  // `p` has the length that they were made for.
  Poly<F> Apply(const F& field, size_t j, View<F> p) const {
    Poly<F> image = Copy(p.subspan(Drop(j)));
    field.kernels().Multiply(image.data(), image.data(), factors[j].data() + Drop(j), image.size());
    return image;
  }

  size_t length() const { return factors[0].size(); }
  int64_t Drop(size_t j) const { return differential ? static_cast<int64_t>(j) : 0; }

  std::vector<Vector<F>> factors;
  bool differential;
};

}  // namespace listdec

#endif  // LISTDEC_CORE_SOLVE_OPERATORS_H_
