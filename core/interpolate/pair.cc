#include "core/interpolate/pair.h"

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include "core/aligned_buffer.h"
#include "core/cancellation.h"
#include "core/field/power.h"
#include "core/interpolate/engine_cost.h"
#include "core/parallel.h"
#include "core/poly/product.h"
#include "core/poly/product_cost.h"

namespace listdec {
namespace {

template <Field F>
using Series = std::array<View<F>, 2>;
using Degrees = std::array<int64_t, 2>;

// Koetter's algorithm. A row is one array: its second entry, which grows into the room that the
// finished residues leave, then the other residues, then its first entry. Moving its start back
// multiplies all three by X.
template <Field F>
PolyMatrix<F> SolveLeaf(const F& field, Series<F> series, size_t order, Degrees& degrees) {
  using E = Element<F>;
  using Buffer = AlignedBuffer<E>;
  const size_t first = order + 1;
  const size_t room = 2 * first + Buffer::kLine;
  Vector<F> storage(2 * (order + room));
  std::array<E*, 2> rows = {&storage[order], &storage[2 * order + room]};
  for (size_t i = 0; i < 2; ++i) CopyTo(series[i], rows[i] + 1);
  rows[0][first] = rows[1][0] = E{1};
  // No entry of a row is longer.
  std::array<size_t, 2> lengths = {1, 1};

  const Kernels<E>& kernels = field.kernels();
  const FieldCosts& costs = field.costs();
  const bool inverts = F::kCheapInverse || Real(order) * costs.scaled_add > costs.inverse;
  const size_t gap_worth_a_call = Buffer::kLine + kKernelCallNanos / costs.scaled_add;
  PollMeter meter;
  for (size_t c = 1, last = 1; c <= order; ++c) {
    // Taking turns at a tie keeps the entries of a random problem to half the order.
    size_t p = degrees[1 - last] <= degrees[last] ? 1 - last : last;
    if (IsZero(rows[p][c])) p = 1 - p;
    E* const pivot = rows[p];
    E* const other = rows[1 - p];
    if (IsZero(pivot[c])) continue;
    if (!IsZero(other[c])) {
      const size_t length = lengths[1 - p] = std::max(lengths[0], lengths[1]);
      const E failure = field.Negate(pivot[c]);
      const E factor = inverts ? field.Multiply(other[c], field.Inverse(failure)) : other[c];
      const auto cancel = [&](size_t at, size_t count) {
        count = Buffer::RoundUp(count);
        if (inverts) return kernels.AddScaled(other + at, other + at, pivot + at, factor, count);
        kernels.Combine(other + at, other + at, failure, pivot + at, factor, count);
      };
      const size_t begin = c >= length + gap_worth_a_call ? c : 0;
      cancel(begin, first + length - begin);
      if (begin > 0) cancel(0, length);
      meter.Spend(2 * order);
    }
    pivot[order] = E{};
    --rows[p];
    ++lengths[p];
    ++degrees[p];
    last = p;
  }
  PolyMatrix<F> basis(2, 2);
  for (size_t i = 0; i < 2; ++i) {
    basis.at(i, 0) = Copy(Trimmed(View<F>(rows[i] + first, lengths[i])));
    basis.at(i, 1) = Copy(Trimmed(View<F>(rows[i], lengths[i])));
  }
  return basis;
}

// For an order that is a power of two. A basis of more than the usual degree, which is half its
// order, takes the general products.
template <Field F>
class HalvingPair {
  using E = Element<F>;

 public:
  HalvingPair(const F& field, size_t order, Degrees& degrees)
      : field_(field),
        ntt_(field.ntt()->kernels()),
        tables_(field.ntt()->TablesFor(order / 2)),
        leaf_order_(PairLeafOrder(field.costs())),
        degrees_(degrees) {
    inverse_powers_ = Powers(field, field.Inverse(field.FromInteger(2)), std::bit_width(order));
  }

  // Four transforms, in the order of a matrix's entries.
  class Spectra {
   public:
    // The gap keeps equal offsets out of the same cache set.
    explicit Spectra(size_t size) : stride_(size + AlignedBuffer<E>::kLine), buffer_(4 * stride_) {}
    E* operator[](size_t entry) const { return buffer_.data() + entry * stride_; }

   private:
    size_t stride_;
    AlignedBuffer<E> buffer_;
  };

  struct Node {
    PolyMatrix<F> basis;
    // Of the size of the order. The first half of each is divided by half that size, and the
    // product that made the basis left it there.
    std::optional<Spectra> spectra = {};
  };

  Node Solve(Series<F> series, size_t order) {
    for (View<F>& one : series) one = Trimmed(Slice(one, {0, order}));
    if (series[0].empty() || series[1].empty()) return {Diagonal(series, order)};
    if (order <= leaf_order_) return {SolveLeaf(field_, series, order, degrees_)};
    const size_t half = order / 2;
    meter_.Spend(8 * order);
    Node first = Solve(series, half);
    if (!IsUsual(first, half)) {
      const std::vector<Poly<F>> rest =
          Compute(field_, {2, 2, Views(first.basis), {series[0], series[1]}, {{half, half}}});
      return {Multiply(field_, Solve({rest[0], rest[1]}, half).basis, first.basis)};
    }
    const E first_excess = Transform(first, half);
    const Spectra scratch(half);
    Node second = Solve(Residues(*first.spectra, first_excess, series, half, scratch), half);
    if (!IsUsual(second, half)) return {Multiply(field_, second.basis, first.basis)};
    const E excess = field_.Multiply(first_excess, Transform(second, half));
    return Product(second, first, excess, half, scratch);
  }

 private:
  static bool IsUsual(const Node& node, size_t order) {
    return node.basis.MaxLength() <= order / 2 + 1;
  }

  static std::vector<View<F>> Views(const PolyMatrix<F>& matrix) {
    return {matrix.entries.begin(), matrix.entries.end()};
  }

  // As soon as a word's errors are all found, one series is zero.
  PolyMatrix<F> Diagonal(Series<F> series, size_t order) {
    PolyMatrix<F> basis(2, 2);
    for (size_t i = 0; i < 2; ++i) {
      const size_t zeros = std::ranges::find_if_not(series[i], IsZero<E>) - series[i].begin();
      const size_t power = series[i].empty() ? 0 : order - zeros;
      basis.at(i, i) = Shifted(Poly<F>{E{1}}, static_cast<int64_t>(power));
      degrees_[i] += static_cast<int64_t>(power);
    }
    return basis;
  }

  static void ForEachEntry(size_t size, absl::FunctionRef<void(size_t)> step) {
    ParallelFor(4, Real(4 * size * std::bit_width(size)) * kButterflyNanos,
                [&](size_t entry, size_t /*thread*/) { step(entry); });
  }

  void Forward(View<F> p, E* spectrum, size_t size) const {
    CopyPadded(p, spectrum, size);
    if (!p.empty()) ntt_.Forward(spectrum, size, tables_->forward());
  }

  // Completes the spectra. Returns the factor that their first halves lack.
  E Transform(Node& node, size_t size) const {
    if (!node.spectra) {
      const Spectra& spectra = node.spectra.emplace(size);
      ForEachEntry(size, [&](size_t e) { Forward(node.basis.entries[e], spectra[e], size); });
      return E{1};
    }
    const size_t half = size / 2;
    ForEachEntry(half, [&](size_t e) {
      const Poly<F>& p = node.basis.entries[e];
      E* const high = (*node.spectra)[e] + half;
      CopyPadded(Slice(p, {0, half}), high, half);
      if (p.size() > half) high[0] = field_.Subtract(high[0], p[half]);
      ntt_.ForwardNegacyclic(high, half, tables_->forward());
    });
    return field_.FromInteger(half);
  }

  // An entry of the product of two matrices of spectra, divided by their size.
  void MultiplySpectra(E* out, const Spectra& a, const Spectra& b, size_t entry, E excess,
                       size_t size) const {
    const std::array<const E*, 2> row = {a[entry / 2 * 2], a[entry / 2 * 2 + 1]};
    const std::array<const E*, 2> column = {b[entry % 2], b[entry % 2 + 2]};
    const E scale = inverse_powers_[std::countr_zero(size)];
    const size_t middle = excess == E{1} ? 0 : size / 2;
    ntt_.SumOfProducts(out, row.data(), column.data(), 2, field_.Multiply(scale, excess), 0,
                       middle);
    ntt_.SumOfProducts(out, row.data(), column.data(), 2, scale, middle, size);
  }

  // The `size` terms of the basis times the series that follow as many zeros. A cyclic product
  // gets half of them right, so two windows of the series are the columns of a matrix.
  Series<F> Residues(const Spectra& basis, E excess, Series<F> series, size_t size,
                     const Spectra& out) const {
    const size_t half = size / 2;
    const Spectra windows(size);
    ForEachEntry(size, [&](size_t e) {
      Forward(Slice(series[e / 2], {half + e % 2 * half, size}), windows[e], size);
    });
    ForEachEntry(size, [&](size_t e) {
      MultiplySpectra(out[e], basis, windows, e, excess, size);
      ntt_.Inverse(out[e], size, tables_->inverse());
    });
    for (const size_t e : {0, 2}) std::copy_n(out[e] + half, half, out[e + 1]);
    return {View<F>(out[1], size), View<F>(out[3], size)};
  }

  Node Product(const Node& a, const Node& b, E excess, size_t size, const Spectra& scratch) const {
    Node product = {PolyMatrix<F>(2, 2), Spectra(2 * size)};
    const auto top = [&](const Poly<F>& p) { return p.size() > size / 2 ? p.back() : E{}; };
    for (Poly<F>& entry : product.basis.entries) entry.reserve(size + 1);
    ForEachEntry(size, [&](size_t e) {
      E* const cyclic = scratch[e];
      MultiplySpectra(cyclic, *a.spectra, *b.spectra, e, excess, size);
      std::copy_n(cyclic, size, (*product.spectra)[e]);
      ntt_.Inverse(cyclic, size, tables_->inverse());
      // The highest coefficient has wrapped around.
      cyclic[size] =
          field_.Add(field_.Multiply(top(a.basis.at(e / 2, 0)), top(b.basis.at(0, e % 2))),
                     field_.Multiply(top(a.basis.at(e / 2, 1)), top(b.basis.at(1, e % 2))));
      cyclic[0] = field_.Subtract(cyclic[0], cyclic[size]);
      const View<F> entry = Trimmed(View<F>(cyclic, size + 1));
      product.basis.entries[e].assign(entry.begin(), entry.end());
    });
    return product;
  }

  const F& field_;
  const NttKernels<E>& ntt_;
  std::shared_ptr<const typename F::OwnNtt::Tables> tables_;
  size_t leaf_order_;
  // Of 2.
  Vector<F> inverse_powers_;
  Degrees& degrees_;
  PollMeter meter_;
};

}  // namespace

template <Field F>
Basis<F> ApproximatePair(const F& field, const PolyMatrix<F>& series, size_t order,
                         const BasisOptions& options) {
  const Series<F> both = {Slice(series.entries[0], {0, order}),
                          Slice(series.entries[1], {0, order})};
  Degrees degrees = {options.shifts[0], options.shifts[1]};
  Basis<F> basis;
  PolyMatrix<F>& vectors = basis.vectors;
  if (order <= PairLeafOrder(field.costs())) {
    vectors = SolveLeaf(field, both, order, degrees);
  } else if constexpr (std::is_same_v<F, SmallPrimeField> || std::is_same_v<F, WordField>) {
    vectors = HalvingPair<F>(field, order, degrees).Solve(both, order).basis;
  }
  if (degrees[1] < degrees[0]) {
    std::swap(degrees[0], degrees[1]);
    std::swap_ranges(&vectors.at(0, 0), &vectors.at(1, 0), &vectors.at(1, 0));
  }
  const size_t within = std::ranges::upper_bound(degrees, options.max_degree) - degrees.begin();
  const size_t begin = std::min(within, options.skipped_vectors);
  vectors.rows = std::min(within - begin, options.max_vectors);
  vectors.entries.erase(vectors.entries.begin(), vectors.entries.begin() + 2 * begin);
  vectors.entries.resize(2 * vectors.rows);
  basis.degrees = Copy(Slice(std::as_const(degrees), {begin, vectors.rows}));
  basis.first_is_tied = begin + vectors.rows < within && degrees[0] == degrees[1];
  return basis;
}

#define INSTANTIATE(F) \
  template Basis<F> ApproximatePair(const F&, const PolyMatrix<F>&, size_t, const BasisOptions&)
LISTDEC_FOR_EACH_FIELD(INSTANTIATE);

}  // namespace listdec
