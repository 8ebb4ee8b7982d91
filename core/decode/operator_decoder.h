// Nonlinear decoding of folded codes (Guruswami and Rudra, "List decoding of folded Reed-Solomon
// codes", sections 3.4 to 3.6) and of multiplicity codes (Kopparty, "List-decoding multiplicity
// codes", section 4).
#ifndef LISTDEC_CORE_DECODE_OPERATOR_DECODER_H_
#define LISTDEC_CORE_DECODE_OPERATOR_DECODER_H_

#include <memory>

#include "core/decode/curve_code.h"

namespace listdec {

// For two or more variables; one variable is Guruswami and Sudan's decoder. `algorithm` is
// kGuruswamiRudra or kKopparty. The code must outlive the decoder.
template <Field F>
std::unique_ptr<const Decoder<F>> MakeOperatorDecoder(const OperatorCode<F>& code,
                                                      Algorithm algorithm);

}  // namespace listdec

#endif  // LISTDEC_CORE_DECODE_OPERATOR_DECODER_H_
