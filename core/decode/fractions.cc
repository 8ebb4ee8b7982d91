#include "core/decode/fractions.h"

#include <algorithm>

#include "core/bisect.h"
#include "core/field/power.h"
#include "core/interpolate/multiplicity_cost.h"
#include "core/interpolate/vanishing.h"
#include "core/plan/counting.h"
#include "core/plan/method.h"
#include "core/solve/series_roots.h"

namespace listdec {
namespace {

// The least degree l in Y for which Q has more unknowns than conditions. From l = m
// zeros_per_degree on, the same Q also serves all lower degrees.
std::optional<int64_t> LeastDegree(int64_t conditions, int64_t m, const FractionShape& shape) {
  const int64_t w = shape.degrees;
  const auto suffices = [&](int64_t l) {
    return Real(l + 1) * Real(2 * m * shape.zeros - l * w) > Real(2 * conditions);
  };
  const int64_t least = m * shape.zeros_per_degree;
  const int64_t enough = std::max(least, w == 0 ? conditions / shape.zeros : m * shape.zeros / w);
  if (!suffices(enough)) return std::nullopt;
  return LeastWhere(least - 1, enough, suffices);
}

// Forms that vanish at each point's (a, b).
template <Field F>
Basis<F> InterpolateForms(const F& field, const FractionProblem<F>& problem, int64_t m,
                          const BasisOptions& options) {
  using E = Element<F>;
  const size_t n = problem.x.size();
  Vector<F> y = problem.u;
  std::vector<uint32_t> infinite(n);
  infinite.resize(field.kernels().FindZeros(infinite.data(), y.data(), n));
  for (const uint32_t i : infinite) y[i] = E{1};
  InvertAll(field, std::span(y));
  // At Y = infinity, the reversed polynomial vanishes at zero.
  for (const uint32_t i : infinite) y[i] = {};
  field.kernels().Multiply(y.data(), y.data(), problem.v.data(), n);
  field.kernels().Scale(y.data(), y.data(), field.Negate(E{1}), n);
  const size_t rows = options.shifts.size();
  Conditions<F> conditions = VanishAtPoints<F>(field, problem.x, y, rows, m);
  const size_t each = m * (m + 1) / 2;
  for (const uint32_t i : infinite) {
    for (size_t j = 0; j < rows / 2; ++j) {
      E* const block = conditions.row(j) + i * each;
      std::swap_ranges(block, block + each, conditions.row(rows - 1 - j) + i * each);
    }
  }
  return Interpolate(field, conditions, options);
}

// A numerator and a denominator of the series.
template <Field F>
std::pair<Poly<F>, Poly<F>> Pade(const F& field, Poly<F> series, int64_t top_degree,
                                 int64_t bottom_degree) {
  PolyMatrix<F> problem(2, 1);
  problem.entries = {{field.Negate(Element<F>{1})}, std::move(series)};
  Basis<F> basis = Approximate(field, problem, top_degree + bottom_degree + 1,
                               {.shifts = {bottom_degree, top_degree}, .max_vectors = 1});
  return {std::move(basis.vectors.at(0, 0)), std::move(basis.vectors.at(0, 1))};
}

}  // namespace

std::optional<FractionPlan> PlanFractions(const FieldInfo& field, const FieldCosts& costs,
                                          const FractionShape& shape) {
  const int64_t n = shape.points;
  if (shape.zeros * shape.zeros <= n * shape.degrees) return std::nullopt;
  for (int64_t m = 1; n * m * (m + 1) / 2 <= kMaxConditions; ++m) {
    const int64_t conditions = n * m * (m + 1) / 2;
    const std::optional<int64_t> l = LeastDegree(conditions, m, shape);
    if (!l) continue;
    const FormsShape all = {.y_degree = *l,
                            .multiplicity = m,
                            .points = n,
                            .low_shift = shape.degrees / 2,
                            .high_shift = (shape.degrees + 1) / 2,
                            .agreement = shape.zeros};
    const FormsPlan forms = shape.is_frugal ? FormsPlan{PredictEngine(costs, all, {*l, m})}
                                            : PlanForms(field, costs, all);
    return FractionPlan{.multiplicity = m,
                        .y_degree = *l,
                        .forms = forms,
                        .cost = forms.cost + Nanos(PredictSeriesRootsNanos(
                                                 field, costs, Real(*l), Real(shape.degrees + 1)))};
  }
  return std::nullopt;
}

template <Field F>
std::vector<std::pair<Poly<F>, Poly<F>>> FitFractions(const F& field,
                                                      const FractionProblem<F>& problem,
                                                      const FractionPlan& plan) {
  const FormsShape shape = {.y_degree = plan.y_degree,
                            .multiplicity = plan.multiplicity,
                            .points = std::ssize(problem.x),
                            .low_shift = problem.b_degree,
                            .high_shift = problem.a_degree,
                            .agreement = problem.zeros};
  // Its homogeneous form vanishes at (a, b).
  std::vector<Poly<F>> q =
      FindForm<F>(field, shape, plan.forms, [&](int64_t m, const BasisOptions& options) {
        return InterpolateForms(field, problem, m, options);
      });
  const size_t count = problem.a_degree + problem.b_degree + 1;
  std::vector<std::pair<Poly<F>, Poly<F>>> fractions;
  for (Poly<F>& series : SeriesRoots<F>(field, q, count))
    fractions.push_back(Pade(field, std::move(series), problem.a_degree, problem.b_degree));
  // If b(0) = 0, then b / (X a) is a series instead.
  std::ranges::reverse(q);
  for (size_t j = 0; j < q.size(); ++j) q[j] = Shifted(std::move(q[j]), static_cast<int64_t>(j));
  for (Poly<F>& series : SeriesRoots<F>(field, q, problem.b_degree > 0 ? count - 1 : 0)) {
    if (series.empty()) continue;
    auto [b, a] = Pade(field, Shifted(std::move(series), 1), problem.b_degree, problem.a_degree);
    fractions.emplace_back(std::move(a), std::move(b));
  }
  return fractions;
}

#define INSTANTIATE(F)                                            \
  template std::vector<std::pair<Poly<F>, Poly<F>>> FitFractions( \
      const F&, const FractionProblem<F>&, const FractionPlan&)
LISTDEC_FOR_EACH_FIELD(INSTANTIATE);

}  // namespace listdec
