// Checks on the parts of a spec that several families share.
#ifndef LISTDEC_CORE_CODES_SPEC_CHECKS_H_
#define LISTDEC_CORE_CODES_SPEC_CHECKS_H_

#include <cstdint>

#include "absl/status/statusor.h"
#include "core/field/field.h"
#include "listdec/code_spec.h"

namespace listdec {

// Checks that the spec's field `name` is from 1 to `most`; `limit` says where that comes from.
absl::Status CheckRange(const char* name, uint64_t value, uint64_t most, const std::string& limit);

// That there are `length` points to be had.
absl::Status CheckPointCount(const FieldInfo& field, const PointsSpec& points, uint32_t length);

inline bool IsGeometric(const PointsSpec& points) {
  // The default bit-reversed points are a subgroup.
  return (points.powers_of != 0) != points.bit_reversed;
}

// After CheckPointCount.
template <Field F>
absl::StatusOr<Vector<F>> MakePoints(const F& field, const PointsSpec& points, uint32_t length);

// The first `count` powers of base^step, which must be distinct. `name` is the field that gave
// `base`.
template <Field F>
absl::StatusOr<Vector<F>> DistinctPowers(const F& field, const char* name, uint64_t base,
                                         uint64_t step, size_t count);

}  // namespace listdec

#endif  // LISTDEC_CORE_CODES_SPEC_CHECKS_H_
