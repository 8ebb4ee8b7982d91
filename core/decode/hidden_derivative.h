// Reed-Solomon decoding past the Johnson radius, in a characteristic above the dimension. It is the
// first-order case of the method of Brakensiek, Chen, Putterman, Zhang and Zheng, and of Dao,
// Kominers and Thaler.
//
// If f(u) = y, then f(u + T) = y + T f'(u + T) + T^2 Z for some series Z. So if
// Q(u + T, y + T Y1 + T^2 Z, Y1) vanishes modulo T^m for all Y1 and Z, then Q(X, f, f') has a zero
// of order m at u, although f'(u) was never received. With enough such zeros it is zero.
#ifndef LISTDEC_CORE_DECODE_HIDDEN_DERIVATIVE_H_
#define LISTDEC_CORE_DECODE_HIDDEN_DERIVATIVE_H_

#include <memory>

#include "core/decode/curve_code.h"

namespace listdec {

// The rank of one point's conditions, for a degree of at most `derivative_degree` in Y1.
int64_t HiddenDerivativeRank(int64_t multiplicity, int64_t derivative_degree);

// For a dimension from 2 to below the characteristic. The code must outlive it.
template <Field F>
std::unique_ptr<const Decoder<F>> MakeHiddenDerivative(const CurveCode<F>& code);

}  // namespace listdec

#endif  // LISTDEC_CORE_DECODE_HIDDEN_DERIVATIVE_H_
