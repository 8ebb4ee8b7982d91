// Lets one call use idle cores, as its Budget allows.
//
// Helpers are hired once a call has shown enough work, and spin between loops, since a wake-up
// takes longer than most loops. They leave as soon as other calls need the cores. Results never
// depend on whether there were any.
#ifndef LISTDEC_CORE_PARALLEL_H_
#define LISTDEC_CORE_PARALLEL_H_

#include <cstddef>

#include "absl/functional/function_ref.h"
#include "listdec/budget.h"

namespace listdec {

// Hires them now, if work of this size is worth it and cores are idle. ParallelFor does so too.
void HireHelpers(double nanos);

// The most threads that a loop would get here and now: 1 inside another loop.
size_t ThreadsAtHand();

// Calls step(i, thread) for each i below `count`, in any order. `thread` is below CurrentBudget()'s
// threads, and no two calls at once have the same. `nanos` predicts the whole loop.
void ParallelFor(size_t count, double nanos, absl::FunctionRef<void(size_t, size_t)> step);

// Calls lead(i) for each i below `count` in order, and likewise follow(i), each once lead(i) has
// returned. A helper, if there is one, follows while the leader goes on.
void Pipeline(size_t count, double nanos, absl::FunctionRef<void(size_t)> lead,
              absl::FunctionRef<void(size_t)> follow);

// Counts a call as computing, and holds its helpers. Nested ones do nothing.
class TeamScope {
 public:
  explicit TeamScope(const Budget& budget) {
    if (budget.threads() > 1) Open(budget);
  }
  TeamScope(const TeamScope&) = delete;
  TeamScope& operator=(const TeamScope&) = delete;
  ~TeamScope() {
    if (is_open_) Close();
  }

 private:
  void Open(const Budget& budget);
  static void Close();

  bool is_open_ = false;
};

}  // namespace listdec

#endif  // LISTDEC_CORE_PARALLEL_H_
