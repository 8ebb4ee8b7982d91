// The input of soft decoding.
#ifndef LISTDEC_CORE_CODES_SOFT_INPUT_H_
#define LISTDEC_CORE_CODES_SOFT_INPUT_H_

#include <span>

#include "absl/status/statusor.h"
#include "core/decode/observation.h"
#include "listdec/code.h"

namespace listdec {

// Weighted symbols in field elements.
template <Field F>
struct SoftInput {
  static absl::StatusOr<SoftInput> Read(const F& field, const CodeInfo& code, const Limits& limits,
                                        std::span<const WeightedSymbols> positions);

  // What a decoder gets: the symbols with a positive level. There is one level per weight.
  Observation<F> WithLevels(std::span<const uint32_t> levels) const;

  // Sets the score and the error positions.
  void Judge(View<F> codeword, Candidate& candidate) const;

  Observation<F> symbols;
  // One per symbol.
  std::vector<double> weights = {};
};

}  // namespace listdec

#endif  // LISTDEC_CORE_CODES_SOFT_INPUT_H_
