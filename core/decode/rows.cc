#include "core/decode/rows.h"

#include <algorithm>
#include <limits>

#include "core/aligned_buffer.h"
#include "core/field/transpose.h"
#include "core/poly/arithmetic.h"

namespace listdec {
namespace {

// Elements of each plane between a product and its transposition. A power of two would put all the
// planes in a few sets of the cache.
constexpr size_t kRowsAtOnce = 1024 + 64;
constexpr size_t kPointsAtOnce = 64;
constexpr size_t kMaxDenseDimension = 2048;
// Moving one element to its place.
constexpr double kTransposeNanos = 0.1;

template <class E>
class Planes {
 public:
  Planes(size_t count, size_t stride) : buffer_(count * stride), starts_(count) {
    for (size_t j = 0; j < count; ++j) starts_[j] = buffer_.data() + j * stride;
  }

  E* operator[](size_t j) const { return starts_[j]; }
  std::span<E* const> all() const { return starts_; }

 private:
  AlignedBuffer<E> buffer_;
  std::vector<E*> starts_;
};

// Plane j gets the multipliers times the j-th powers of `count` points.
template <Field F>
void FillPowers(const Grs<F>& code, size_t first, size_t count, const Planes<Element<F>>& powers) {
  for (size_t i = 0; i < count; ++i) powers[0][i] = code.multiplier(first + i);
  for (size_t j = 1; j < code.dimension(); ++j)
    code.field().kernels().Multiply(powers[j], powers[j - 1], &code.points().points()[first],
                                    count);
}

// With a row in each lane.
template <Field F>
void EncodeManyRows(const Grs<F>& code, View<F> polynomials, size_t rows, Vector<F>& word) {
  using E = Element<F>;
  const size_t n = code.length();
  const size_t k = code.dimension();
  const Planes<E> powers(k, n);
  FillPowers(code, 0, n, powers);
  Vector<F> matrix(n * k);
  Interleave(matrix.data(), powers[0], n, k, n);
  const size_t stride = std::min(rows, kRowsAtOnce);
  const Planes<E> coefficients(k, stride);
  std::vector<E*> symbols(n);
  for (size_t row = 0; row < rows; row += stride) {
    const size_t count = std::min(stride, rows - row);
    Deinterleave(coefficients[0], stride, &polynomials[row * k], k, count);
    for (size_t i = 0; i < n; ++i) symbols[i] = &word[i * rows + row];
    code.field().kernels().MultiplyMatrix(symbols, matrix.data(), coefficients.all(), count);
    PollBudget();
  }
}

// With a point in each lane.
template <Field F>
void EncodeFewRows(const Grs<F>& code, View<F> polynomials, size_t rows, Vector<F>& word) {
  const Planes<Element<F>> powers(code.dimension(), kPointsAtOnce);
  const Planes<Element<F>> values(rows, kPointsAtOnce);
  for (size_t first = 0; first < code.length(); first += kPointsAtOnce) {
    const size_t count = std::min(kPointsAtOnce, code.length() - first);
    FillPowers(code, first, count, powers);
    code.field().kernels().MultiplyMatrix(values.all(), polynomials.data(), powers.all(), count);
    Interleave(&word[first * rows], values[0], kPointsAtOnce, rows, count);
    PollBudget();
  }
}

Cost DenseMessageCost(const FieldCosts& costs, const RowsShape& shape) {
  if (shape.dimension > kMaxDenseDimension) return {std::numeric_limits<double>::infinity(), 0};
  const auto k = Real(shape.dimension);
  // A register costs the same however few of its lanes are used.
  const double lanes = std::max(Real(shape.rows), 128 / Real(costs.element_bytes));
  return {1e-9 * k *
              (k * (3 * costs.pointwise + lanes * costs.term) + 5 * kKernelCallNanos +
               Real(shape.rows) * kTransposeNanos),
          k * (k + kRowsAtOnce) * Real(costs.element_bytes)};
}

Cost TreeMessageCost(const FieldCosts& costs, const RowsShape& shape) {
  const PointSetCosts set = PredictPointSet(costs, shape.dimension, false);
  return set.build + Nanos(Real(shape.rows) * (1.5 * set.pass_nanos + 6 * kAllocationNanos));
}

}  // namespace

double DenseEncodeNanos(const FieldCosts& costs, const RowsShape& shape) {
  if (shape.dimension > kMaxDenseDimension) return std::numeric_limits<double>::infinity();
  const auto n = Real(shape.length);
  const auto k = Real(shape.dimension);
  return n * k * costs.pointwise + Real(shape.rows) * n * (k * costs.term + kTransposeNanos) +
         k * kKernelCallNanos + 4 * kAllocationNanos;
}

template <Field F>
Vector<F> InterleavedCodeword(const Grs<F>& row_code, View<F> polynomials) {
  const size_t k = row_code.dimension();
  const RowsShape shape = {
      .length = row_code.length(), .dimension = k, .rows = polynomials.size() / k};
  const size_t rows = shape.rows;
  Vector<F> word(shape.length * rows);
  if (DenseEncodeNanos(row_code.field().costs(), shape) < Real(rows) * row_code.pass_nanos()) {
    (shape.is_wide() && rows >= shape.length ? EncodeManyRows<F>
                                             : EncodeFewRows<F>)(row_code, polynomials, rows, word);
    return word;
  }
  PollMeter meter;
  for (size_t row = 0; row < rows; ++row) {
    const Vector<F> values = row_code.Codeword(polynomials.subspan(row * k, k));
    for (size_t i = 0; i < values.size(); ++i) word[i * rows + row] = values[i];
    meter.Spend(values.size() * k);
  }
  return word;
}

Cost PredictInterleavedMessage(const FieldCosts& costs, const RowsShape& shape) {
  return std::ranges::min(DenseMessageCost(costs, shape), TreeMessageCost(costs, shape), {},
                          &Cost::seconds);
}

template <Field F>
Vector<F> InterleavedMessage(const Grs<F>& row_code, const Observation<F>& input,
                             std::span<const Place> places) {
  using E = Element<F>;
  const F& field = row_code.field();
  const size_t k = places.size();
  const size_t rows = input.width;
  Vector<F> points(k);
  Vector<F> scales(k);
  std::vector<const E*> symbols(k);
  for (size_t i = 0; i < k; ++i) {
    points[i] = row_code.points().points()[places[i].position];
    scales[i] = row_code.divisor(places[i].position);
    symbols[i] = input.symbol(places[i].symbol).data();
  }
  Vector<F> message(rows * k);
  const RowsShape shape = {.length = row_code.length(), .dimension = k, .rows = rows};
  if (DenseMessageCost(field.costs(), shape).seconds <=
      TreeMessageCost(field.costs(), shape).seconds) {
    const Vector<F> matrix = LagrangeMatrix(field, points, std::move(scales));
    const size_t stride = std::min(rows, kRowsAtOnce);
    const Planes<E> coefficients(k, stride);
    for (size_t row = 0; row < rows; row += stride) {
      const size_t count = std::min(stride, rows - row);
      field.kernels().MultiplyMatrix(coefficients.all(), matrix.data(), symbols, count);
      Interleave(&message[row * k], coefficients[0], stride, k, count);
      for (const E*& symbol : symbols) symbol += count;
      PollBudget();
    }
    return message;
  }
  const auto set = PointSet<F>::Make(field, std::move(points));
  Vector<F> values(k);
  for (size_t row = 0; row < rows; ++row) {
    for (size_t i = 0; i < k; ++i) values[i] = field.Multiply(symbols[i][row], scales[i]);
    CopyTo(set->Interpolate(values, k), &message[row * k]);
    PollBudget();
  }
  return message;
}

#define INSTANTIATE(F)                                                        \
  template Vector<F> InterleavedCodeword(const Grs<F>&, View<F>);             \
  template Vector<F> InterleavedMessage(const Grs<F>&, const Observation<F>&, \
                                        std::span<const Place>)
LISTDEC_FOR_EACH_FIELD(INSTANTIATE);

}  // namespace listdec
