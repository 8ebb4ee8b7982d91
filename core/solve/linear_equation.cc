// Divided by the right power of X, the equation is triangular: its coefficient of X^r involves only
// f[0..r], and f[r] with a factor I(r). Where I(r) is zero, f[r] becomes a parameter. One solution
// per parameter is carried along, and the equations that are left over select their combinations.
// No point needs to be regular, so a leading coefficient may vanish anywhere.
#include "core/solve/linear_equation.h"

#include <algorithm>

#include "common/dcheck.h"
#include "core/poly/product.h"
#include "core/poly/product_cost.h"

namespace listdec {
namespace {

// Coefficients that are solved one by one; above it, halves are joined by a product.
size_t LeafLength(const FieldCosts& costs) { return costs.scaled_add < 1 ? 256 : 32; }

template <Field F>
class TriangularSolver {
  using E = Element<F>;

 public:
  TriangularSolver(const F& field, PolyMatrix<F> coefficients, Poly<F> constant,
                   const Operators<F>& operators)
      : field_(field),
        coefficients_(std::move(coefficients)),
        factors_(operators.factors),
        reach_(coefficients_.MaxLength()),
        leaf_(std::min(LeafLength(field.costs()), reach_)),
        heads_(factors_.size() * leaf_),
        pivots_(operators.length()) {
    const size_t k = pivots_.size();
    for (size_t j = 0; j < factors_.size(); ++j) {
      CopyTo(Slice(coefficients_.entries[j], {0, leaf_}), &heads_[j * leaf_]);
      field.kernels().AddScaled(pivots_.data(), pivots_.data(), factors_[j].data(),
                                field.Negate(heads_[j * leaf_]), k);
    }
    std::vector<uint32_t> free(k);
    free.resize(field.kernels().FindZeros(free.data(), pivots_.data(), k));
    for (const uint32_t r : free) pivots_[r] = E{1};
    InvertAll(field, std::span(pivots_));
    solutions_.assign(1 + free.size(), Vector<F>(k));
    for (size_t c = 0; c < free.size(); ++c) {
      pivots_[free[c]] = E{};
      solutions_[1 + c][free[c]] = E{1};
    }
    constant.resize(std::max(constant.size(), k + reach_ - 1));
    residuals_.assign(solutions_.size(), Vector<F>(constant.size()));
    residuals_[0] = std::move(constant);
  }

  std::optional<AffineSpace<F>> Run() && {
    const size_t k = pivots_.size();
    Solve(0, k);
    Propagate(0, k, residuals_[0].size());
    const std::optional<AffineSpace<F>> weights = Cancel(field_, std::move(residuals_));
    if (!weights) return std::nullopt;
    return Combine(field_, solutions_, *weights);
  }

 private:
  // Invariant: on entry, residuals [begin, end) hold all that the coefficients before `begin`
  // contribute. On return they are zero wherever f[r] is not a parameter.
  void Solve(size_t begin, size_t end) {
    PollBudget();
    if (end - begin > LeafLength(field_.costs())) {
      const size_t middle = begin + (end - begin) / 2;
      Solve(begin, middle);
      Propagate(begin, middle, end);
      Solve(middle, end);
      return;
    }
    Vector<F> weights(factors_.size());
    Vector<F> image(leaf_);
    Vector<F> values(solutions_.size());
    std::vector<E*> targets(solutions_.size());
    for (size_t r = begin; r < end; ++r) {
      const size_t count = std::min(leaf_, end - r);
      for (size_t j = 0; j < weights.size(); ++j) weights[j] = factors_[j][r];
      std::fill_n(image.begin(), count, E{});
      field_.kernels().AddCombination(image.data(), weights.data(), weights.size(), heads_.data(),
                                      static_cast<ptrdiff_t>(leaf_), count);
      for (size_t c = 0; c < solutions_.size(); ++c) {
        targets[c] = &residuals_[c][r];
        if (!IsZero(pivots_[r])) solutions_[c][r] = field_.Multiply(*targets[c], pivots_[r]);
        values[c] = solutions_[c][r];
      }
      field_.kernels().AddToRows(targets.data(), values.data(), values.size(), image.data(), 0,
                                 count);
      LISTDEC_DCHECK(IsZero(pivots_[r]) || std::ranges::all_of(targets, [](const E* residual) {
                       return IsZero(*residual);
                     }));
    }
  }

  // Adds what coefficients [begin, middle) contribute to residuals [middle, end).
  void Propagate(size_t begin, size_t middle, size_t end) {
    const size_t count = std::min(middle - begin, reach_ - 1);
    begin = middle - count;
    PolyMatrix<F> images(factors_.size(), solutions_.size());
    for (size_t j = 0; j < images.rows; ++j) {
      for (size_t c = 0; c < images.columns; ++c) {
        images.at(j, c).resize(count);
        field_.kernels().Multiply(images.at(j, c).data(), solutions_[c].data() + begin,
                                  factors_[j].data() + begin, count);
      }
    }
    PolyMatrix<F> heads(1, factors_.size());
    for (size_t j = 0; j < heads.columns; ++j)
      heads.entries[j] = Copy<E>(Slice(coefficients_.entries[j], {0, end - begin}));
    const PolyMatrix<F> sums =
        Multiply(field_, heads, images, std::vector(images.columns, Window{count, end - middle}));
    for (size_t c = 0; c < sums.columns; ++c) {
      E* const target = residuals_[c].data() + middle;
      field_.kernels().Add(target, target, sums.entries[c].data(), sums.entries[c].size());
    }
  }

  const F& field_;
  PolyMatrix<F> coefficients_;
  const std::vector<Vector<F>>& factors_;
  size_t reach_;
  size_t leaf_;
  // The first leaf_ terms of each coefficient.
  Vector<F> heads_;
  // -1 / I(r), or zero where f[r] is a parameter.
  Vector<F> pivots_;
  AffineSpace<F> solutions_;
  std::vector<Vector<F>> residuals_;
};

}  // namespace

template <Field F>
std::optional<AffineSpace<F>> SolveLinearEquation(const F& field, std::span<const Poly<F>> q,
                                                  const Operators<F>& operators) {
  std::optional<int64_t> lowest;
  for (size_t j = 0; j + 1 < q.size(); ++j) {
    const int64_t order = Valuation(q[j + 1]) - operators.Drop(j);
    if (!q[j + 1].empty()) lowest = std::min(lowest.value_or(order), order);
  }
  if (!lowest || (!q[0].empty() && Valuation(q[0]) < *lowest)) return std::nullopt;
  PolyMatrix<F> coefficients(1, q.size() - 1);
  for (size_t j = 0; j + 1 < q.size(); ++j)
    coefficients.entries[j] = Shifted(q[j + 1], -operators.Drop(j) - *lowest);
  return TriangularSolver<F>(field, std::move(coefficients), Shifted(q[0], -*lowest), operators)
      .Run();
}

double PredictLinearEquationNanos(const FieldCosts& costs, double operators, double degree,
                                  double length, double free) {
  const auto leaf = static_cast<double>(LeafLength(costs));
  const double columns = 1 + free;
  double nanos = length * (operators + columns) *
                     (kKernelCallNanos + costs.multiply +
                      std::min({leaf, degree, length}) / 2 * costs.scaled_add) +
                 columns * columns * (length + degree) * costs.scaled_add;
  for (double half = length; 2 * half > leaf; half /= 2) {
    const double span = std::min(half, degree);
    nanos += length / half / 2 *
             ProductNanos(costs, {.rows = 1,
                                  .inner = operators,
                                  .columns = columns,
                                  .a = std::min(2 * half, degree),
                                  .b = span,
                                  .wanted = span});
  }
  return nanos;
}

#define INSTANTIATE(F)                                                                           \
  template std::optional<AffineSpace<F>> SolveLinearEquation(const F&, std::span<const Poly<F>>, \
                                                             const Operators<F>&)
LISTDEC_FOR_EACH_FIELD(INSTANTIATE);

}  // namespace listdec
