// What the evaluation and cyclic forms of Reed-Solomon codes share.
#ifndef LISTDEC_CORE_CODES_GRS_FAMILY_H_
#define LISTDEC_CORE_CODES_GRS_FAMILY_H_

#include "absl/strings/str_cat.h"
#include "core/codes/family.h"
#include "core/codes/spec_checks.h"
#include "core/decode/berlekamp_welch.h"
#include "core/decode/grs.h"
#include "core/decode/guruswami_sudan.h"
#include "core/status_macros.h"

namespace listdec {

inline absl::StatusOr<Outline> GrsOutline(const FieldInfo& field, uint32_t length,
                                          uint32_t dimension, bool geometric) {
  RETURN_IF_ERROR(CheckRange("dimension", dimension, length, "the length"));
  const PointSetCosts costs = PredictPointSet(CostsOf(field), length, geometric);
  return Outline{.name = absl::StrCat("RS(", length, ",", dimension, ")"),
                 .length = length,
                 .message_length = dimension,
                 .determining_positions = dimension,
                 .build = costs.build,
                 .encode_nanos = costs.pass_nanos};
}

template <Field F>
typename Family<F>::Decoders GrsDecoders(const Grs<F>& code) {
  typename Family<F>::Decoders decoders;
  decoders.push_back(MakeBerlekampWelch(code));
  decoders.push_back(MakeGuruswamiSudan(code, Algorithm::kSudan));
  decoders.push_back(MakeGuruswamiSudan(code, Algorithm::kGuruswamiSudan));
  return decoders;
}

}  // namespace listdec

#endif  // LISTDEC_CORE_CODES_GRS_FAMILY_H_
