#include "client/cli/load/run.h"

#include <algorithm>
#include <condition_variable>
#include <mutex>
#include <system_error>
#include <thread>

#include "absl/strings/str_cat.h"

namespace listdec::cli {
namespace {

constexpr auto kObserveEvery = std::chrono::milliseconds(200);

class LoadRun {
 public:
  explicit LoadRun(const Pace& pace) : pace_(pace) {}

  absl::StatusOr<Tally> Run(const std::vector<Caller>& callers, const Observer& observer) {
    std::vector<std::jthread> threads;
    // Held until all the threads exist, so that starting them is not measured.
    std::unique_lock lock(mutex_);
    try {
      for (const Caller& caller : callers) threads.emplace_back([&] { Work(caller); });
    } catch (const std::system_error& error) {
      stopped_at_ = Clock::now();
      return absl::ResourceExhaustedError(absl::StrCat("--concurrency is ", callers.size(),
                                                       ", but only ", threads.size(),
                                                       " threads would start: ", error.what()));
    }
    working_ = threads.size();
    schedule_.emplace(pace_, Clock::now());
    while (!finished_.wait_for(lock, kObserveEvery, [&] { return working_ == 0; })) {
      Tally snapshot = tally_;
      snapshot.seconds = Elapsed();
      // A slow terminal must not hold up the callers.
      lock.unlock();
      const bool go_on = observer(snapshot);
      lock.lock();
      if (!go_on && !stopped_at_) {
        stopped_at_ = Clock::now();
        stopping_.notify_all();
      }
    }
    if (pace_.rate) {
      const uint64_t due = schedule_->Due(stopped_at_.value_or(Clock::now()));
      tally_.unsent_calls = due - std::min(due, tally_.calls);
      // The last call owns the interval after it, however soon it was answered.
      tally_.seconds = std::max(tally_.seconds, static_cast<double>(tally_.calls) / *pace_.rate);
    }
    return tally_;
  }

 private:
  void Work(const Caller& caller) {
    std::unique_lock lock(mutex_);
    while (!stopped_at_) {
      const Clock::time_point now = Clock::now();
      const std::optional<Slot> slot = schedule_->Next(now);
      if (!slot) break;
      if (slot->start > now &&
          stopping_.wait_until(lock, slot->start, [&] { return stopped_at_.has_value(); })) {
        break;
      }
      lock.unlock();
      const Outcomes outcomes = caller();
      const Clock::duration latency = Clock::now() - slot->start;
      lock.lock();
      Record(outcomes, latency, slot->measured);
    }
    if (--working_ == 0) finished_.notify_one();
  }

  void Record(const Outcomes& outcomes, Clock::duration latency, bool measured) {
    if (outcomes.wrong > 0) tally_.words.AddWrong(outcomes.first_fault, outcomes.wrong);
    if (!measured) return;
    ++tally_.calls;
    tally_.seconds = Elapsed();
    tally_.words.right += outcomes.right;
    for (const auto& [code, failures] : outcomes.failed) {
      tally_.words.AddFailed(absl::Status(code, failures.first_message), failures.count);
    }
    if (outcomes.right + outcomes.wrong > 0) tally_.latency.Add(latency);
  }

  double Elapsed() const {
    return std::chrono::duration<double>(Clock::now() - schedule_->measure_from()).count();
  }

  const Pace pace_;
  std::mutex mutex_;
  std::condition_variable stopping_;
  std::condition_variable finished_;
  std::optional<Schedule> schedule_;
  std::optional<Clock::time_point> stopped_at_;
  size_t working_ = 0;
  Tally tally_;
};

}  // namespace

absl::StatusOr<Tally> RunLoad(const Pace& pace, const std::vector<Caller>& callers,
                              const Observer& observer) {
  return LoadRun(pace).Run(callers, observer);
}

}  // namespace listdec::cli
