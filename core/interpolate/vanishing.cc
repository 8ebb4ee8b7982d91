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
    if (constant && rows_.variables() == 1) {
      // Row i is Y^i. Local copies spare a reload after each store of a byte.
      const size_t stride = conditions_.count;
      const E y = series[0][0];
      E* at = conditions_.row(0) + block;
      const size_t back = j == 0 ? 0 : block - blocks_[j - 1];
      E value = *at;
      for (size_t i = rows_.size(); i-- > 1;) {
        value = field_.Add(field_.Multiply(y, value), back == 0 ? E{} : *(at - back));
        *(at += stride) = value;
      }
      meter_.Spend(rows_.size());
      continue;
    }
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

#define INSTANTIATE(F) template class VanishingConditions<F>
LISTDEC_FOR_EACH_FIELD(INSTANTIATE);

}  // namespace listdec
