// What the forms of Reed-Solomon codes share.
#ifndef LISTDEC_CORE_CODES_GRS_FAMILY_H_
#define LISTDEC_CORE_CODES_GRS_FAMILY_H_

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "common/status_macros.h"
#include "core/codes/family.h"
#include "core/codes/spec_checks.h"
#include "core/decode/decoders.h"
#include "core/field/wire.h"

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
                 .encode_nanos = costs.pass_nanos,
                 .has_bit_checks = field.characteristic == 2 && dimension < length};
}

// The syndromes of each bit of a word, in characteristic 2.
template <Field F>
BitColumns GrsBitChecks(const Grs<F>& code, const Family<F>& family) {
  const F& field = code.field();
  const size_t bits = field.info().degree;
  Vector<F> units(bits);
  for (size_t b = 0; b < bits; ++b)
    units[b] = static_cast<Element<F>>(uint64_t{1} << (bits - 1 - b));
  family.FromApiBasis(units);
  Vector<F> syndromes(code.length() - code.dimension());
  const size_t bytes = syndromes.size() * sizeof(Element<F>);
  BitColumns checks(code.length() * bits, 8 * bytes);
  for (size_t i = 0; i < code.length(); ++i) {
    const Vector<F> powers = Powers(field, code.points().points()[i], syndromes.size());
    for (size_t b = 0; b < bits; ++b) {
      field.kernels().Scale(syndromes.data(), powers.data(),
                            field.Multiply(units[b], code.checks()[i]), powers.size());
      std::memcpy(checks[i * bits + b], syndromes.data(), bytes);
    }
    PollBudget();
  }
  return checks;
}

// For a spec that has points and multipliers.
template <class Spec>
absl::StatusOr<Outline> EvaluationOutline(const FieldInfo& field, const Spec& spec) {
  RETURN_IF_ERROR(CheckPointCount(field, spec.points, spec.length));
  if (!spec.multipliers.empty()) {
    RETURN_IF_ERROR(
        CheckCount(field, "multipliers", spec.multipliers.size(), spec.length, "one per position"));
  }
  return GrsOutline(field, spec.length, spec.dimension, IsGeometric(spec.points));
}

template <Field F, class Spec>
absl::StatusOr<Grs<F>> MakeEvaluationCode(const F& field, const Spec& spec) {
  ASSIGN_OR_RETURN(Vector<F> points, MakePoints(field, spec.points, spec.length));
  ASSIGN_OR_RETURN(Vector<F> multipliers, FromWire(field, "multipliers", spec.multipliers));
  if (const auto zero = std::ranges::find(multipliers, Element<F>{}); zero != multipliers.end()) {
    return absl::InvalidArgumentError(absl::StrCat("multipliers has 0 for position ",
                                                   zero - multipliers.begin(),
                                                   ", but each must be nonzero"));
  }
  return Grs<F>(field, PointSet<F>::Make(field, std::move(points)), spec.dimension,
                std::move(multipliers), std::nullopt);
}

}  // namespace listdec

#endif  // LISTDEC_CORE_CODES_GRS_FAMILY_H_
