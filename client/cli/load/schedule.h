// Decides when each call of a load test starts, and when the test ends.
#ifndef LISTDEC_CLIENT_CLI_LOAD_SCHEDULE_H_
#define LISTDEC_CLIENT_CLI_LOAD_SCHEDULE_H_

#include <chrono>
#include <cstdint>
#include <optional>

namespace listdec::cli {

using Clock = std::chrono::steady_clock;

struct Pace {
  // Calls a second. Nothing: a closed loop.
  std::optional<double> rate = {};
  // Whichever comes first ends the test. Neither counts the warm-up.
  std::optional<std::chrono::nanoseconds> duration = {};
  std::optional<uint64_t> total = {};
  std::chrono::nanoseconds warm_up = {};
};

struct Slot {
  // Latency counts from here. At a fixed rate it is the scheduled time, even when that has passed,
  // so that a stall shows in every call that it delays.
  Clock::time_point start;
  // False during the warm-up.
  bool measured;
};

// It reads no clock, and is not thread-safe.
class Schedule {
 public:
  Schedule(const Pace& pace, Clock::time_point begin);

  // The next call for a caller that is free at `now`; nothing when the test is over.
  std::optional<Slot> Next(Clock::time_point now);

  // The measured calls that a fixed rate had scheduled before `now`.
  uint64_t Due(Clock::time_point now) const;

  Clock::time_point measure_from() const { return measure_from_; }

 private:
  Pace pace_;
  Clock::time_point begin_;
  Clock::time_point measure_from_;
  Clock::time_point end_;
  uint64_t warm_up_calls_ = 0;
  uint64_t measured_calls_ = 0;
};

}  // namespace listdec::cli

#endif  // LISTDEC_CLIENT_CLI_LOAD_SCHEDULE_H_
