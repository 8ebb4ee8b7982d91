// Decoders of interleaved Reed-Solomon codes (Kopparty, "Interpolation Decoding", section 5).
#ifndef LISTDEC_CORE_DECODE_INTERLEAVED_H_
#define LISTDEC_CORE_DECODE_INTERLEAVED_H_

#include "core/decode/grs.h"

namespace listdec {

// The rows' polynomials come one after another.
template <Field F>
Vector<F> InterleavedCodeword(const Grs<F>& row_code, View<F> polynomials);

// `row_code` encodes each of the `rows`, and must outlive the decoders.
template <Field F>
Decoders<F> MakeInterleavedDecoders(const Grs<F>& row_code, size_t rows);

}  // namespace listdec

#endif  // LISTDEC_CORE_DECODE_INTERLEAVED_H_
