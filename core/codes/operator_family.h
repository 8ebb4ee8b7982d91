// What folded and multiplicity codes share: their decoders, side information and subcodes.
#ifndef LISTDEC_CORE_CODES_OPERATOR_FAMILY_H_
#define LISTDEC_CORE_CODES_OPERATOR_FAMILY_H_

#include <memory>
#include <optional>
#include <string>

#include "absl/status/statusor.h"
#include "core/codes/family.h"
#include "core/decode/curve_code.h"
#include "core/poly/point_set.h"

namespace listdec {

// More variables would gain under 1% of the length, at the cube of their cost.
inline constexpr size_t kMaxOperators = 128;

// Checks the dimension and the subcode, given a valid length and width.
absl::StatusOr<Outline> OperatorOutline(const std::string& name, const FieldInfo& field,
                                        uint32_t length, uint32_t width, uint32_t dimension,
                                        const std::optional<SubspaceEvasiveSpec>& evasive,
                                        const PointSetCosts& costs);

// `nonlinear` is the name of the code's multivariate decoder.
template <Field F>
std::unique_ptr<const Family<F>> MakeOperatorFamily(
    std::unique_ptr<const OperatorCode<F>> code, Algorithm nonlinear,
    const std::optional<SubspaceEvasiveSpec>& evasive);

}  // namespace listdec

#endif  // LISTDEC_CORE_CODES_OPERATOR_FAMILY_H_
