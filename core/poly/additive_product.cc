// Products over GF(2^m) by an additive transform.
//
// A polynomial is cut into *rows* of w coefficients, and so becomes one in Y = X^w whose
// coefficients are rows. It is evaluated at the elements Y = 0, 1, 2, ..., which form subspaces
// over GF(2). Every step then scales whole rows by constants, which the kernels do fastest, and the
// products at a point y are taken modulo X^w - y.
//
// The polynomial s[k] that vanishes on the first 2^k elements has only the terms Y^(2^j), and is
// linear over GF(2). So dividing by it is cheap, and s[k] - s[k](y) vanishes on y plus that
// subspace (von zur Gathen and Gerhard, "Arithmetic and factorization of polynomials over F2").
#include <algorithm>
#include <array>
#include <bit>

#include "core/aligned_buffer.h"
#include "core/cancellation.h"
#include "core/parallel.h"
#include "core/poly/product_cost.h"
#include "core/poly/product_methods.h"

namespace listdec {
namespace {

template <Field F>
class AdditiveTransform {
  using E = Element<F>;

 public:
  static constexpr size_t kRow = AlignedBuffer<E>::kLine;

  AdditiveTransform(const F& field, size_t points)
      : field_(field), kernels_(field.kernels()), levels_(std::countr_zero(points)) {
    // s[k + 1] = s[k]^2 - s[k](2^k) s[k].
    terms_[0][0] = 1;
    for (size_t bit = 0; bit < levels_; ++bit) values_[0][bit] = static_cast<E>(1U << bit);
    for (size_t k = 0; k + 1 < levels_; ++k) {
      const E step = values_[k][k];
      for (size_t j = 0; j <= k; ++j) {
        terms_[k + 1][j] ^= field.Multiply(step, terms_[k][j]);
        terms_[k + 1][j + 1] = field.Multiply(terms_[k][j], terms_[k][j]);
      }
      for (size_t bit = k + 1; bit < levels_; ++bit) {
        values_[k + 1][bit] = field.Multiply(values_[k][bit], values_[k][bit] ^ step);
      }
    }
  }

  size_t size() const { return kRow << levels_; }

  // Only the first `length` elements of `data` are nonzero.
  void Forward(E* data, size_t length) const { Split(data, levels_, 0, length); }
  void Inverse(E* data) const { Join(data, levels_, 0); }

  // out += a b at every point.
  void AddProduct(E* out, const E* a, const E* b) const {
    // A batch keeps the loads well behind the stores that they straddle.
    constexpr size_t kBatch = 16;
    alignas(kCacheLine) std::array<E, kBatch * 2 * kRow> wrapped;
    for (size_t first = 0; first < size() / kRow; first += kBatch) {
      const size_t count = std::min(kBatch, size() / kRow - first);
      for (size_t i = 0; i < count; ++i) {
        const E* const row = b + (first + i) * kRow;
        kernels_.Scale(&wrapped[2 * i * kRow], row, static_cast<E>(first + i), kRow);
        std::copy_n(row, kRow, &wrapped[(2 * i + 1) * kRow]);
      }
      for (size_t i = 0, at = first * kRow; i < count; ++i, at += kRow) {
        kernels_.AddCombination(out + at, a + at, kRow, &wrapped[(2 * i + 1) * kRow], -1, kRow);
      }
    }
  }

 private:
  E ValueAt(size_t k, size_t point) const {
    E value = 0;
    for (; point != 0; point &= point - 1) value ^= values_[k][std::countr_zero(point)];
    return value;
  }

  // One step of dividing by s[k], or of undoing that: `count` elements of the quotient, which lies
  // in the upper half of `data`, from `begin` on.
  void Carry(E* data, size_t k, size_t begin, size_t count) const {
    std::array<E*, kMaxLevels> targets;
    for (size_t j = 0; j < k; ++j) targets[j] = data + begin + (kRow << j);
    kernels_.AddToRows(targets.data(), terms_[k].data(), k, data + (kRow << k) + begin, 0, count);
  }

  // From a remainder for the 2^levels points from `first` on to its values there.
  void Split(E* data, size_t levels, size_t first, size_t length) const {
    if (levels == 0) return;
    const size_t k = levels - 1;
    const size_t half = kRow << k;
    if (length <= half) {
      std::copy_n(data, half, data + half);
    } else {
      if (k > 0) {
        Carry(data, k, half / 2, half / 2);
        Carry(data, k, 0, half / 2);
      }
      kernels_.AddScaled(data, data, data + half, ValueAt(k, first), half);
      kernels_.AddScaled(data + half, data, data + half, values_[k][k], half);
    }
    Split(data, k, first, length);
    Split(data + half, k, first + (size_t{1} << k), length);
  }

  void Join(E* data, size_t levels, size_t first) const {
    if (levels == 0) return;
    const size_t k = levels - 1;
    const size_t half = kRow << k;
    Join(data, k, first);
    Join(data + half, k, first + (size_t{1} << k));
    const E inverse = field_.Inverse(values_[k][k]);
    kernels_.Combine(data + half, data + half, inverse, data, inverse, half);
    kernels_.AddScaled(data, data, data + half, ValueAt(k, first), half);
    if (k == 0) return;
    Carry(data, k, 0, half / 2);
    Carry(data, k, half / 2, half / 2);
  }

  static constexpr size_t kMaxLevels = 16;
  using Table = std::array<std::array<E, kMaxLevels>, kMaxLevels>;

  const F& field_;
  const Kernels<E>& kernels_;
  size_t levels_;
  // Of s[k]: the coefficient of Y^(2^j), and the value at the element 2^j.
  Table terms_ = {};
  Table values_ = {};
};

// Adds the window's part of a product that starts at degree `offset`.
template <Field F>
void AddWithin(const F& field, View<F> product, size_t offset, Window window, Poly<F>& sum) {
  const size_t begin = std::max(offset, window.begin);
  const View<F> part = Slice(product, {begin - offset, window.end() - begin});
  Element<F>* const at = sum.data() + (begin - window.begin);
  field.kernels().Add(at, at, part.data(), part.size());
}

}  // namespace

template <Field F>
std::vector<Poly<F>> AdditiveProduct(const F& field, const MatrixProduct<Element<F>>& product,
                                     size_t size) {
  using E = Element<F>;
  const AdditiveTransform<F> transform(field, size / AdditiveTransform<F>::kRow);
  const auto forward = [&](View<F> p, E* spectrum) {
    if (p.empty()) return;
    PollBudget();
    std::fill(std::copy(p.begin(), p.end(), spectrum), spectrum + size, E{});
    transform.Forward(spectrum, p.size());
  };
  const AlignedBuffer<E> left(product.a.size() * size);
  ParallelFor(product.a.size(), Real(product.a.size() * size),
              [&](size_t i, size_t /*thread*/) { forward(product.a[i], left.data() + i * size); });

  const size_t length = product.LengthOfA();
  const size_t columns = product.columns();
  std::vector<Poly<F>> result(product.rows * columns);
  // Each column is cut into pieces whose products fit the transform, and overlap.
  ParallelFor(columns, Real(columns * product.a.size() * size), [&](size_t j, size_t /*thread*/) {
    const Window window = product.windows[j];
    if (window.count == 0) return;
    const AlignedBuffer<E> right((product.inner + 1) * size);
    E* const sum = right.data() + product.inner * size;
    const size_t end = std::min(product.LengthOfColumn(j), window.end());
    for (size_t at = window.begin - std::min(window.begin, length - 1); at < end;
         at += size - length + 1) {
      const auto piece = [&](size_t l) {
        return Slice(product.b[l * columns + j], {at, std::min(size - length + 1, end - at)});
      };
      for (size_t l = 0; l < product.inner; ++l) forward(piece(l), right.data() + l * size);
      for (size_t i = 0; i < product.rows; ++i) {
        std::fill_n(sum, size, E{});
        for (size_t l = 0; l < product.inner; ++l) {
          const size_t entry = i * product.inner + l;
          if (product.a[entry].empty() || piece(l).empty()) continue;
          transform.AddProduct(sum, left.data() + entry * size, right.data() + l * size);
        }
        PollBudget();
        transform.Inverse(sum);
        result[i * columns + j].resize(window.count);
        AddWithin(field, {sum, size}, at, window, result[i * columns + j]);
      }
    }
  });
  return result;
}

#define INSTANTIATE(F) \
  template std::vector<Poly<F>> AdditiveProduct(const F&, const MatrixProduct<Element<F>>&, size_t)
INSTANTIATE(Binary8Field);
INSTANTIATE(Binary16Field);

}  // namespace listdec
