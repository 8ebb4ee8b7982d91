// The steps that decoders by syndromes share.
//
// With error values e[i], the syndromes are the tail S of length N of the sum of
// checks[i] e[i] / (X - point i). The denominator L of that fraction is the *locator*: it vanishes
// exactly at the points in error, and L S modulo X^N has lower degree than L.
#ifndef LISTDEC_CORE_DECODE_KEY_EQUATION_H_
#define LISTDEC_CORE_DECODE_KEY_EQUATION_H_

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/decode/grs.h"
#include "core/interpolate/basis.h"

namespace listdec {

template <Field F>
class KeyEquation {
 public:
  // `word` is zero at the erasures, of which there are at most n - k.
  KeyEquation(const Grs<F>& code, Vector<F> word, std::span<const uint32_t> erasures);

  // The syndromes of the errors alone: one fewer for each erasure.
  const Poly<F>& syndromes() const {
    return erasure_locator_.empty() ? all_syndromes_ : syndromes_;
  }

  // Every locator is a polynomial combination of two basic solutions, whose degrees add up to one
  // more than the syndromes. These are those of degree at most `max_errors`; column 0 has their
  // locators.
  Basis<F> BasicSolutions(int64_t max_errors) const;

  // The locator of least degree, if it is the only one and that degree is at most `max_errors`.
  std::optional<Poly<F>> ShortestLocator(int64_t max_errors) const;

  // The message after correcting the erasures and the roots of `locator`; nothing unless these are
  // as many as its degree, and distinct.
  std::optional<Vector<F>> Correct(View<F> locator) const;

 private:
  const Grs<F>& code_;
  Vector<F> word_;
  Poly<F> all_syndromes_;
  // All three are empty if nothing is erased.
  std::vector<uint32_t> erasures_;
  Poly<F> erasure_locator_;
  Poly<F> syndromes_;
};

// A reduced basis of the solutions to all the equations, up to the degree `max_errors`. Column 0
// has the locators.
template <Field F>
Basis<F> CommonLocators(const F& field, std::span<const KeyEquation<F>> equations,
                        int64_t max_errors, size_t max_vectors = SIZE_MAX);

}  // namespace listdec

#endif  // LISTDEC_CORE_DECODE_KEY_EQUATION_H_
