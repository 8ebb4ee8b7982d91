// Every decoder of a Reed-Solomon code.
#ifndef LISTDEC_CORE_DECODE_GRS_DECODERS_H_
#define LISTDEC_CORE_DECODE_GRS_DECODERS_H_

#include "core/decode/berlekamp_welch.h"
#include "core/decode/erasure_search.h"
#include "core/decode/grs.h"
#include "core/decode/guruswami_sudan.h"
#include "core/decode/hidden_derivative.h"
#include "core/decode/wu.h"

namespace listdec {

template <Field F>
Decoders<F> MakeGrsDecoders(const Grs<F>& code) {
  Decoders<F> decoders;
  decoders.push_back(MakeBerlekampWelch(code));
  decoders.push_back(MakeGuruswamiSudan(code, Algorithm::kSudan));
  decoders.push_back(MakeGuruswamiSudan(code, Algorithm::kGuruswamiSudan));
  decoders.push_back(MakeWu(code));
  decoders.push_back(MakeErasureSearch(code));
  if (code.dimension() > 1 && code.dimension() < code.field().info().characteristic) {
    decoders.push_back(MakeHiddenDerivative(code));
  }
  return decoders;
}

}  // namespace listdec

#endif  // LISTDEC_CORE_DECODE_GRS_DECODERS_H_
