// Multipoint evaluation and interpolation at fixed points, with tables made once.
#ifndef LISTDEC_CORE_POLY_POINT_SET_H_
#define LISTDEC_CORE_POLY_POINT_SET_H_

#include <memory>

#include "core/poly/poly.h"
#include "listdec/budget.h"

namespace listdec {

// Distinct points a[0], ..., a[n - 1]. Immutable and thread-safe; the field must outlive it.
template <Field F>
class PointSet {
 public:
  // Picks dense tables for few points, a transform for a subgroup or a coset of a size that has
  // one, Bluestein's method for other cosets and for a geometric progression, and otherwise a
  // product tree.
  static std::unique_ptr<const PointSet> Make(const F& field, Vector<F> points);

  virtual ~PointSet() = default;

  size_t size() const { return points_.size(); }
  const Vector<F>& points() const { return points_; }
  // M, the product of X - a[i].
  const Poly<F>& vanishing() const { return vanishing_; }
  // 1 / M'(a[i]).
  const Vector<F>& weights() const { return weights_; }
  // The predicted time of one Evaluate or Tail of full length.
  double pass_nanos() const { return pass_nanos_; }

  // The n values of f, which has at most n + 1 coefficients.
  virtual Vector<F> Evaluate(View<F> f) const = 0;

  // The tail (see fraction.h) of the sum of c[i] / (X - a[i]), of exactly `length` <= n
  // coefficients: the power sums of c[i] a[i]^j, highest j first.
  virtual Poly<F> Tail(View<F> c, size_t length) const = 0;

  // Exactly `length` coefficients of the polynomial with these values, given that it has no more.
  virtual Poly<F> Interpolate(View<F> values, size_t length) const;

 protected:
  PointSet(const F& field, Vector<F> points) : field_(field), points_(std::move(points)) {}

  const F& field_;
  Vector<F> points_;
  Poly<F> vanishing_;

 private:
  void Weigh();

  Vector<F> weights_;
  double pass_nanos_ = 0;
};

struct PointSetCosts {
  Cost build;
  double pass_nanos;
};

PointSetCosts PredictPointSet(const FieldCosts& costs, size_t n, bool geometric);

}  // namespace listdec

#endif  // LISTDEC_CORE_POLY_POINT_SET_H_
