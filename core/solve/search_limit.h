// Bounds a search whose length depends on the word, so that the planner cannot predict it.
#ifndef LISTDEC_CORE_SOLVE_SEARCH_LIMIT_H_
#define LISTDEC_CORE_SOLVE_SEARCH_LIMIT_H_

#include <cstddef>
#include <cstdint>
#include <limits>

#include "core/cancellation.h"

namespace listdec {

// Thrown by SearchLimit. The code answers OUT_OF_RANGE: part of a list is never returned.
struct SearchTooLong {
  bool too_many_candidates;
};

// Counts predicted time, never a clock's, so a request always ends the same way.
class SearchLimit {
 public:
  SearchLimit(double seconds, size_t candidates)
      : nanos_left_(1e9 * seconds), candidates_(candidates) {}

  static SearchLimit None() { return {std::numeric_limits<double>::infinity(), SIZE_MAX}; }

  // Fails at once if this much is sure to be spent.
  void Expect(double nanos) const {
    if (nanos > nanos_left_) throw SearchTooLong{false};
  }
  void Spend(double nanos) {
    Expect(nanos);
    nanos_left_ -= nanos;
    meter_.Spend(static_cast<size_t>(nanos));
  }
  // Each of them is known to be a codeword within the radius.
  void CheckCandidates(size_t count) const {
    if (count > candidates_) throw SearchTooLong{true};
  }

 private:
  double nanos_left_;
  size_t candidates_;
  PollMeter meter_;
};

}  // namespace listdec

#endif  // LISTDEC_CORE_SOLVE_SEARCH_LIMIT_H_
