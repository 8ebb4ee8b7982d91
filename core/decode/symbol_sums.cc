// List recovery of a linear code by guessing positions that agree.
//
// The polynomial through one symbol at each guessed position is linear in those symbols. So each
// symbol is interpolated once, with zeros at the other positions, and a choice of symbols is a sum.
#include <cmath>
#include <set>

#include "core/decode/decoders.h"
#include "core/poly/arithmetic.h"
#include "core/solve/guess_groups.h"

namespace listdec {
namespace {

template <Field F>
class SymbolSums final : public Decoder<F> {
 public:
  SymbolSums(const OperatorCode<F>& code, CodeBits bits)
      : code_(code),
        bits_(bits),
        layout_(code.Layout(1)),
        guesses_(layout_.determining_positions()),
        length_(guesses_ * layout_.symbol_width()) {}

  Algorithm algorithm() const override { return Algorithm::kErasureSearch; }

  std::optional<Offer> Reach(const Shape& shape, int64_t radius) const override {
    if (shape.longest_list < 2) return std::nullopt;
    const FieldCosts& costs = code_.field().costs();
    const Cost part = PredictInterpolate(costs, {.rows = 2,
                                                 .conditions = Real(length_),
                                                 .points = Real(guesses_ * layout_.pieces),
                                                 .blocks_per_point = 1});
    const double parts = Real(guesses_ * shape.longest_list);
    // In a regular word, every sum may be a message that has to be encoded.
    const double sum_nanos = code_.pass_nanos() + 2 * Real(length_) * costs.scaled_add +
                             8 * Real(shape.symbols) + 8 * kAllocationNanos;
    const double each_set =
        parts * part.seconds + 1e-9 * std::pow(shape.longest_list, guesses_) * sum_nanos;
    return Offer{.radius = radius,
                 .cost = {Sets(shape, radius).Subsets() * each_set,
                          part.bytes + 2 * parts * Real(length_ * costs.element_bytes)},
                 .list_size = ChanceCandidates(bits_, shape, radius)};
  }

  std::vector<Vector<F>> Decode(const Observation<F>& input, const Offer& offer,
                                Attempt& attempt) const override {
    std::vector<size_t> positions;
    for (size_t i = 0; i < input.length; ++i) {
      if (input.count(i) > 0) positions.push_back(i);
    }
    std::set<Vector<F>> found;
    const auto consider = [&](Poly<F> f) {
      Trim(f);
      if (f.size() > code_.dimension()) return;
      f.resize(code_.dimension());
      if (found.contains(f) || input.Errors(code_.Codeword(f)) > offer.radius) return;
      attempt.limit.Keep(BytesOf(f));
      found.insert(std::move(f));
      attempt.limit.CheckCandidates(found.size());
    };
    Sets(input.shape(), offer.radius).ForEachSubset([&](const std::vector<size_t>& subset) {
      std::vector<size_t> guessed = subset;
      for (size_t& i : guessed) i = positions[i];
      ForEachSum({}, Parts(input, guessed), consider);
    });
    return {found.begin(), found.end()};
  }

 private:
  using Choices = std::vector<Poly<F>>;

  GuessGroups Sets(const Shape& shape, int64_t radius) const {
    return GuessGroups(shape.positions, shape.positions - radius, guesses_);
  }

  std::vector<Choices> Parts(const Observation<F>& input,
                             const std::vector<size_t>& guessed) const {
    Observation<F> one = input.Where([&](size_t position, size_t s) {
      return s == input.first(position) && std::ranges::binary_search(guessed, position);
    });
    // With this weight, the only equation within the degree is a multiple of Y - f.
    const Monomials rows(std::vector<int64_t>{length_ - 1}, 2);
    const WantedEquations wanted = {.multiplicity = layout_.orders[0], .max_degree = length_ - 1};
    const F& field = code_.field();
    std::vector<Choices> parts(guessed.size());
    for (size_t t = 0; t < guessed.size(); ++t) {
      std::ranges::fill(one.symbols, Element<F>{});
      for (size_t s = input.first(guessed[t]); s < input.first(guessed[t] + 1); ++s) {
        CopyTo(input.symbol(s), &one.symbols[t * input.width]);
        const PolyMatrix<F> q = InterpolatePieces(code_, one, rows, wanted).vectors;
        AddScaled(field, parts[t].emplace_back(), q.at(0, 0),
                  field.Negate(field.Inverse(q.at(0, 1)[0])));
      }
    }
    return parts;
  }

  void ForEachSum(Poly<F> sum, std::span<const Choices> rest,
                  absl::FunctionRef<void(Poly<F>)> visit) const {
    if (rest.empty()) return visit(std::move(sum));
    for (const Poly<F>& part : rest[0]) {
      PollBudget();
      Poly<F> next = sum;
      AddScaled(code_.field(), next, part, Element<F>{1});
      ForEachSum(std::move(next), rest.subspan(1), visit);
    }
  }

  const OperatorCode<F>& code_;
  CodeBits bits_;
  CurveLayout layout_;
  // The fewest positions that determine a codeword, and the elements in them.
  int64_t guesses_;
  int64_t length_;
};

}  // namespace

template <Field F>
std::unique_ptr<const Decoder<F>> MakeSymbolSums(const OperatorCode<F>& code, CodeBits bits) {
  return std::make_unique<SymbolSums<F>>(code, bits);
}

#define INSTANTIATE(F) \
  template std::unique_ptr<const Decoder<F>> MakeSymbolSums(const OperatorCode<F>&, CodeBits)
LISTDEC_FOR_EACH_FIELD(INSTANTIATE);

}  // namespace listdec
