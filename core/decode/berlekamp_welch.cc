#include "core/decode/berlekamp_welch.h"

#include "core/decode/key_equation.h"
#include "core/interpolate/basis.h"

namespace listdec {
namespace {

// Berlekamp and Welch look for L and W with L(a) y = W(a) at every point (a, y). Eliminating W
// leaves the key equation, which has k fewer conditions.
template <Field F>
class BerlekampWelch final : public Decoder<F> {
 public:
  explicit BerlekampWelch(const Grs<F>& code) : code_(code) {}

  Algorithm algorithm() const override { return Algorithm::kBerlekampWelch; }

  std::optional<Recipe> Reach(const Shape& shape, int64_t radius) const override {
    const int64_t syndromes = shape.singles - static_cast<int64_t>(code_.dimension());
    if (2 * radius > syndromes) return std::nullopt;
    return Recipe{
        .radius = radius,
        .cost = PredictApproximate(code_.field().costs(), 2, 1, static_cast<double>(syndromes)) +
                Nanos(3 * code_.pass_nanos())};
  }

  std::vector<Vector<F>> Decode(const Observation<F>& input, const Recipe& recipe) const override {
    const KeyEquation<F> equation(code_, input.Word(), input.Erasures());
    const std::optional<Poly<F>> locator =
        CommonLocator<F>(code_.field(), {&equation, 1}, recipe.radius);
    if (!locator) return {};
    std::vector<Vector<F>> messages;
    if (std::optional<Vector<F>> message = equation.Correct(*locator))
      messages.push_back(std::move(*message));
    return messages;
  }

 private:
  const Grs<F>& code_;
};

}  // namespace

template <Field F>
std::unique_ptr<const Decoder<F>> MakeBerlekampWelch(const Grs<F>& code) {
  return std::make_unique<BerlekampWelch<F>>(code);
}

#define INSTANTIATE(F) template std::unique_ptr<const Decoder<F>> MakeBerlekampWelch(const Grs<F>&)
LISTDEC_FOR_EACH_FIELD(INSTANTIATE);

}  // namespace listdec
