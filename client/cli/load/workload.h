// The damaged words of a load test, made beforehand so that a call costs the client little.
#ifndef LISTDEC_CLIENT_CLI_LOAD_WORKLOAD_H_
#define LISTDEC_CLIENT_CLI_LOAD_WORKLOAD_H_

#include <cstdint>
#include <random>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "client/cli/load/settings.h"
#include "client/cli/load/tally.h"
#include "listdec/v1/listdec.pb.h"

namespace listdec::cli {

class Service;

// What the answer to one word must hold.
struct Sent {
  // One of the two is empty.
  std::vector<uint64_t> message;
  std::string packed_message;
  std::vector<uint32_t> error_positions;
};

struct PreparedCall {
  // Each counts the words of an answer as right, wrong or failed.
  void Check(const v1::ListDecodeResponse& response, size_t index, Outcomes& outcomes) const;
  void Check(const v1::BatchListDecodeResponse& response, Outcomes& outcomes) const;

  // The entry of the mix, for messages.
  std::string label;
  // In unary mode, its one request stands alone.
  v1::BatchListDecodeRequest batch;
  std::vector<Sent> sent;
};

// Immutable, and so thread-safe.
class Workload {
 public:
  // Has `service` encode random messages.
  static absl::StatusOr<Workload> Prepare(const Service& service, const LoadSettings& settings);

  // A call from an entry of the mix that is drawn by weight. The mix must not be empty.
  const PreparedCall& Draw(std::minstd_rand& engine) const;

 private:
  // For each entry of the mix: its calls, and the sum of the weights up to it.
  std::vector<std::vector<PreparedCall>> calls_;
  std::vector<uint32_t> weight_sums_;
};

}  // namespace listdec::cli

#endif  // LISTDEC_CLIENT_CLI_LOAD_WORKLOAD_H_
