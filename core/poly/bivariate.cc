#include "core/poly/bivariate.h"

#include <algorithm>

#include "core/aligned_buffer.h"
#include "core/parallel.h"
#include "core/poly/arithmetic.h"
#include "core/poly/product.h"

namespace listdec {
namespace {

// A list of polynomials in X and Y, with a plane for each power or value of Y.
template <Field F>
class Planes {
  using E = Element<F>;

 public:
  Planes(size_t planes, size_t count, size_t length)
      : planes_(planes),
        count_(count),
        length_(length),
        stride_(AlignedBuffer<E>::RoundUp(count * length)),
        buffer_(planes * stride_) {
    std::fill_n(buffer_.data(), planes * stride_, E{});
  }
  explicit Planes(const PolyMatrix<F>& list) : Planes(list.columns, list.rows, list.MaxLength()) {
    for (size_t e = 0; e < list.entries.size(); ++e)
      CopyTo(list.entries[e], at(e % planes_, e / planes_));
  }

  size_t length() const { return length_; }
  E* at(size_t plane, size_t i) const { return buffer_.data() + plane * stride_ + i * length_; }

  std::vector<View<F>> Views(size_t plane) const {
    std::vector<View<F>> views(count_);
    for (size_t i = 0; i < count_; ++i) views[i] = Trimmed(View<F>(at(plane, i), length_));
    return views;
  }

  // Their combinations by the rows of a square matrix, of which later columns meet zeros.
  Planes Mixed(const F& field, const Vector<F>& matrix, size_t side) const {
    Planes mixed(side, count_, length_);
    std::vector<const E*> in(planes_);
    std::vector<E*> out(side);
    for (size_t j = 0; j < planes_; ++j) in[j] = at(j, 0);
    for (size_t t = 0; t < side; ++t) out[t] = mixed.at(t, 0);
    field.kernels().AddMatrixProduct(out, matrix.data(), side, in, stride_);
    return mixed;
  }

 private:
  size_t planes_;
  size_t count_;
  size_t length_;
  size_t stride_;
  AlignedBuffer<E> buffer_;
};

}  // namespace

template <Field F>
BivariateProducts<F>::BivariateProducts(const F& field, size_t columns)
    : field_(field), columns_(columns), powers_(columns * columns) {
  using E = Element<F>;
  const Kernels<E>& kernels = field.kernels();
  Vector<F> points(columns);
  for (size_t t = 0; t < columns; ++t) points[t] = static_cast<E>(t);
  Vector<F> power(columns, E{1});
  lagrange_ = LagrangeMatrix<F>(field, points, power);
  for (size_t j = 0; j < columns; ++j) {
    Scatter<E>(power, &powers_[j], columns);
    kernels.Multiply(power.data(), power.data(), points.data(), columns);
  }
}

template <Field F>
PolyMatrix<F> BivariateProducts<F>::Multiply(const PolyMatrix<F>& a, const PolyMatrix<F>& b,
                                             size_t inner, Window window) const {
  using E = Element<F>;
  const Planes<F> left = Planes<F>(a).Mixed(field_, powers_, columns_);
  const Planes<F> right = Planes<F>(b).Mixed(field_, powers_, columns_);
  const size_t rows = a.rows / inner;
  const std::vector<Window> windows(b.rows / inner, window);
  const Planes<F> values(columns_, rows * windows.size(),
                         std::min(window.count, left.length() + right.length()));
  const ProductShape shape = {Real(rows), Real(inner), Real(windows.size()), Real(left.length()),
                              Real(right.length())};
  ParallelFor(columns_, Real(columns_) * ProductNanos(field_.costs(), shape),
              [&](size_t t, size_t /*thread*/) {
                const std::vector<Poly<F>> entries = Compute(
                    field_, MatrixProduct<E>{rows, inner, left.Views(t), right.Views(t), windows});
                for (size_t e = 0; e < entries.size(); ++e) CopyTo(entries[e], values.at(t, e));
              });
  const Planes<F> coefficients = values.Mixed(field_, lagrange_, columns_);
  PolyMatrix<F> product(rows * windows.size(), columns_);
  for (size_t j = 0; j < columns_; ++j) {
    const std::vector<View<F>> entries = coefficients.Views(j);
    for (size_t e = 0; e < entries.size(); ++e) product.at(e, j) = Copy(entries[e]);
  }
  return product;
}

double BivariateProductNanos(const FieldCosts& costs, const ProductShape& shape, double columns) {
  const double entries = shape.inner * (shape.rows + shape.columns) + shape.rows * shape.columns;
  const double terms = shape.inner * (shape.rows * shape.a + shape.columns * shape.b) / 2 +
                       shape.rows * shape.columns * shape.wanted;
  return columns *
         (ProductNanos(costs, shape) + entries * kAllocationNanos + columns * terms * costs.term);
}

#define INSTANTIATE(F) template class BivariateProducts<F>
LISTDEC_FOR_EACH_FIELD(INSTANTIATE);

}  // namespace listdec
