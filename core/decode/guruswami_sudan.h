// List decoding and list recovery of Reed-Solomon codes up to the Johnson radius (Kopparty,
// "Interpolation Decoding", sections 3 and 4).
#ifndef LISTDEC_CORE_DECODE_GURUSWAMI_SUDAN_H_
#define LISTDEC_CORE_DECODE_GURUSWAMI_SUDAN_H_

#include <memory>

#include "core/decode/grs.h"
#include "core/decode/observation.h"

namespace listdec {

// `algorithm` is kGuruswamiSudan, or kSudan for multiplicity 1 only. The code must outlive the
// decoder.
template <Field F>
std::unique_ptr<const Decoder<F>> MakeGuruswamiSudan(const Grs<F>& code, Algorithm algorithm);

}  // namespace listdec

#endif  // LISTDEC_CORE_DECODE_GURUSWAMI_SUDAN_H_
