// What the calls of a load test came to.
#ifndef LISTDEC_CLIENT_CLI_LOAD_TALLY_H_
#define LISTDEC_CLIENT_CLI_LOAD_TALLY_H_

#include <cstdint>
#include <map>
#include <string>

#include "absl/status/status.h"
#include "client/cli/load/histogram.h"

namespace listdec::cli {

// Counts of words; a health check counts as one.
struct Outcomes {
  struct Failures {
    uint64_t count = 0;
    std::string first_message;
  };

  void AddFailed(const absl::Status& status, uint64_t words) {
    Failures& failures = failed[status.code()];
    if (failures.count == 0) failures.first_message = std::string(status.message());
    failures.count += words;
  }

  void AddWrong(const std::string& fault, uint64_t words) {
    if (wrong == 0) first_fault = fault;
    wrong += words;
  }

  uint64_t FailedCount() const {
    uint64_t count = 0;
    for (const auto& [code, failures] : failed) count += failures.count;
    return count;
  }

  uint64_t right = 0;
  // Answered with OK, but not with what was sent.
  uint64_t wrong = 0;
  std::string first_fault;
  std::map<absl::StatusCode, Failures> failed;
};

struct Tally {
  uint64_t calls = 0;
  // Scheduled at a fixed rate, but no caller came free before the end.
  uint64_t unsent_calls = 0;
  double seconds = 0;
  // Only its wrong answers include the warm-up.
  Outcomes words;
  // Of the calls that had a word answered: quick refusals would flatter a full server.
  Histogram latency;
};

}  // namespace listdec::cli

#endif  // LISTDEC_CLIENT_CLI_LOAD_TALLY_H_
