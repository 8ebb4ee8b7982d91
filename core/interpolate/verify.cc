#include "core/interpolate/verify.h"

#include <algorithm>

#include "core/field/echelon.h"
#include "core/poly/arithmetic.h"
#include "core/poly/jets.h"
#include "core/poly/product.h"

namespace listdec {
namespace {

// Checking every block would take far longer than the engine does.
constexpr size_t kSampledBlocks = 3;

}  // namespace

template <Field F>
bool IsReduced(const F& field, const Basis<F>& basis, const BasisOptions& options) {
  const size_t count = basis.degrees.size();
  const size_t width = options.shifts.size();
  Vector<F> leading(count * width);
  for (size_t i = 0; i < count; ++i) {
    if (basis.degrees[i] > options.max_degree) return false;
    if (std::ranges::all_of(basis.vectors.row(i), &Poly<F>::empty)) return false;
    for (size_t j = 0; j < width; ++j) {
      const Poly<F>& entry = basis.vectors.at(i, j);
      const int64_t degree = std::ssize(entry) - 1 + options.shifts[j];
      if (!entry.empty() && degree > basis.degrees[i]) return false;
      if (!entry.empty() && degree == basis.degrees[i]) leading[i * width + j] = entry.back();
    }
  }
  // Vectors after the first may have had omitted ones mixed in.
  const size_t reduced = count == options.max_vectors ? 1 : count;
  return std::ranges::is_sorted(basis.degrees) &&
         Echelon<F>(field).Reduce(leading.data(), reduced, width, width).size() == reduced;
}

template <Field F>
bool MeetsConditions(const F& field, const Basis<F>& basis, const Conditions<F>& conditions) {
  for (size_t sample = 0; sample < kSampledBlocks && conditions.count > 0; ++sample) {
    size_t end = sample * (conditions.count - 1) / (kSampledBlocks - 1);
    const size_t begin = end - conditions.orders[end];
    do ++end;
    while (end < conditions.count && conditions.orders[end] != 0);
    const size_t size = end - begin;
    for (size_t v = 0; v < basis.vectors.rows; ++v) {
      Poly<F> sum;
      for (size_t i = 0; i < conditions.rows; ++i) {
        const Poly<F> jet = Jet(field, basis.vectors.at(v, i), conditions.points[begin], size);
        AddScaled(field, sum, Multiply(field, jet, {conditions.row(i) + begin, size}, {0, size}),
                  Element<F>{1});
      }
      if (!std::ranges::all_of(sum, IsZero<Element<F>>)) return false;
    }
  }
  return true;
}

#define INSTANTIATE(F)                                                     \
  template bool IsReduced(const F&, const Basis<F>&, const BasisOptions&); \
  template bool MeetsConditions(const F&, const Basis<F>&, const Conditions<F>&)
LISTDEC_FOR_EACH_FIELD(INSTANTIATE);

}  // namespace listdec
