// Wu's list decoder ("New list decoding algorithms for Reed-Solomon and BCH codes"). It reaches the
// Johnson radius, and at high rates needs a far lower multiplicity than Guruswami and Sudan's.
//
// Every locator of e errors is a L1 + b L2 for the two basic solutions of the key equation, with
// degrees of a and b that add up to at most w = 2e - N - 1.
#include "core/decode/decoders.h"
#include "core/decode/fractions.h"
#include "core/decode/key_equation.h"
#include "core/poly/arithmetic.h"
#include "core/poly/product.h"

namespace listdec {
namespace {

template <Field F>
class Wu final : public Decoder<F> {
  using E = Element<F>;

 public:
  explicit Wu(const Grs<F>& code) : code_(code) {}

  Algorithm algorithm() const override { return Algorithm::kWu; }

  // Positions that list several symbols count as erased.
  std::optional<Offer> Reach(const Shape& shape, int64_t radius) const override {
    const int64_t n = shape.singles;
    const int64_t syndromes = n - static_cast<int64_t>(code_.dimension());
    const int64_t w = 2 * radius - syndromes - 1;
    if (radius > syndromes) return std::nullopt;
    const F& field = code_.field();
    const Cost basis =
        PredictApproximate(field.costs(), 2, 1, Real(syndromes)) + Nanos(5 * code_.pass_nanos());
    if (w < 0) return Offer{.radius = radius, .cost = basis};
    const std::optional<FractionPlan> plan =
        PlanFractions(field.info(), field.costs(),
                      {.points = n, .zeros = radius, .degrees = w, .is_frugal = shape.is_frugal});
    if (!plan) return std::nullopt;
    return Offer{.radius = radius, .cost = basis + plan->cost, .recipe = *plan};
  }

  std::vector<Vector<F>> Decode(const Observation<F>& input, const Offer& offer,
                                Attempt& /*attempt*/) const override {
    const F& field = code_.field();
    const KeyEquation<F> equation(code_, input.Word(), input.Erasures());
    const Basis<F> basis = equation.BasicSolutions(offer.radius);
    std::vector<Vector<F>> messages;
    const auto try_locator = [&](const Poly<F>& locator) {
      if (locator.empty() || std::ssize(locator) > offer.radius + 1) return;
      if (std::optional<Vector<F>> message = equation.Correct(locator)) {
        messages.push_back(*std::move(message));
      }
    };
    if (!basis.degrees.empty()) try_locator(basis.vectors.at(0, 0));
    if (basis.degrees.size() < 2) return messages;

    const auto unerased = [&](Vector<F> values) {
      if (input.starts.empty()) return values;
      Vector<F> kept;
      for (size_t i = 0; i < values.size(); ++i) {
        if (input.count(i) == 1) kept.push_back(values[i]);
      }
      return kept;
    };
    const FractionProblem<F> problem = {
        .x = unerased(code_.points().points()),
        .u = unerased(code_.points().Evaluate(basis.vectors.at(0, 0))),
        .v = unerased(code_.points().Evaluate(basis.vectors.at(1, 0))),
        .zeros = offer.radius,
        .a_degree = offer.radius - basis.degrees[0],
        .b_degree = offer.radius - basis.degrees[1]};
    for (const auto& [a, b] : FitFractions(field, problem, offer.recipe_as<FractionPlan>())) {
      Poly<F> locator = Multiply(field, a, basis.vectors.at(0, 0));
      AddScaled(field, locator, Multiply(field, b, basis.vectors.at(1, 0)), E{1});
      Trim(locator);
      try_locator(locator);
    }
    return messages;
  }

 private:
  const Grs<F>& code_;
};

}  // namespace

template <Field F>
std::unique_ptr<const Decoder<F>> MakeWu(const Grs<F>& code) {
  return std::make_unique<Wu<F>>(code);
}

#define INSTANTIATE(F) template std::unique_ptr<const Decoder<F>> MakeWu(const Grs<F>&)
LISTDEC_FOR_EACH_FIELD(INSTANTIATE);

}  // namespace listdec
