// From a request's values to an Observation, with every check that they need.
#ifndef LISTDEC_CORE_CODES_READ_INPUT_H_
#define LISTDEC_CORE_CODES_READ_INPUT_H_

#include "absl/status/statusor.h"
#include "core/decode/observation.h"
#include "listdec/code.h"

namespace listdec {

// `name` is the request's field.
absl::Status CheckListSizes(const char* name, std::span<const std::span<const uint64_t>> lists,
                            const CodeInfo& code, const Limits& limits);

// Repeated erasures and repeated symbols count once. Values at erased positions are ignored.
template <Field F>
absl::StatusOr<Observation<F>> ReadInput(const F& field, const CodeInfo& code, const Limits& limits,
                                         const Received& received);

template <Field F>
absl::StatusOr<SideValues<F>> ReadSideInformation(const F& field, const CodeInfo& code,
                                                  const SideInformation& side);

}  // namespace listdec

#endif  // LISTDEC_CORE_CODES_READ_INPUT_H_
