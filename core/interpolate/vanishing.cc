#include "core/interpolate/vanishing.h"

#include <algorithm>

#include "core/poly/product.h"

namespace listdec {

int64_t CountVanishingConditions(std::span<const int64_t> orders, int64_t multiplicity) {
  const int64_t blocks = (multiplicity + orders[0] - 1) / orders[0];
  if (orders.size() == 1) return blocks * multiplicity - orders[0] * blocks * (blocks - 1) / 2;
  int64_t count = 0;
  for (int64_t j = 0; j < blocks; ++j)
    count += CountVanishingConditions(orders.subspan(1), multiplicity - j * orders[0]);
  return count;
}

// Row Y^i has the residue (i choose j) y^(i - j) in block j, by Pascal's rule.
template <Field F>
Conditions<F> VanishAtPoints(const F& field, View<F> x, View<F> y, size_t rows,
                             size_t multiplicity) {
  using E = Element<F>;
  const size_t n = x.size();
  const size_t each = multiplicity * (multiplicity + 1) / 2;
  Conditions<F> conditions(rows, n * each);
  conditions.points.resize(n * each);
  conditions.orders.resize(n * each);
  for (size_t size = multiplicity, at = 0; size > 0 && n > 0; --size) {
    for (uint32_t order = 0; order < size; ++order, ++at) {
      Scatter(x, &conditions.points[at], each);
      for (size_t i = 0; i < n && order > 0; ++i) conditions.orders[i * each + at] = order;
    }
  }
  Vector<F> residues(multiplicity * n);
  std::fill_n(residues.begin(), n, E{1});
  PollMeter meter;
  for (size_t i = 0; i < rows && n > 0; ++i) {
    for (size_t j = std::min(i + 1, multiplicity); j-- > 0;) {
      E* const block = &residues[j * n];
      if (i > 0) field.kernels().Multiply(block, block, y.data(), n);
      if (j > 0) field.kernels().Add(block, block, block - n, n);
      Scatter<E>({block, n}, conditions.row(i) + j * (2 * multiplicity - j + 1) / 2, each);
      meter.Spend(n);
    }
  }
  return conditions;
}

template <Field F>
VanishingConditions<F>::VanishingConditions(const F& field, const Monomials& rows,
                                            std::span<const int64_t> orders,
                                            int64_t max_multiplicity, size_t count)
    : field_(field),
      rows_(rows),
      derivatives_(orders, Monomials::kNone, nullptr, max_multiplicity - 1),
      factors_(rows.size()),
      blocks_(derivatives_.size()),
      conditions_(rows.size(), count) {
  for (size_t i = 1; i < rows.size(); ++i) {
    while (rows.exponents(i)[factors_[i]] == 0) ++factors_[i];
  }
}

// Row Y[v] R has the residue y[v] times R's, plus R's in the block with j[v] one less.
template <Field F>
void VanishingConditions<F>::Add(Element<F> point, std::span<const Poly<F>> series,
                                 int64_t multiplicity) {
  using E = Element<F>;
  const bool constant = std::ranges::all_of(series, [](const Poly<F>& y) { return y.size() == 1; });
  for (size_t j = 0; j < derivatives_.size() && derivatives_.weights()[j] < multiplicity; ++j) {
    const auto size = static_cast<size_t>(multiplicity - derivatives_.weights()[j]);
    const size_t block = blocks_[j] = conditions_.AddBlock(point, size);
    if (j == 0) conditions_.row(0)[block] = E{1};
    for (size_t i = 1; i < rows_.size(); ++i) {
      const size_t v = factors_[i];
      const size_t parent = rows_.Lower(i, v);
      const E* const from = conditions_.row(parent);
      const size_t before = derivatives_.Lower(j, v);
      E* const to = conditions_.row(i) + block;
      if (constant) {
        const E product = field_.Multiply(series[v][0], from[block]);
        *to = before == Monomials::kNone ? product : field_.Add(product, from[blocks_[before]]);
        continue;
      }
      std::ranges::copy(
          Multiply(field_, series[v], {from + block, parent == 0 ? 1 : size}, {0, size}), to);
      if (before != Monomials::kNone) field_.kernels().Add(to, to, from + blocks_[before], size);
    }
    meter_.Spend(rows_.size() * size);
  }
}

#define INSTANTIATE(F)                                                               \
  template Conditions<F> VanishAtPoints(const F&, View<F>, View<F>, size_t, size_t); \
  template class VanishingConditions<F>
LISTDEC_FOR_EACH_FIELD(INSTANTIATE);

}  // namespace listdec
