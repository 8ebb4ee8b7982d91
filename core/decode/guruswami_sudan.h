// List decoding and list recovery up to the Johnson radius (Kopparty, "Interpolation Decoding",
// sections 3 and 4), for any code whose symbols give values or jets of one polynomial.
#ifndef LISTDEC_CORE_DECODE_GURUSWAMI_SUDAN_H_
#define LISTDEC_CORE_DECODE_GURUSWAMI_SUDAN_H_

#include <memory>

#include "core/decode/curve_code.h"

namespace listdec {

// `algorithm` is the name to go by; kSudan allows multiplicity 1 only. The code must outlive the
// decoder.
template <Field F>
std::unique_ptr<const Decoder<F>> MakeGuruswamiSudan(const CurveCode<F>& code, Algorithm algorithm);

}  // namespace listdec

#endif  // LISTDEC_CORE_DECODE_GURUSWAMI_SUDAN_H_
