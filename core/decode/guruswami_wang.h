// The linear-algebraic decoder of folded and derivative codes (Guruswami and Wang, "Optimal rate
// list decoding via derivative codes", sections 3 and 4.2).
#ifndef LISTDEC_CORE_DECODE_GURUSWAMI_WANG_H_
#define LISTDEC_CORE_DECODE_GURUSWAMI_WANG_H_

#include <memory>

#include "core/decode/curve_code.h"

namespace listdec {

// `algorithm` is kGuruswamiWang, or kBerlekampWelch for its case of one variable. The code must
// outlive the decoder.
template <Field F>
std::unique_ptr<const Decoder<F>> MakeGuruswamiWang(const OperatorCode<F>& code,
                                                    Algorithm algorithm);

}  // namespace listdec

#endif  // LISTDEC_CORE_DECODE_GURUSWAMI_WANG_H_
