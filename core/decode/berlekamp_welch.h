// Unique decoding of Reed-Solomon codes, with erasures.
#ifndef LISTDEC_CORE_DECODE_BERLEKAMP_WELCH_H_
#define LISTDEC_CORE_DECODE_BERLEKAMP_WELCH_H_

#include <memory>

#include "core/decode/grs.h"
#include "core/decode/observation.h"

namespace listdec {

// The code must outlive the decoder.
template <Field F>
std::unique_ptr<const Decoder<F>> MakeBerlekampWelch(const Grs<F>& code);

}  // namespace listdec

#endif  // LISTDEC_CORE_DECODE_BERLEKAMP_WELCH_H_
