// Unique decoding of Reed-Solomon codes, with erasures.
#include <utility>

#include "core/decode/decoders.h"
#include "core/decode/key_equation.h"
#include "core/decode/short_word.h"
#include "core/interpolate/basis.h"

namespace listdec {
namespace {

// Berlekamp and Welch look for L and W with L(a) y = W(a) at every point (a, y). Eliminating W
// leaves the key equation, which has k fewer conditions.
template <Field F>
class BerlekampWelch final : public Decoder<F> {
 public:
  explicit BerlekampWelch(const Grs<F>& code) : code_(code) {
    if constexpr (kHasShortWords) {
      if (ShortWordDecoder<F>::Suits(code)) short_words_.emplace(code);
    }
  }

  Algorithm algorithm() const override { return Algorithm::kBerlekampWelch; }

  std::optional<Offer> Reach(const Shape& shape, int64_t radius) const override {
    const int64_t syndromes = shape.singles - static_cast<int64_t>(code_.dimension());
    if (2 * radius > syndromes) return std::nullopt;
    // A short word's tables grow with its few syndromes, and so cost far less than a full pass.
    const double passes = short_words_ && std::cmp_equal(shape.singles, code_.length()) ? 1 : 3;
    return Offer{
        .radius = radius,
        .cost = PredictApproximate(code_.field().costs(), 2, 1, static_cast<double>(syndromes)) +
                Nanos(passes * code_.pass_nanos())};
  }

  std::vector<Vector<F>> Decode(const Observation<F>& input, const Offer& offer,
                                Attempt& /*attempt*/) const override {
    std::vector<Vector<F>> messages;
    if (std::optional<Vector<F>> message = Correct(input, offer.radius))
      messages.push_back(std::move(*message));
    return messages;
  }

 private:
  static constexpr bool kHasShortWords = sizeof(Element<F>) == 1;

  std::optional<Vector<F>> Correct(const Observation<F>& input, int64_t radius) const {
    if constexpr (kHasShortWords) {
      if (short_words_ && input.starts.empty()) return short_words_->Decode(input.symbols, radius);
    }
    const KeyEquation<F> equation(code_, input.Word(), input.Erasures());
    const std::optional<Poly<F>> locator = equation.ShortestLocator(radius);
    return locator ? equation.Correct(*locator) : std::nullopt;
  }

  const Grs<F>& code_;
  std::optional<ShortWordDecoder<F>> short_words_;
};

}  // namespace

template <Field F>
std::unique_ptr<const Decoder<F>> MakeBerlekampWelch(const Grs<F>& code) {
  return std::make_unique<BerlekampWelch<F>>(code);
}

#define INSTANTIATE(F) template std::unique_ptr<const Decoder<F>> MakeBerlekampWelch(const Grs<F>&)
LISTDEC_FOR_EACH_FIELD(INSTANTIATE);

}  // namespace listdec
