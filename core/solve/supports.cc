#include "core/solve/supports.h"

#include <algorithm>
#include <functional>
#include <iterator>
#include <tuple>
#include <utility>

#include "core/aligned_buffer.h"
#include "core/field/power.h"
#include "core/poly/poly.h"
#include "core/poly/subgroup.h"

namespace listdec {
namespace {

template <Field F>
class DualReduction {
  using E = Element<F>;

 public:
  DualReduction(const F& field, const Vector<F>& x, const Vector<F>& y, size_t dimension)
      : field_(field),
        x_(x),
        n_(x.size()),
        stride_(AlignedBuffer<E>::RoundUp(n_)),
        degrees_(1 + y.size() / n_, static_cast<int64_t>(dimension) - 1),
        rows_(2 * degrees_.size() * stride_),
        ones_(n_, E{1}),
        differences_(n_),
        factors_(degrees_.size()),
        negated_(degrees_.size()),
        targets_(degrees_.size()) {
    degrees_[0] = 0;
    std::fill_n(rows_.data(), 2 * degrees_.size() * stride_, E{});
    std::ranges::copy(ones_, residues(0));
    for (size_t r = 1; r < degrees_.size(); ++r) std::copy_n(&y[(r - 1) * n_], n_, residues(r));
    if (n_ < 2 || x[0] == x[1]) return;
    Vector<F> steps(n_ - 1);
    field.kernels().Subtract(steps.data(), x.data() + 1, x.data(), steps.size());
    const bool is_even = std::ranges::count(steps, steps[0]) == std::ssize(steps);
    // A progression that comes round again has a point twice.
    if (!is_even && (IsZero(RatioOf(field, x)) || std::ranges::count(x, x[0]) > 1)) return;
    Vector<F> table = Copy(View<F>(DifferencesFrom(n_ - 1), n_ - 1));
    std::copy_n(DifferencesFrom(0), n_, std::back_inserter(table));
    overlaid_ = std::move(table);
    if (is_even) return;
    is_geometric_ = true;
    field.kernels().Scale(overlaid_.data(), overlaid_.data(), x.back(), n_ - 1);
    field.kernels().Scale(&overlaid_[n_ - 1], &overlaid_[n_ - 1], field.Inverse(x[0]), n_);
  }

  std::vector<SymbolWeights<F>> Run(int64_t agreement) && {
    PollMeter meter;
    // Invariant: the rows are a reduced basis for the symbols before `begin`. They are known by
    // their residues at the later symbols, and their duals by their weights at the earlier ones.
    for (size_t begin = 0, end = 0; begin < n_; begin = end) {
      while (end < n_ && x_[end] == x_[begin]) ++end;
      const E* const differences = DifferencesFrom(begin);
      pivots_.clear();
      for (size_t c = begin; c < end; ++c) {
        Eliminate(begin, c);
        meter.Spend(n_ * degrees_.size());
      }
      for (const size_t p : pivots_) {
        ++degrees_[p];
        field_.kernels().Multiply(residues(p) + end, residues(p) + end, differences + end,
                                  n_ - end);
        field_.kernels().Multiply(weights(p), weights(p), differences, begin);
        if (is_geometric_) weights(p)[begin] = field_.Multiply(weights(p)[begin], x_[begin]);
      }
    }
    std::vector<SymbolWeights<F>> basis;
    for (size_t r = 0; r < degrees_.size(); ++r) {
      if (degrees_[r] >= agreement) basis.push_back({degrees_[r], {weights(r), weights(r) + n_}});
    }
    return basis;
  }

 private:
  E* residues(size_t row) const { return rows_.data() + row * stride_; }
  E* weights(size_t row) const { return residues(degrees_.size() + row); }

  // Each x less that of symbol c, and inverted before c. Geometric points lack the factor x[c],
  // which only scales the pivot and, inversely, its dual.
  const E* DifferencesFrom(size_t c) {
    if (!overlaid_.empty()) return &overlaid_[n_ - 1 - c];
    field_.kernels().AddScaled(differences_.data(), x_.data(), ones_.data(), field_.Negate(x_[c]),
                               n_);
    InvertAll(field_, std::span(differences_).first(c));
    return differences_.data();
  }

  // Cancels symbol c, at the point that starts with symbol `begin`.
  void Eliminate(size_t begin, size_t c) {
    const size_t rows = degrees_.size();
    for (size_t r = 0; r < rows; ++r) factors_[r] = residues(r)[c];
    // These are about to be multiplied by X - x.
    for (const size_t q : pivots_) factors_[q] = E{};
    size_t p = rows;
    for (size_t r = 0; r < rows; ++r) {
      if (!IsZero(factors_[r]) && (p == rows || degrees_[r] < degrees_[p])) p = r;
    }
    if (p == rows) return;
    const Kernels<E>& kernels = field_.kernels();
    const E inverse = field_.Inverse(std::exchange(factors_[p], E{}));
    // Whole cache lines are faster. What they cover of the finished symbols is never read.
    const size_t from = c - c % AlignedBuffer<E>::kLine;
    size_t count = 0;
    for (size_t r = 0; r < rows; ++r) {
      if (IsZero(factors_[r])) continue;
      factors_[r] = field_.Multiply(factors_[r], inverse);
      targets_[count] = residues(r);
      negated_[count++] = field_.Negate(factors_[r]);
    }
    kernels.AddToRows(targets_.data(), negated_.data(), count, residues(p), from, stride_);
    kernels.AddCombination(weights(p), factors_.data(), rows, weights(0),
                           static_cast<ptrdiff_t>(stride_), begin);
    // At this point, the weights are the inverse of the triangle of the pivots' residues.
    for (const size_t q : pivots_) {
      kernels.AddScaled(weights(p) + begin, weights(p) + begin, weights(q) + begin,
                        field_.Negate(field_.Multiply(residues(q)[c], inverse)), c - begin);
    }
    weights(p)[c] = inverse;
    pivots_.push_back(p);
  }

  const F& field_;
  const Vector<F>& x_;
  size_t n_;
  size_t stride_;
  std::vector<int64_t> degrees_;
  AlignedBuffer<E> rows_;
  Vector<F> ones_;
  Vector<F> differences_;
  // If the points are evenly spaced or geometric: the differences from all of them, overlaid. In
  // the second case they are those from the point 1.
  Vector<F> overlaid_;
  bool is_geometric_ = false;
  Vector<F> factors_;
  Vector<F> negated_;
  std::vector<E*> targets_;
  std::vector<size_t> pivots_;
};

}  // namespace

template <Field F>
std::vector<SymbolWeights<F>> DualBasis(const F& field, const Vector<F>& x, const Vector<F>& y,
                                        size_t dimension, int64_t agreement) {
  return DualReduction<F>(field, x, y, dimension).Run(agreement);
}

Cost PredictDualBasis(const FieldCosts& costs, double symbols, double rows) {
  const double inversion = std::min(3 * costs.pointwise, costs.inverse);
  const double per_pair =
      (rows + 2) * (costs.scaled_add + costs.term) + 2 * costs.pointwise + inversion;
  const double per_symbol =
      rows * (kKernelCallNanos + 2 * costs.multiply) + 2 * costs.inverse + 8 * kAllocationNanos;
  return {1e-9 * symbols * (symbols / 2 * per_pair + per_symbol),
          (4 * rows + 8) * symbols * Real(costs.element_bytes)};
}

template <Field F>
std::vector<std::vector<uint32_t>> GroupSymbols(const F& field, std::vector<SymbolWeights<F>> basis,
                                                size_t least) {
  using E = Element<F>;
  if (basis.empty()) return {};
  std::ranges::sort(basis, std::greater(), &SymbolWeights<F>::agreement);
  const size_t n = basis[0].weights.size();
  // Each symbol's first weight that is not zero becomes 1.
  Vector<F> scales(n, E{1});
  std::vector<size_t> leads(n, basis.size());
  for (size_t r = basis.size(); r-- > 0;) {
    for (size_t i = 0; i < n; ++i) {
      if (!IsZero(basis[r].weights[i]))
        std::tie(scales[i], leads[i]) = std::pair(basis[r].weights[i], r);
    }
  }
  InvertAll(field, std::span(scales));
  for (auto& [agreement, weights] : basis)
    field.kernels().Multiply(weights.data(), weights.data(), scales.data(), n);

  // A vector also holds multiples of the larger curves' vectors, so those curves are taken first.
  std::vector<std::vector<uint32_t>> groups;
  for (size_t tier = 1; tier <= basis.size(); ++tier) {
    if (tier < basis.size() && basis[tier].agreement == basis[tier - 1].agreement) continue;
    PollBudget();
    const auto less = [&](uint32_t a, uint32_t b) {
      size_t r = 0;
      while (r + 1 < tier && basis[r].weights[a] == basis[r].weights[b]) ++r;
      return basis[r].weights[a] < basis[r].weights[b];
    };
    std::vector<uint32_t> open;
    for (uint32_t i = 0; i < n; ++i) {
      if (leads[i] < tier) open.push_back(i);
    }
    if (tier > 1) std::ranges::stable_sort(open, less);
    for (auto begin = open.begin(), end = begin; begin != open.end(); begin = end) {
      while (end != open.end() && !less(*begin, *end)) ++end;
      if (std::cmp_less(end - begin, least)) continue;
      for (const uint32_t i : groups.emplace_back(begin, end)) leads[i] = basis.size();
    }
  }
  return groups;
}

#define INSTANTIATE(F)                                                                           \
  template std::vector<SymbolWeights<F>> DualBasis(const F&, const Vector<F>&, const Vector<F>&, \
                                                   size_t, int64_t);                             \
  template std::vector<std::vector<uint32_t>> GroupSymbols(const F&,                             \
                                                           std::vector<SymbolWeights<F>>, size_t)
LISTDEC_FOR_EACH_FIELD(INSTANTIATE);

}  // namespace listdec
