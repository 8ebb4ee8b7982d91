#include "core/decode/key_equation.h"

#include <algorithm>

#include "core/poly/arithmetic.h"
#include "core/poly/fraction.h"
#include "core/poly/product.h"

namespace listdec {

template <Field F>
KeyEquation<F>::KeyEquation(const Grs<F>& code, Vector<F> word, std::span<const uint32_t> erasures)
    : code_(code),
      word_(std::move(word)),
      all_syndromes_(code.Syndromes(word_)),
      erasures_(erasures.begin(), erasures.end()) {
  if (erasures.empty()) return;
  Vector<F> points;
  points.reserve(erasures.size());
  for (const uint32_t i : erasures) points.push_back(code.points().points()[i]);
  erasure_locator_ = Vanishing(code.field(), points);
  const size_t length = all_syndromes_.size();
  syndromes_ = Multiply(code.field(), erasure_locator_, all_syndromes_,
                        TailWindow(length, length - erasures.size()));
}

template <Field F>
Basis<F> KeyEquation<F>::BasicSolutions(int64_t max_errors) const {
  return CommonLocators<F>(code_.field(), {this, 1}, max_errors);
}

template <Field F>
std::optional<Poly<F>> KeyEquation<F>::ShortestLocator(int64_t max_errors) const {
  if (std::ranges::all_of(syndromes(), IsZero<Element<F>>)) return Poly<F>{Element<F>{1}};
  Basis<F> basis = CommonLocators<F>(code_.field(), {this, 1}, max_errors, 1);
  if (basis.degrees.empty() || basis.first_is_tied ||
      std::ssize(basis.vectors.at(0, 0)) <= basis.degrees[0])
    return std::nullopt;
  return std::move(basis.vectors.at(0, 0));
}

template <Field F>
std::optional<Vector<F>> KeyEquation<F>::Correct(View<F> locator) const {
  const F& field = code_.field();
  const Poly<F> both =
      erasure_locator_.empty() ? Poly<F>() : Multiply(field, locator, erasure_locator_);
  if (!both.empty()) locator = both;
  const size_t degree = locator.size() - 1;
  Vector<F> codeword = word_;
  if (degree > 0) {
    std::vector<uint32_t> places = erasures_;
    // With erasures alone, the roots are known.
    if (degree > places.size()) {
      const Vector<F> values = code_.points().Evaluate(locator);
      places.resize(degree);
      if (field.kernels().FindZeros(places.data(), values.data(), values.size()) < degree)
        return std::nullopt;
    }
    // Forney's formula: the residue of the fraction at a root of its denominator.
    const Vector<F> numerators = code_.points().Evaluate(
        Multiply(field, locator, all_syndromes_, {all_syndromes_.size(), degree}));
    const Vector<F> slopes = code_.points().Evaluate(Derivative(field, locator));
    Vector<F> divisors(degree);
    PollMeter meter;
    for (size_t t = 0; t < degree; ++t) {
      divisors[t] = field.Multiply(slopes[places[t]], code_.checks()[places[t]]);
      meter.Spend(1);
    }
    InvertAll(field, std::span(divisors));
    for (size_t t = 0; t < degree; ++t) {
      const uint32_t i = places[t];
      codeword[i] = field.Subtract(codeword[i], field.Multiply(numerators[i], divisors[t]));
      meter.Spend(1);
    }
  }
  return code_.MessageOfCodeword(std::move(codeword));
}

template <Field F>
Basis<F> CommonLocators(const F& field, std::span<const KeyEquation<F>> equations,
                        int64_t max_errors, size_t max_vectors) {
  // The unknowns are the locator and one remainder of lower degree per equation.
  PolyMatrix<F> series(1 + equations.size(), equations.size());
  for (size_t j = 0; j < equations.size(); ++j) {
    series.at(0, j) = equations[j].syndromes();
    series.at(1 + j, j) = {Element<F>{1}};
  }
  BasisOptions options = {std::vector<int64_t>(series.rows, 1), max_errors, max_vectors};
  options.shifts[0] = 0;
  return Approximate(field, series, equations[0].syndromes().size(), options);
}

#define INSTANTIATE(F)           \
  template class KeyEquation<F>; \
  template Basis<F> CommonLocators(const F&, std::span<const KeyEquation<F>>, int64_t, size_t)
LISTDEC_FOR_EACH_FIELD(INSTANTIATE);

}  // namespace listdec
