// Taylor expansions. The *jet* of order m of f at a is the first m coefficients of f(a + T): its
// Hasse derivatives there.
#ifndef LISTDEC_CORE_POLY_JETS_H_
#define LISTDEC_CORE_POLY_JETS_H_

#include "core/poly/point_set.h"
#include "core/poly/product_tree.h"

namespace listdec {

// Exactly `order` coefficients.
template <Field F>
Poly<F> Jet(const F& field, View<F> f, Element<F> point, size_t order);

// Jets at fixed distinct points. Immutable and thread-safe; the field must outlive it.
template <Field F>
class JetSet {
 public:
  // For polynomials of at most `length` coefficients, which is at most order times the points.
  JetSet(const F& field, View<F> points, size_t order, size_t length);

  // The jets, one after another.
  Vector<F> Evaluate(View<F> f) const;

  // The polynomial that has these jets, and no more coefficients than they have.
  Poly<F> Interpolate(View<F> jets) const;

 private:
  Vector<F> TreeJets(View<F> f) const;
  // The numerator, over the product M of all (X - a)^order, of the sum of each jet over its own
  // factor.
  Poly<F> SumOfFractions(View<F> jets) const;

  const F& field_;
  size_t order_;
  // Each point `order` times, and the links of Kernels::MultiplyByLinear.
  Vector<F> nodes_;
  Vector<F> links_;
  ProductTree<F> tree_;
  // For short polynomials: the jets of 1, X, X^2, ...
  Vector<F> table_;
  // At each point, the jet of (X - a)^order / M.
  Vector<F> weights_;
};

PointSetCosts PredictJetSet(const FieldCosts& costs, size_t points, size_t order, size_t length);

}  // namespace listdec

#endif  // LISTDEC_CORE_POLY_JETS_H_
