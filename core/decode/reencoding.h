// Guruswami and Sudan's interpolation without the conditions at k of the positions (Koetter, Ma and
// Vardy, "The re-encoding transformation in algebraic list-decoding of Reed-Solomon codes").
//
// Less the codeword that agrees with it there, the word is zero at the roots of some V.
// Multiplicity m at those points then says just that V^(m - j) divides the coefficient of Y^j. The
// quotients are the unknowns, and with Y = V Z the other points give conditions of the usual kind.
#ifndef LISTDEC_CORE_DECODE_REENCODING_H_
#define LISTDEC_CORE_DECODE_REENCODING_H_

#include <vector>

#include "core/decode/grs.h"

namespace listdec {

struct ReencodingShape {
  int64_t multiplicity;
  // The powers of Y, and the weighted degree.
  int64_t rows;
  int64_t max_degree;
};

// The candidates for f. At least k positions list exactly one symbol, and there are other symbols.
template <Field F>
std::vector<Poly<F>> ReencodedRoots(const Grs<F>& code, const Observation<F>& input,
                                    const ReencodingShape& shape);

// Apart from the engine's work on that many conditions, and finding the roots.
template <Field F>
double PredictReencodingNanos(const Grs<F>& code, const ReencodingShape& shape, double conditions);

}  // namespace listdec

#endif  // LISTDEC_CORE_DECODE_REENCODING_H_
