// The linear-algebraic decoder of folded and derivative codes (Guruswami and Wang, "Optimal rate
// list decoding via derivative codes", sections 3 and 4.2).
#include <algorithm>
#include <numeric>

#include "core/decode/decoders.h"
#include "core/decode/prune.h"
#include "core/interpolate/congruence.h"
#include "core/poly/arithmetic.h"
#include "core/poly/point_set.h"
#include "core/solve/linear_equation.h"

namespace listdec {
namespace {

struct WangRecipe {
  int64_t variables;
  WantedEquations equation;
  bool by_congruence;
};

// Q = A + B[0] Y[0] + ... + B[s - 1] Y[s - 1] has m - s + 1 zeros at every listed symbol, for
// symbols of m elements. A listed f then solves the linear equation Q(X, f, L[1] f, ...) = 0, whose
// solutions form a space of low dimension.
template <Field F>
class GuruswamiWang final : public Decoder<F> {
 public:
  GuruswamiWang(const OperatorCode<F>& code, Algorithm algorithm)
      : code_(code), algorithm_(algorithm) {
    const size_t most = algorithm == Algorithm::kBerlekampWelch ? 1 : code.max_variables();
    for (size_t s = 1; s <= most; ++s) {
      const CurveLayout layout = code.Layout(s);
      steps_.push_back({layout.pieces, layout.orders.back(),
                        std::reduce(layout.degrees.begin(), layout.degrees.end())});
    }
  }

  Algorithm algorithm() const override { return algorithm_; }

  // Each further variable costs more, so the fewest that reach the radius win.
  std::optional<Offer> Reach(const Shape& shape, int64_t radius) const override {
    for (int64_t s = 1; s <= std::ssize(steps_); ++s) {
      const Step& step = steps_[s - 1];
      const int64_t zeros = step.pieces * step.multiplicity;
      const int64_t conditions = shape.symbols * zeros;
      // A degree below a variable's own would leave that variable out, which fewer of them cover.
      const int64_t degree = std::max((conditions + step.degrees) / (s + 1), steps_[0].degrees);
      if (degree >= (shape.positions - radius) * zeros) continue;
      const FieldCosts& costs = code_.field().costs();
      const auto k = Real(code_.dimension());
      const auto free = Real(code_.MaxFree(s));
      Cost cost = PredictInterpolate(costs, {.rows = Real(s + 1),
                                             .conditions = Real(conditions),
                                             .points = Real(shape.positions * step.pieces),
                                             .blocks_per_point = Real(shape.longest_list)});
      const PointSetCosts tree = PredictPointSet(costs, code_.word_elements(), false);
      const Cost congruence = PredictCongruence(costs, {.residues = Real(s),
                                                        .degree = Real(conditions),
                                                        .length = Real(code_.word_elements()),
                                                        .least_shift = k - Real(s)}) +
                              Nanos(tree.pass_nanos);
      const bool by_congruence = shape.longest_list == 1 && congruence.seconds < cost.seconds &&
                                 (!shape.is_frugal || congruence.bytes <= cost.bytes);
      if (by_congruence) cost = congruence;
      cost =
          cost + Nanos(PredictLinearEquationNanos(costs, Real(s), Real(degree) - k + 2, k, free) +
                       Real(shape.longest_list - 1) * 2 * code_.pass_nanos());
      // A word made of two codewords leaves a line of solutions to prune.
      if (s > 1)
        cost = cost + Nanos(2 * code_.pass_nanos() + Real(shape.symbols) * 8 * kAllocationNanos);
      cost.bytes += (free + 1) * Real(costs.element_bytes) *
                    (3 * Real(conditions + degree) + Real(s) * (Real(degree) - k + 2));
      return Offer{.radius = radius,
                   .cost = cost,
                   .guarantee = s > 1 && code_.has_free_powers() ? Guarantee::kProbabilistic
                                                                 : Guarantee::kComplete,
                   .searches = s > 1,
                   .recipe = WangRecipe{
                       .variables = s,
                       .equation = {.multiplicity = step.multiplicity, .max_degree = degree},
                       .by_congruence = by_congruence}};
    }
    return std::nullopt;
  }

  std::vector<Vector<F>> Decode(const Observation<F>& input, const Offer& offer,
                                Attempt& attempt) const override {
    const F& field = code_.field();
    const auto& recipe = offer.recipe_as<WangRecipe>();
    const std::vector<Poly<F>> q =
        recipe.by_congruence ? ByCongruence(input, recipe.variables) : ByEngine(input, recipe);
    std::optional<AffineSpace<F>> space =
        SolveLinearEquation<F>(field, q, code_.MakeOperators(recipe.variables, code_.dimension()));
    if (space && space->size() > 1 && input.side) space = Select(*space, *input.side);
    if (!space) return {};
    return PruneAll<F>(code_, {*std::move(space)}, input, input.Agreement(offer), attempt.limit);
  }

 private:
  struct Step {
    int64_t pieces;
    int64_t multiplicity;
    // Summed over the variables.
    int64_t degrees;
  };

  std::vector<Poly<F>> ByEngine(const Observation<F>& input, const WangRecipe& recipe) const {
    const auto linear = [](std::span<const uint32_t> exponents) {
      return std::reduce(exponents.begin(), exponents.end()) <= 1;
    };
    const Monomials rows(code_.Layout(recipe.variables).degrees, recipe.variables + 1, linear);
    Basis<F> basis = InterpolatePieces(code_, input, rows, recipe.equation);
    std::vector<Poly<F>> q = {std::move(basis.vectors.at(0, 0))};
    for (size_t v = 0; v < rows.variables(); ++v)
      q.push_back(std::move(basis.vectors.at(0, rows.Higher(0, v))));
    return q;
  }

  // A word is the codeword of one long polynomial, whose images under the operators pass through
  // all the pieces.
  std::vector<Poly<F>> ByCongruence(const Observation<F>& input, size_t variables) const {
    const F& field = code_.field();
    const CurveLayout layout = code_.Layout(variables);
    Vector<F> roots;
    std::vector<Poly<F>> series(1);
    PollMeter meter;
    for (size_t i = 0; i < input.length; ++i) {
      for (int64_t piece = 0; piece < layout.pieces && input.count(i) > 0; ++piece)
        roots.insert(roots.end(), layout.orders.back(),
                     code_.Piece(i, input.symbol(input.first(i)), piece, series));
      meter.Spend(input.width);
    }
    const Poly<F> through = code_.Interpolate(input.Word());
    const Operators<F> operators = code_.MakeOperators(variables, through.size());
    std::vector<Poly<F>> images(variables);
    for (size_t v = 0; v < variables; ++v) {
      images[v] = operators.Apply(field, v, through);
      meter.Spend(through.size());
    }
    return SolveCongruence<F>(field, Vanishing<F>(field, roots), std::move(images), layout.degrees);
  }

  // The part of the space that has the side information: one point, unless the side information's
  // point is a singular one of the equation.
  std::optional<AffineSpace<F>> Select(const AffineSpace<F>& space,
                                       const SideValues<F>& side) const {
    const F& field = code_.field();
    std::vector<Vector<F>> defects;
    defects.reserve(space.size());
    for (const Vector<F>& f : space)
      defects.push_back(code_.SideValues(f, side.point, side.values.size()));
    field.kernels().Subtract(defects[0].data(), defects[0].data(), side.values.data(),
                             side.values.size());
    const std::optional<AffineSpace<F>> weights = Cancel(field, std::move(defects));
    if (!weights) return std::nullopt;
    return Combine(field, space, *weights);
  }

  const OperatorCode<F>& code_;
  Algorithm algorithm_;
  std::vector<Step> steps_;
};

}  // namespace

template <Field F>
std::unique_ptr<const Decoder<F>> MakeGuruswamiWang(const OperatorCode<F>& code,
                                                    Algorithm algorithm) {
  return std::make_unique<GuruswamiWang<F>>(code, algorithm);
}

#define INSTANTIATE(F) \
  template std::unique_ptr<const Decoder<F>> MakeGuruswamiWang(const OperatorCode<F>&, Algorithm)
LISTDEC_FOR_EACH_FIELD(INSTANTIATE);

}  // namespace listdec
