// Products in the field's own arithmetic.
#include <algorithm>
#include <array>

#include "core/cancellation.h"
#include "core/poly/product_methods.h"

namespace listdec {
namespace {

template <Field F>
class Karatsuba {
  using E = Element<F>;
  // What one call of Kernels::AddCombination keeps in registers.
  static constexpr size_t kBlock = sizeof(E) <= 4 ? 256 / sizeof(E) : 8;

 public:
  explicit Karatsuba(const F& field)
      : kernels_(field.kernels()), leaf_(field.costs().karatsuba_length) {}

  void AddWindow(View<F> a, View<F> b, Window window, E* out) {
    // Drop the coefficients that cannot reach the window.
    for (int pass = 0; pass < 2; ++pass) {
      a = Slice(a, {0, window.end()});
      if (a.empty() || b.empty() || window.begin >= a.size() + b.size() - 1) return;
      const size_t unused = window.begin - std::min(window.begin, b.size() - 1);
      a = a.subspan(unused);
      window.begin -= unused;
      std::swap(a, b);
    }
    if (a.size() > b.size()) std::swap(a, b);
    const size_t length = a.size() + b.size() - 1;
    window.count = std::min(window.count, length - window.begin);
    if (std::min(a.size(), window.count) <= leaf_) return AddSchoolbook(a, b, window, out);
    if (window.count < b.size()) return AddMiddleBlocks(a, b, window, out);
    Poly<F> whole(length);
    AddWhole(a, b, whole.data());
    kernels_.Add(out, out, &whole[window.begin], window.count);
  }

 private:
  void AddSchoolbook(View<F> a, View<F> b, Window window, E* out) {
    // With zeros around b, a block of the product is a combination of shifted copies of b.
    std::array<E, 1024 / sizeof(E) + 2 * kBlock> local;
    Poly<F> large(b.size() + 2 * kBlock > local.size() ? b.size() + 2 * kBlock : 0);
    E* const padded = std::fill_n(large.empty() ? local.data() : large.data(), kBlock, E{});
    CopyTo(b, padded);
    // A vector is already zero. Filling it too makes GCC 14 warn falsely.
    if (b.size() <= local.size() - 2 * kBlock) std::fill_n(&local[kBlock + b.size()], kBlock, E{});
    for (size_t done = 0; done < window.count; done += kBlock) {
      const size_t count = std::min(kBlock, window.count - done);
      const size_t degree = window.begin + done;
      const size_t first = degree - std::min(degree, b.size() - 1);
      const size_t last = std::min(a.size(), degree + count);
      kernels_.AddCombination(out + done, &a[first], last - first, padded + (degree - first), -1,
                              count);
      meter_.Spend((last - first) * count);
    }
  }

  void AddWhole(View<F> a, View<F> b, E* out) {
    if (a.size() > b.size()) std::swap(a, b);
    if (a.size() <= leaf_) return AddSchoolbook(a, b, {0, a.size() + b.size() - 1}, out);
    const size_t half = (b.size() + 1) / 2;
    if (a.size() <= half) {
      AddWhole(a, b.first(half), out);
      AddWhole(a, b.subspan(half), out + half);
      return;
    }
    const size_t high_length = a.size() + b.size() - 2 * half - 1;
    Poly<F> part(2 * half - 1);
    const auto add_outer = [&](View<F> x, View<F> y, size_t length, E* at) {
      std::fill_n(part.begin(), length, E{});
      AddWhole(x, y, part.data());
      kernels_.Add(at, at, part.data(), length);
      kernels_.Subtract(out + half, out + half, part.data(), length);
    };
    add_outer(a.first(half), b.first(half), part.size(), out);
    add_outer(a.subspan(half), b.subspan(half), high_length, out + 2 * half);
    AddWhole(SumOfHalves(a, half), SumOfHalves(b, half), out + half);
  }

  Poly<F> SumOfHalves(View<F> p, size_t half) const {
    Poly<F> sum = Copy(p.first(half));
    kernels_.Add(sum.data(), sum.data(), &p[half], p.size() - half);
    return sum;
  }

  // Tiles a window with square middle products.
  void AddMiddleBlocks(View<F> a, View<F> b, Window window, E* out) {
    const size_t shorter = std::min(a.size(), window.count);
    size_t halvings = 0;
    while ((shorter >> halvings) > leaf_) ++halvings;
    const size_t side = (((shorter - 1) >> halvings) + 1) << halvings;
    Poly<F> x(side);
    Poly<F> y(2 * side - 1);
    Poly<F> z(side);
    for (size_t done = 0; done < window.count; done += side) {
      for (size_t first = 0; first < a.size(); first += side) {
        const View<F> piece = Slice(a, {first, side});
        const size_t count = std::min(side, window.count - done);
        const size_t degree = window.begin + done;
        if (2 * std::min(piece.size(), count) <= side || degree < first) {
          // A thin edge, or one that the window only partly meets.
          const size_t skipped = std::min(count, first - std::min(first, degree));
          if (skipped < count) {
            AddWindow(piece, b, {degree + skipped - first, count - skipped}, out + done + skipped);
          }
          continue;
        }
        std::fill(std::copy(piece.begin(), piece.end(), x.begin()), x.end(), E{});
        const size_t missing = side - 1 - std::min(side - 1, degree - first);
        const View<F> used = Slice(b, {degree - first + missing - (side - 1), y.size() - missing});
        std::ranges::fill(y, E{});
        std::copy(used.begin(), used.end(), &y[missing]);
        std::ranges::fill(z, E{});
        AddMiddle(x.data(), y.data(), side, z.data());
        kernels_.Add(out + done, out + done, z.data(), count);
      }
    }
  }

  // out[i] += the sum over t < n of a[t] b[n - 1 + i - t], for i < n: Karatsuba's method
  // transposed.
  void AddMiddle(const E* a, const E* b, size_t n, E* out) {
    if (n <= leaf_ || n % 2 != 0) {
      kernels_.AddCombination(out, a, n, b + (n - 1), -1, n);
      meter_.Spend(n * n);
      return;
    }
    const size_t half = n / 2;
    Poly<F> shared(half);
    Poly<F> operand(n - 1);
    kernels_.Add(operand.data(), a, a + half, half);
    AddMiddle(operand.data(), b + half, half, shared.data());
    kernels_.Add(out, out, shared.data(), half);
    kernels_.Add(out + half, out + half, shared.data(), half);
    kernels_.Subtract(operand.data(), b, b + half, n - 1);
    AddMiddle(a + half, operand.data(), half, out);
    kernels_.Subtract(operand.data(), b + n, b + half, n - 1);
    AddMiddle(a, operand.data(), half, out + half);
  }

  const Kernels<E>& kernels_;
  size_t leaf_;
  PollMeter meter_;
};

}  // namespace

template <Field F>
void AddProduct(const F& field, View<F> a, View<F> b, Window window, Element<F>* out) {
  Karatsuba<F>(field).AddWindow(a, b, window, out);
}

#define INSTANTIATE(F) template void AddProduct(const F&, View<F>, View<F>, Window, Element<F>*)
LISTDEC_FOR_EACH_FIELD(INSTANTIATE);

}  // namespace listdec
