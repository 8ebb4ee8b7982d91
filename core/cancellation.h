// Stops long work from deep inside the algebra.
//
// Every loop that can run long polls, down to single transforms. Passing a budget in and a status
// out of each product would bury the mathematics, so the budget is per thread and a poll unwinds
// with an exception. Guarded() turns it into a status; none leaves the library.
#ifndef LISTDEC_CORE_CANCELLATION_H_
#define LISTDEC_CORE_CANCELLATION_H_

#include <new>
#include <type_traits>
#include <utility>

#include "absl/status/statusor.h"
#include "core/parallel.h"
#include "listdec/budget.h"

namespace listdec {

struct Abandoned {
  absl::Status status;
};

// Ends the work of the enclosing Guarded() with `status`.
[[noreturn]] void Abandon(absl::Status status);

template <class T>
T OrAbandon(absl::StatusOr<T> result) {
  if (!result.ok()) Abandon(std::move(result).status());
  return *std::move(result);
}

// That of the enclosing Guarded(), for work that calls another code's public methods.
const Budget& CurrentBudget();

// Abandons the work if its budget has run out. Costs a clock read, so call it about once per 10 us
// to 10 ms of work.
void PollBudget();

// Polls in proportion to the work done, for loops whose steps may be tiny or huge.
class PollMeter {
 public:
  void Spend(size_t element_operations) {
    spent_ += element_operations;
    if (spent_ >= kInterval) {
      spent_ = 0;
      PollBudget();
    }
  }

 private:
  // About 10 ms in the slowest field.
  static constexpr size_t kInterval = 1 << 15;
  size_t spent_ = 0;
};

class BudgetScope {
 public:
  explicit BudgetScope(const Budget& budget);
  BudgetScope(const BudgetScope&) = delete;
  BudgetScope& operator=(const BudgetScope&) = delete;
  ~BudgetScope();

 private:
  const Budget* outer_;
};

// Runs `work`, which returns a StatusOr, under `budget`.
template <class Work>
std::invoke_result_t<Work> Guarded(const Budget& budget, const Work& work) {
  try {
    const BudgetScope scope(budget);
    const TeamScope team(budget);
    PollBudget();
    return work();
  } catch (Abandoned& abandoned) {
    return std::move(abandoned.status);
  } catch (const std::bad_alloc&) {
    return absl::ResourceExhaustedError("the process ran out of memory");
  }
}

}  // namespace listdec

#endif  // LISTDEC_CORE_CANCELLATION_H_
