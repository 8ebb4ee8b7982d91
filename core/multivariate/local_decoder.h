// Runs a local search: asks for the symbols on its slices, and decodes them.
#ifndef LISTDEC_CORE_MULTIVARIATE_LOCAL_DECODER_H_
#define LISTDEC_CORE_MULTIVARIATE_LOCAL_DECODER_H_

#include <memory>

#include "absl/status/statusor.h"
#include "core/multivariate/slice.h"
#include "listdec/local.h"

namespace listdec {

// The context must outlive the result.
absl::StatusOr<std::unique_ptr<LocalDecoder>> StartLocalDecoder(const LocalContext& context,
                                                                const LocalQuestion& question);

Cost PredictLocalStart(const LocalContext& context);

}  // namespace listdec

#endif  // LISTDEC_CORE_MULTIVARIATE_LOCAL_DECODER_H_
