#include "core/poly/point_set.h"

#include <algorithm>
#include <cmath>

#include "core/aligned_buffer.h"
#include "core/field/power.h"
#include "core/poly/arithmetic.h"
#include "core/poly/product.h"
#include "core/poly/product_cost.h"
#include "core/poly/product_tree.h"
#include "core/poly/subgroup.h"

namespace listdec {
namespace {

// As many points as keep a table of powers faster than products, and within 2 MiB.
size_t MaxDensePoints(size_t element_bytes) {
  if (element_bytes <= 2) return 1024;
  return element_bytes == 4 ? 256 : 64;
}

// Points per leaf of a product tree: a few registers' worth.
size_t LeafPoints(size_t element_bytes) { return element_bytes <= 4 ? 64 : 16; }

template <Field F>
class DensePoints final : public PointSet<F> {
  using E = Element<F>;

 public:
  DensePoints(const F& field, Vector<F> points)
      : PointSet<F>(field, std::move(points)),
        n_(this->size()),
        stride_(AlignedBuffer<E>::RoundUp(n_)),
        by_power_((n_ + 1) * stride_),
        by_point_(n_ * stride_) {
    this->vanishing_ = Vanishing(field, this->points_);
    E* row = by_power_.data();
    std::fill_n(row, n_, E{1});
    for (size_t j = 0; j < n_; ++j, row += stride_) {
      field.kernels().Multiply(row + stride_, row, this->points_.data(), n_);
      for (size_t i = 0; i < n_; ++i) by_point_.data()[(i + 1) * stride_ - 1 - j] = row[i];
    }
  }

  Vector<F> Evaluate(View<F> f) const override { return Combine(f, by_power_.data(), n_); }

  Poly<F> Tail(View<F> c, size_t length) const override {
    return Combine(c, by_point_.data() + (stride_ - length), length);
  }

 private:
  Vector<F> Combine(View<F> weights, const E* rows, size_t length) const {
    Vector<F> sum(length);
    this->field_.kernels().AddCombination(sum.data(), weights.data(), weights.size(), rows,
                                          static_cast<ptrdiff_t>(stride_), length);
    return sum;
  }

  size_t n_;
  size_t stride_;
  AlignedBuffer<E> by_power_;
  // Row i ends with a[i]^2, a[i], 1.
  AlignedBuffer<E> by_point_;
};

// Points s g^i. With T(i) = i (i - 1) / 2, the identity i j = T(i + j) - T(i) - T(j) makes both
// passes a middle product with the sequence g^T(i).
template <Field F>
class GeometricPoints final : public PointSet<F> {
  using E = Element<F>;

 public:
  GeometricPoints(const F& field, Vector<F> points, E ratio)
      : PointSet<F>(field, std::move(points)),
        chirp_(Chirp(ratio, 2 * this->size() + 1)),
        point_scales_(Chirp(field.Inverse(ratio), this->size() + 1)),
        power_scales_(Powers(field, this->points_[0], this->size() + 1)) {
    this->vanishing_ = Vanishing(field, this->points_);
    field.kernels().Multiply(power_scales_.data(), power_scales_.data(), point_scales_.data(),
                             power_scales_.size());
  }

  Vector<F> Evaluate(View<F> f) const override {
    return Pass(f, power_scales_, point_scales_, this->size());
  }

  Poly<F> Tail(View<F> c, size_t length) const override {
    Poly<F> sums = Pass(c, point_scales_, power_scales_, length);
    std::ranges::reverse(sums);
    return sums;
  }

 private:
  Vector<F> Chirp(E ratio, size_t count) const {
    Vector<F> chirp = Powers(this->field_, ratio, count);
    E product{1};
    PollMeter meter;
    for (E& value : chirp) {
      value = std::exchange(product, this->field_.Multiply(product, value));
      meter.Spend(1);
    }
    return chirp;
  }

  Vector<F> Pass(View<F> input, View<F> before, View<F> after, size_t count) const {
    if (input.empty()) return Vector<F>(count);
    const F& field = this->field_;
    Vector<F> scaled(input.size());
    field.kernels().Multiply(scaled.data(), input.data(), before.data(), input.size());
    std::ranges::reverse(scaled);
    Vector<F> output = Multiply(field, scaled, chirp_, {input.size() - 1, count});
    field.kernels().Multiply(output.data(), output.data(), after.data(), count);
    return output;
  }

  Vector<F> chirp_;
  Vector<F> point_scales_;
  Vector<F> power_scales_;
};

template <Field F>
class TreePoints final : public PointSet<F> {
  using Leaf = typename ProductTree<F>::Leaf;

 public:
  TreePoints(const F& field, Vector<F> points)
      : PointSet<F>(field, std::move(points)),
        tree_(field, this->points_, LeafPoints(sizeof(Element<F>))) {
    this->vanishing_ = tree_.modulus();
  }

  Vector<F> Evaluate(View<F> f) const override {
    Vector<F> values(this->size());
    tree_.ForEachRemainder(f, [&](const Leaf& leaf, const Poly<F>& remainder) {
      for (size_t j = remainder.size(); j-- > 0;) {
        this->field_.kernels().HornerStep(&values[leaf.offset], leaf.roots.data(), remainder[j],
                                          leaf.roots.size());
      }
    });
    return values;
  }

  Poly<F> Tail(View<F> c, size_t length) const override {
    // The coefficients of M / (X - a[i]) are the partial values of Horner's rule for M at a[i].
    const auto numerator = [&](const Leaf& leaf) {
      const size_t n = leaf.roots.size();
      Poly<F> sum(n);
      Vector<F> partial(n);
      for (size_t j = n; j-- > 0;) {
        this->field_.kernels().HornerStep(partial.data(), leaf.roots.data(), leaf.modulus[j + 1],
                                          n);
        sum[j] = this->field_.kernels().Dot(partial.data(), &c[leaf.offset], n);
      }
      return sum;
    };
    return tree_.TailOfSum(numerator, length);
  }

 private:
  ProductTree<F> tree_;
};

// Below this, a dense table is quicker.
constexpr size_t kMinTransformPoints = 64;

double TransformPassNanos(const FieldCosts& costs, size_t n) {
  // A butterfly is a product and two sums. The rest is copying and reordering.
  return Real(n) * (0.7 * std::log2(n) * costs.scaled_add + costs.pointwise + 0.5 +
                    0.1 * Real(costs.element_bytes));
}

}  // namespace

template <Field F>
std::unique_ptr<const PointSet<F>> PointSet<F>::Make(const F& field, Vector<F> points) {
  const size_t n = points.size();
  const bool is_few = n <= MaxDensePoints(sizeof(Element<F>));
  const bool has_transform = n >= kMinTransformPoints &&
                             field.costs().subgroup_transform_size % n == 0 &&
                             field.ntt() != nullptr;
  std::unique_ptr<PointSet> set;
  double pass_nanos = PredictPointSet(field.costs(), n, true).pass_nanos;
  if (has_transform && CosetRatio<F>(field, points)) {
    set = MakeTransformPoints<F>(field, points);
    set = Reordered(field, std::move(set), std::move(points));
    pass_nanos = TransformPassNanos(field.costs(), n);
  } else if (is_few) {
    set = std::make_unique<DensePoints<F>>(field, std::move(points));
  } else if (const Element<F> ratio = RatioOf(field, points); !IsZero(ratio)) {
    set = std::make_unique<GeometricPoints<F>>(field, std::move(points), ratio);
  } else if (const auto coset = has_transform ? std::nullopt : CosetRatio<F>(field, points)) {
    Vector<F> in_order = Powers(field, *coset, n);
    field.kernels().Scale(in_order.data(), in_order.data(), points[0], n);
    set = std::make_unique<GeometricPoints<F>>(field, std::move(in_order), *coset);
    set->Weigh();
    set = Reordered(field, std::move(set), std::move(points));
  } else {
    set = std::make_unique<TreePoints<F>>(field, std::move(points));
    pass_nanos = PredictPointSet(field.costs(), n, false).pass_nanos;
  }
  set->pass_nanos_ = pass_nanos;
  set->Weigh();
  return set;
}

template <Field F>
void PointSet<F>::Weigh() {
  weights_ = Evaluate(Derivative(field_, vanishing_));
  InvertAll(field_, std::span(weights_));
}

template <Field F>
Poly<F> PointSet<F>::Interpolate(View<F> values, size_t length) const {
  // f / M is the sum of values[i] weights[i] / (X - a[i]), and its tail is as short as f.
  const size_t n = size();
  Vector<F> residues(n);
  field_.kernels().Multiply(residues.data(), values.data(), weights_.data(), n);
  const Poly<F> tail = Tail(residues, n);
  return Multiply(field_, Slice(tail, {0, length}), View<F>(vanishing_).last(length),
                  {length - 1, length});
}

PointSetCosts PredictPointSet(const FieldCosts& costs, size_t points, bool geometric) {
  const auto n = static_cast<double>(points);
  const auto bytes = static_cast<double>(costs.element_bytes);
  const auto leaf = static_cast<double>(LeafPoints(costs.element_bytes));
  // One product per node of a product tree.
  double tree = n * (leaf * costs.pointwise + kKernelCallNanos);
  double levels = 0;
  for (double size = n; size > leaf; size /= 2, ++levels) {
    tree += n / size * ProductNanos(costs, {.a = size / 2, .b = size / 2});
  }
  const double middle = ProductNanos(costs, {.a = n, .b = 2 * n, .wanted = n});
  double pass = 2 * tree + middle;
  double elements = (levels + 5) * n;
  if (points <= MaxDensePoints(costs.element_bytes)) {
    pass = n * (n * costs.term + 0.5);
    elements = 2 * n * (n + 64 / bytes);
  } else if (geometric) {
    pass = middle + 2 * n * costs.pointwise;
    elements = 12 * n;
  }
  return {{1e-9 * (tree + 2 * middle + pass + elements * costs.multiply), elements * bytes}, pass};
}

#define INSTANTIATE(F) template class PointSet<F>
LISTDEC_FOR_EACH_FIELD(INSTANTIATE);

}  // namespace listdec
