// Work that says what each step will cost before taking it, so that the scheduler can refuse it or
// move it to another thread.
#ifndef LISTDEC_SERVER_ADMISSION_WORK_H_
#define LISTDEC_SERVER_ADMISSION_WORK_H_

#include <functional>
#include <optional>
#include <string>
#include <utility>

#include "absl/status/statusor.h"
#include "common/error_details.h"
#include "listdec/budget.h"

namespace listdec::server {

// The predicted cost of one step.
struct Demand {
  double seconds = 0;
  // Freed when the step ends.
  double scratch_bytes = 0;
  // Held until the work ends.
  double kept_bytes = 0;
};

// A step this short costs about as much as handing it to another thread, or refusing its call, so
// it runs on the thread that received the request.
inline constexpr double kInlineSeconds = 1e-4;

// `seconds` is how long to wait before a retry. Where nothing predicts that, it is a few short
// calls.
inline absl::Status ServerFull(const std::string& reason, double seconds = 0.1) {
  return WithDetail(absl::ResourceExhaustedError("the server is full: " + reason +
                                                 "; retry later or on another replica"),
                    kRetrySecondsDetail, seconds);
}

// The demand of the next step, kDone, or the error that ends the work.
using Next = absl::StatusOr<std::optional<Demand>>;
inline constexpr std::nullopt_t kDone = std::nullopt;

// Steps run one at a time, on any thread. The first takes time linear in the request.
class Work {
 public:
  virtual ~Work() = default;

  virtual Next Step(const Budget& budget) = 0;
};

// One step of a known cost.
class SimpleWork final : public Work {
 public:
  SimpleWork(const Demand& demand, std::function<absl::Status(const Budget&)> run)
      : demand_(demand), run_(std::move(run)) {}

  Next Step(const Budget& budget) override {
    if (demand_.has_value()) return std::exchange(demand_, std::nullopt);
    if (absl::Status status = run_(budget); !status.ok()) return status;
    return kDone;
  }

 private:
  std::optional<Demand> demand_;
  std::function<absl::Status(const Budget&)> run_;
};

}  // namespace listdec::server

#endif  // LISTDEC_SERVER_ADMISSION_WORK_H_
