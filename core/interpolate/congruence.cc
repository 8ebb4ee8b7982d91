#include "core/interpolate/congruence.h"

#include <algorithm>

#include "core/poly/arithmetic.h"
#include "core/poly/product.h"
#include "core/poly/product_cost.h"

namespace listdec {

template <Field F>
std::vector<Poly<F>> SolveCongruence(const F& field, View<F> modulus, std::vector<Poly<F>> residues,
                                     std::span<const int64_t> shifts) {
  using E = Element<F>;
  const size_t count = residues.size();
  const size_t degree = modulus.size() - 1;
  // Cutting the tails here changes each sum by no more than its A does.
  const int64_t least = std::ranges::min(shifts);
  const size_t order = degree - 1 - least;
  PolyMatrix<F> column;
  column.rows = count;
  column.columns = 1;
  column.entries = std::move(residues);
  const size_t terms = std::max(column.MaxLength(), degree) - degree + order + 1;
  const Poly<F> reciprocal = Reciprocal(field, modulus, terms);
  const std::vector<View<F>> views(column.entries.begin(), column.entries.end());
  PolyMatrix<F> series(count + 1, 1);
  std::ranges::move(MultiplyEach<F>(field, reciprocal, views, {degree + terms - 1 - order, order}),
                    series.entries.begin());
  series.entries.back() = {E{1}};
  BasisOptions options = {.shifts = Copy(shifts), .max_vectors = 1};
  options.shifts.push_back(least + 1);

  PolyMatrix<F> b = Approximate(field, series, order, options).vectors;
  b.entries.pop_back();
  --b.columns;
  Poly<F> a =
      Divide<F>(field, Multiply(field, b, column).entries[0], modulus, reciprocal).remainder;
  field.kernels().Scale(a.data(), a.data(), field.Negate(E{1}), a.size());
  b.entries.insert(b.entries.begin(), std::move(a));
  return std::move(b.entries);
}

Cost PredictCongruence(const FieldCosts& costs, const CongruenceShape& shape) {
  const auto [residues, degree, length, least_shift] = shape;
  const double order = std::max(1.0, degree - least_shift);
  const double terms = length - degree + order;
  Cost cost = PredictApproximate(costs, residues + 1, 1, order);
  cost.seconds +=
      1e-9 * (ProductNanos(costs, {.columns = residues, .a = terms, .b = length, .wanted = order}) +
              ProductNanos(costs, {.inner = residues, .a = order / (residues + 1), .b = length}) +
              3 * ProductNanos(costs, {.a = terms / 2, .b = terms}));
  cost.bytes += 8 * (residues + 4) * length * Real(costs.element_bytes);
  return cost;
}

#define INSTANTIATE(F)                                                                   \
  template std::vector<Poly<F>> SolveCongruence(const F&, View<F>, std::vector<Poly<F>>, \
                                                std::span<const int64_t>)
LISTDEC_FOR_EACH_FIELD(INSTANTIATE);

}  // namespace listdec
