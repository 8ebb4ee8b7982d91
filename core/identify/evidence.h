// How well words fit a set of roots, beside how well random ones would.
//
// A word with e errors is one of C(n, e) (q - 1)^e, and a random word has its syndromes with a
// chance of that over q^r. Each word gives a ratio whose mean for a random word is at most 1, so by
// Markov's inequality their product passes x with a chance of at most 1 / x.
#ifndef LISTDEC_CORE_IDENTIFY_EVIDENCE_H_
#define LISTDEC_CORE_IDENTIFY_EVIDENCE_H_

#include <optional>
#include <vector>

#include "core/identify/recurrence.h"

namespace listdec::identify {

// A word as a polynomial, lowest degree first. An erased symbol is zero.
struct Sample {
  Symbols coefficients;
  std::vector<uint32_t> erasures;
};

// The roots Exp(step (first + i)) for i < count.
struct Roots {
  uint32_t step;
  uint32_t first;
  uint32_t count;
};

struct Evidence {
  // Adds one word. `checks` counts symbols of an alphabet of `symbols`, after the erasures.
  void Add(std::optional<uint32_t> word_errors, size_t length, double checks, double symbols);

  // The logarithm of the product.
  double nats = 0;
  std::vector<std::optional<uint32_t>> errors = {};
};

// Empty unless at most `most` errors in the word explain the syndromes, and leave more than zeros.
std::optional<uint32_t> CountErrors(const LogField& field, const Sample& word, uint32_t step,
                                    Symbols syndromes, size_t most);

Evidence Weigh(const LogField& field, std::span<const Sample> words, const Roots& roots);

// What the search found. It holds for the samples as they were given to it.
struct Finding {
  uint32_t size;
  uint32_t modulus;
  bool is_dual;
  Roots roots;
  // The lowest coefficients, this many, belong above the highest.
  uint32_t rotation;
  Evidence evidence;
};

}  // namespace listdec::identify

#endif  // LISTDEC_CORE_IDENTIFY_EVIDENCE_H_
