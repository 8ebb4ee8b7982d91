// Makes the calls of a load test, in each of its modes.
#ifndef LISTDEC_CLIENT_CLI_LOAD_CALLERS_H_
#define LISTDEC_CLIENT_CLI_LOAD_CALLERS_H_

#include <vector>

#include "absl/status/statusor.h"
#include "client/cli/load/run.h"
#include "client/cli/load/settings.h"

namespace listdec::cli {

class Service;

// One caller for each unit of concurrency, spread over the connections. They must not outlive
// `service`, which must have a timeout.
absl::StatusOr<std::vector<Caller>> MakeCallers(const Service& service,
                                                const LoadSettings& settings);

}  // namespace listdec::cli

#endif  // LISTDEC_CLIENT_CLI_LOAD_CALLERS_H_
