#include "client/cli/load/schedule.h"

#include <algorithm>
#include <cmath>

namespace listdec::cli {
namespace {

Clock::duration Offset(uint64_t calls, double rate) {
  return std::chrono::round<Clock::duration>(
      std::chrono::duration<double>(static_cast<double>(calls) / rate));
}

}  // namespace

Schedule::Schedule(const Pace& pace, Clock::time_point begin)
    : pace_(pace),
      begin_(begin),
      measure_from_(begin + pace.warm_up),
      end_(pace.duration ? measure_from_ + *pace.duration : Clock::time_point::max()) {}

std::optional<Slot> Schedule::Next(Clock::time_point now) {
  // A backlog from the warm-up is dropped when the measuring starts.
  if (now < measure_from_) {
    const auto start = pace_.rate ? begin_ + Offset(warm_up_calls_, *pace_.rate) : now;
    if (start < measure_from_) {
      ++warm_up_calls_;
      return Slot{.start = start, .measured = false};
    }
  }
  const auto start = pace_.rate ? measure_from_ + Offset(measured_calls_, *pace_.rate) : now;
  if (std::max(start, now) >= end_ || measured_calls_ == pace_.total) return std::nullopt;
  ++measured_calls_;
  return Slot{.start = start, .measured = true};
}

uint64_t Schedule::Due(Clock::time_point now) const {
  if (!pace_.rate || now <= measure_from_) return 0;
  // Half a nanosecond less, so that rounding cannot count a call that falls on the very end.
  const double nanoseconds =
      std::chrono::duration<double, std::nano>(std::min(now, end_) - measure_from_).count() - 0.5;
  const auto due = static_cast<uint64_t>(std::ceil(nanoseconds * *pace_.rate / 1e9));
  return std::min(due, pace_.total.value_or(due));
}

}  // namespace listdec::cli
