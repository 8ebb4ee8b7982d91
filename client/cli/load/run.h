// Runs a load test: a thread for each caller, on one schedule and one tally.
#ifndef LISTDEC_CLIENT_CLI_LOAD_RUN_H_
#define LISTDEC_CLIENT_CLI_LOAD_RUN_H_

#include <functional>
#include <vector>

#include "absl/status/statusor.h"
#include "client/cli/load/schedule.h"
#include "client/cli/load/tally.h"

namespace listdec::cli {

// Makes one call and judges its answer.
using Caller = std::function<Outcomes()>;

// Sees the tally five times a second, whose `seconds` is negative in the warm-up. Returns false to
// end the test early.
using Observer = std::function<bool(const Tally&)>;

// Returns when the calls in flight at the end have finished.
absl::StatusOr<Tally> RunLoad(const Pace& pace, const std::vector<Caller>& callers,
                              const Observer& observer);

}  // namespace listdec::cli

#endif  // LISTDEC_CLIENT_CLI_LOAD_RUN_H_
