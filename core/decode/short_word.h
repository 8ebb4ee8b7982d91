// Unique decoding of a short word of bytes without erasures, as in barcodes and radio frames.
//
// The general steps of key_equation.h spend most of such a word's microseconds on allocating, and
// on fetching their code into a cold cache. This does the same work on the stack.
#ifndef LISTDEC_CORE_DECODE_SHORT_WORD_H_
#define LISTDEC_CORE_DECODE_SHORT_WORD_H_

#include <optional>

#include "core/aligned_buffer.h"
#include "core/decode/grs.h"

namespace listdec {

template <Field F>
class ShortWordDecoder {
 public:
  // They bound the stack, and the tables to 25 KiB.
  static constexpr size_t kMaxLength = 256;
  static constexpr size_t kMaxSyndromes = 64;

  static bool Suits(const Grs<F>& code) {
    return code.length() <= kMaxLength && code.length() - code.dimension() <= kMaxSyndromes;
  }

  // The code must outlive it.
  explicit ShortWordDecoder(const Grs<F>& code);

  // The message, if a codeword is within `max_errors`, which is at most half the syndromes.
  std::optional<Vector<F>> Decode(View<F> word, size_t max_errors) const;

 private:
  const Grs<F>& code_;
  size_t syndromes_;
  // Row i has position i's share of each power sum.
  Vector<F> shares_;
  // Row j has the j-th powers of the points.
  AlignedBuffer<Element<F>> powers_;
};

}  // namespace listdec

#endif  // LISTDEC_CORE_DECODE_SHORT_WORD_H_
