#include "core/solve/affine_space.h"

#include <algorithm>

#include "core/cancellation.h"

namespace listdec {

template <Field F>
std::optional<AffineSpace<F>> Cancel(const F& field, std::vector<Vector<F>> defects) {
  using E = Element<F>;
  // Gaussian elimination, with each row's weights carried behind its defect.
  const size_t length = defects[0].size();
  const size_t count = defects.size();
  for (size_t i = 0; i < count; ++i) {
    defects[i].resize(length + count);
    defects[i][length + i] = E{1};
  }
  AffineSpace<F> weights;
  PollMeter meter;
  for (size_t i = count; i-- > 0;) {
    const E* const row = defects[i].data();
    const size_t lead = std::find_if_not(row, row + length, IsZero<E>) - row;
    if (lead == length) {
      weights.emplace_back(row + length, row + length + count);
      continue;
    }
    if (i == 0) return std::nullopt;
    const E scale = field.Negate(field.Inverse(row[lead]));
    for (size_t above = 0; above < i; ++above) {
      E* const target = &defects[above][lead];
      field.kernels().AddScaled(target, target, row + lead, field.Multiply(*target, scale),
                                length + count - lead);
      meter.Spend(length);
    }
  }
  std::ranges::reverse(weights);
  return weights;
}

template <Field F>
AffineSpace<F> Combine(const F& field, const AffineSpace<F>& space, const AffineSpace<F>& weights) {
  AffineSpace<F> part(weights.size(), Vector<F>(space[0].size()));
  PollMeter meter;
  for (size_t i = 0; i < part.size(); ++i) {
    for (size_t j = 0; j < space.size(); ++j) {
      if (IsZero(weights[i][j])) continue;
      field.kernels().AddScaled(part[i].data(), part[i].data(), space[j].data(), weights[i][j],
                                part[i].size());
      meter.Spend(part[i].size());
    }
  }
  return part;
}

#define INSTANTIATE(F)                                                             \
  template std::optional<AffineSpace<F>> Cancel(const F&, std::vector<Vector<F>>); \
  template AffineSpace<F> Combine(const F&, const AffineSpace<F>&, const AffineSpace<F>&)
LISTDEC_FOR_EACH_FIELD(INSTANTIATE);

}  // namespace listdec
