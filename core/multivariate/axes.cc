// Write f as the sum of P[j] X^j, where X is the first variable and P[j] has degree d - j in the
// others. Along each line in X, decoding to degree j guesses one value of the top P[j], at the
// price of some damage. Those guesses are a word of fewer variables, and the inner and the outer
// distance multiply to at least the code's. So by Forney's generalised minimum distance argument,
// erasing the guesses above some price leaves a word that decodes to P[j]. Subtracting that leaves
// degree j - 1.
#include "core/multivariate/axes.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>

#include "core/decode/decoders.h"
#include "core/interpolate/basis.h"

namespace listdec {
namespace {

int64_t Distance(size_t q, size_t points, size_t degree) {
  return static_cast<int64_t>((q - degree) * (points / q));
}

// A wrong guess cost more than half the inner distance, and a missing one at least that much. This
// bounds the damage of the guesses with none erased by choice.
int64_t OuterDamage(int64_t damage, int64_t inner_distance) { return 2 * damage / inner_distance; }

template <Field F>
class AxisDecoder {
  using E = Element<F>;

 public:
  struct Word {
    Vector<F> values;
    std::vector<uint8_t> erased;
  };

  struct Found {
    // At every point.
    Vector<F> values;
    // The exponents have the last variable first.
    std::vector<std::pair<std::vector<uint32_t>, E>> terms = {};
  };

  AxisDecoder(const F& field, size_t q) : field_(field), q_(q), points_(q) {
    for (size_t a = 0; a < q; ++a) points_[a] = static_cast<E>(a);
  }

  std::optional<Found> Decode(Word word, size_t degree, int64_t damage) {
    if (word.values.size() == q_) return DecodeAsFound(word, degree);
    Found found = {Vector<F>(word.values.size())};
    std::vector<Guess> guesses(word.values.size() / q_);
    // Invariant: `word` is what remains without the terms above X^j, and has the same errors as
    // before.
    for (size_t j = degree + 1; j-- > 0;) {
      if (!GuessLines(word, j, damage, guesses)) return std::nullopt;
      std::optional<Found> top = DecodeGuesses(guesses, j, degree - j, damage);
      if (!top) return std::nullopt;
      Vector<F> powers(q_);
      for (size_t a = 0; a < q_; ++a) powers[a] = Power(field_, points_[a], j);
      for (size_t i = 0; i < guesses.size(); ++i) {
        const E value = top->values[i];
        E* const rest = &word.values[i * q_];
        E* const sum = &found.values[i * q_];
        field_.kernels().AddScaled(rest, rest, powers.data(), field_.Negate(value), q_);
        field_.kernels().AddScaled(sum, sum, powers.data(), value, q_);
        // A line whose guess was right keeps its polynomial, which is still the nearest.
        if (!guesses[i].f.empty()) guesses[i].f.resize(guesses[i].f[j] == value ? j : 0);
        meter_.Spend(q_);
      }
      for (auto& [exponents, coefficient] : top->terms) {
        exponents.push_back(j);
        found.terms.emplace_back(std::move(exponents), coefficient);
      }
    }
    return found;
  }

 private:
  struct Guess {
    // Empty if the line does not decode. Its price is then the inner distance.
    Poly<F> f;
    int64_t price = 0;
  };

  struct LineCode {
    LineCode(const F& field, const Vector<F>& points, size_t degree)
        : code(field, PointSet<F>::Make(field, points), degree + 1, {}, std::nullopt),
          decoder(MakeBerlekampWelch(code)) {}

    Grs<F> code;
    std::unique_ptr<const Decoder<F>> decoder;
  };

  const LineCode& CodeOf(size_t degree) {
    return codes_.try_emplace(degree, field_, points_, degree).first->second;
  }

  Guess DecodeLine(const Word& word, size_t line, size_t degree) {
    PollBudget();
    Observation<F> input = {.length = q_, .starts = {0}};
    input.symbols.reserve(q_);
    input.starts.reserve(q_ + 1);
    for (size_t i = line * q_; i < (line + 1) * q_; ++i) {
      if (word.erased[i] == 0) input.symbols.push_back(word.values[i]);
      input.starts.push_back(input.symbols.size());
    }
    const auto erasures = static_cast<int64_t>(q_ - input.symbols.size());
    Guess guess = {.f = {}, .price = Distance(q_, q_, degree)};
    if (erasures >= guess.price) return guess;
    Attempt attempt;
    const LineCode& code = CodeOf(degree);
    for (Poly<F>& f :
         code.decoder->Decode(input, {.radius = (guess.price - erasures - 1) / 2}, attempt)) {
      const Vector<F> values = code.code.Codeword(f);
      guess = {.f = std::move(f), .price = erasures};
      for (size_t a = 0; a < q_; ++a) {
        if (word.erased[line * q_ + a] == 0 && values[a] != word.values[line * q_ + a])
          guess.price += 2;
      }
    }
    return guess;
  }

  std::optional<Found> DecodeAsFound(const Word& word, size_t degree) {
    const Guess guess = DecodeLine(word, 0, degree);
    if (guess.f.empty()) return std::nullopt;
    Found found = {CodeOf(degree).code.Codeword(guess.f)};
    for (uint32_t j = 0; j <= degree; ++j) found.terms.push_back({{j}, guess.f[j]});
    return found;
  }

  // False if the prices alone pass the damage.
  bool GuessLines(const Word& word, size_t degree, int64_t damage, std::vector<Guess>& guesses) {
    for (size_t i = 0; i < guesses.size() && damage >= 0; ++i) {
      if (guesses[i].f.empty()) guesses[i] = DecodeLine(word, i, degree);
      damage -= guesses[i].price;
    }
    return damage >= 0;
  }

  std::optional<Found> DecodeGuesses(const std::vector<Guess>& guesses, size_t j, size_t degree,
                                     int64_t damage) {
    const int64_t inner = Distance(q_, q_, j);
    const int64_t outer = Distance(q_, guesses.size(), degree);
    const int64_t outer_damage = OuterDamage(damage, inner);
    std::set<int64_t, std::greater<>> thresholds = {inner};
    Word word;
    for (const Guess& guess : guesses) {
      word.values.push_back(guess.f.empty() ? E{} : guess.f[j]);
      if (outer_damage >= outer) thresholds.insert(guess.price);
    }
    for (const int64_t threshold : thresholds) {
      word.erased.clear();
      for (const Guess& guess : guesses) word.erased.push_back(guess.price >= threshold ? 1 : 0);
      std::optional<Found> found = Decode(word, degree, std::min(outer_damage, outer - 1));
      if (!found) continue;
      // The least damage that the lines would have if this were P[j]. Only the true one can be
      // within it.
      int64_t least = 0;
      for (size_t i = 0; i < guesses.size(); ++i) {
        least +=
            found->values[i] == word.values[i] ? guesses[i].price : 2 * inner - guesses[i].price;
      }
      if (least <= damage) return found;
    }
    return std::nullopt;
  }

  const F& field_;
  size_t q_;
  Vector<F> points_;
  std::map<size_t, LineCode> codes_;
  PollMeter meter_;
};

// The most lines that AxisDecoder::Decode decodes, where one pass over a line counts as a tenth.
double CountLines(size_t q, size_t points, size_t degree, int64_t damage) {
  if (points == q) return 1;
  const size_t lines = points / q;
  double count = Real(lines);
  for (size_t j = 0; j <= degree; ++j) {
    const int64_t inner = Distance(q, q, j);
    const int64_t outer = Distance(q, lines, degree - j);
    const int64_t outer_damage = OuterDamage(damage, inner);
    // Prices of one parity are the usual case, and the right threshold comes halfway.
    const double tries = outer_damage < outer ? 1 : 1 + Real(inner) / 4;
    count += Real(lines) / 10 + (j == degree ? 0 : Real(damage / inner)) +
             tries * CountLines(q, lines, degree - j, std::min(outer_damage, outer - 1));
  }
  return count;
}

}  // namespace

std::optional<Cost> PredictAxes(const FieldCosts& costs, const GridShape& shape, int64_t damage) {
  if (damage >= Distance(shape.q, shape.length, shape.degree())) return std::nullopt;
  const PointSetCosts points = PredictPointSet(costs, shape.q, false);
  const double line = PredictApproximate(costs, 2, 1, Real(shape.q)).seconds +
                      1e-9 * (5 * points.pass_nanos + 30 * kAllocationNanos);
  const auto degrees = Real(shape.degree() + 1);
  return Cost{
      .seconds = degrees * points.build.seconds +
                 line * CountLines(shape.q, shape.length, shape.degree(), damage),
      .bytes = degrees * points.build.bytes +
               Real(shape.length) * (Real(4 * costs.element_bytes) + 2 + 160 / Real(shape.q)) +
               Real(shape.monomials.size()) * (200 + 4 * Real(shape.variables()))};
}

template <Field F>
std::optional<Vector<F>> DecodeAlongAxes(const F& field, const GridShape& shape,
                                         const Observation<F>& input, int64_t damage) {
  typename AxisDecoder<F>::Word word = {Vector<F>(input.length),
                                        std::vector<uint8_t>(input.length, 1)};
  for (size_t i = 0; i < input.length; ++i) {
    if (input.count(i) != 1) continue;
    word.values[i] = input.symbol(input.first(i))[0];
    word.erased[i] = 0;
  }
  auto found = AxisDecoder<F>(field, shape.q).Decode(std::move(word), shape.degree(), damage);
  if (!found) return std::nullopt;
  Vector<F> coefficients(shape.monomials.size());
  for (auto& [exponents, coefficient] : found->terms) {
    std::ranges::reverse(exponents);
    coefficients[shape.monomials.IndexOf(exponents)] = coefficient;
  }
  return coefficients;
}

#define INSTANTIATE(F)                                                          \
  template std::optional<Vector<F>> DecodeAlongAxes(const F&, const GridShape&, \
                                                    const Observation<F>&, int64_t)
LISTDEC_FOR_EACH_FIELD(INSTANTIATE);

}  // namespace listdec
