// The decoders of Parvaresh and Vardy, "Correcting errors beyond the Guruswami-Sudan radius in
// polynomial time". Both read the interpolated equation modulo the code's modulus, as one over an
// extension field, where the encoder's relations leave finitely many solutions.
#ifndef LISTDEC_CORE_DECODE_PARVARESH_VARDY_H_
#define LISTDEC_CORE_DECODE_PARVARESH_VARDY_H_

#include <memory>
#include <span>

#include "core/decode/curve_code.h"
#include "core/solve/extension.h"

namespace listdec {

// Sections 3 and 5: P[v] is f^exponents[v - 1]. The dimension is at least 2. The code and the
// modulus must outlive the decoder.
template <Field F>
std::unique_ptr<const Decoder<F>> MakeParvareshVardy(const CurveCode<F>& code,
                                                     const Poly<F>& modulus,
                                                     std::span<const uint64_t> exponents);

// Section 4: (P[0], P[1]) is a zero of `curve`, and the message is both. The curve too must outlive
// the decoder.
template <Field F>
std::unique_ptr<const Decoder<F>> MakeParvareshVardyOnCurve(
    const CurveCode<F>& code, const Poly<F>& modulus,
    const typename Extension<F>::Bivariate& curve);

}  // namespace listdec

#endif  // LISTDEC_CORE_DECODE_PARVARESH_VARDY_H_
