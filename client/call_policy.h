// What a client does around each call: its deadline, its metadata and its retries.
#ifndef LISTDEC_CLIENT_CALL_POLICY_H_
#define LISTDEC_CLIENT_CALL_POLICY_H_

#include <chrono>
#include <optional>
#include <string>

#include "absl/status/statusor.h"
#include "listdec/client_options.h"

namespace listdec::client_internal {

// Deadline::max() stands for none.
using Deadline = std::chrono::steady_clock::time_point;

Deadline DeadlineAfter(std::optional<std::chrono::nanoseconds> timeout);

absl::Status CheckRequestId(const std::string& id);

// ClientOptions, checked and with the token read.
class CallPolicy {
 public:
  static absl::StatusOr<CallPolicy> Make(const ClientOptions& options);

  std::optional<std::chrono::nanoseconds> timeout() const { return timeout_; }
  const RetryOptions& retry() const { return retry_; }
  // The value of the `authorization` header; empty for none.
  const std::string& authorization() const { return authorization_; }

 private:
  std::optional<std::chrono::nanoseconds> timeout_;
  RetryOptions retry_;
  std::string authorization_;
};

// The retries of one call.
class Backoff {
 public:
  explicit Backoff(const RetryOptions& options)
      : retries_left_(options.max_retries),
        pause_(options.initial_backoff),
        max_pause_(options.max_backoff) {}

  // When to try again; nothing if the retries are used up or the pause would reach the deadline.
  std::optional<Deadline> Next(Deadline now, Deadline deadline);

 private:
  int retries_left_;
  std::chrono::nanoseconds pause_;
  std::chrono::nanoseconds max_pause_;
};

}  // namespace listdec::client_internal

#endif  // LISTDEC_CLIENT_CALL_POLICY_H_
