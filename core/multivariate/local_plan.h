// Checks a local question, and chooses its slices and how far to decode each.
#ifndef LISTDEC_CORE_MULTIVARIATE_LOCAL_PLAN_H_
#define LISTDEC_CORE_MULTIVARIATE_LOCAL_PLAN_H_

#include "absl/status/statusor.h"
#include "core/multivariate/slice.h"
#include "listdec/local.h"

namespace listdec {

struct LocalPlan {
  Slices slices;
  // The slices' code.
  const Code* code;
  uint32_t max_errors;
  // Whether a slice is decoded past half its distance.
  bool lists;
  // For a slice without erasures.
  int64_t radius = 0;
  Cost slice_cost = {};
};

absl::StatusOr<LocalPlan> PlanLocal(const LocalContext& context, const LocalQuestion& question);

}  // namespace listdec

#endif  // LISTDEC_CORE_MULTIVARIATE_LOCAL_PLAN_H_
