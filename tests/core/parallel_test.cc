#include "core/parallel.h"

#include <gtest/gtest.h>

#include <atomic>
#include <future>
#include <thread>

#include "core/cancellation.h"

namespace listdec {
namespace {

constexpr double kLong = 1e9;

TEST(Parallel, EveryStepRunsOnceAndAHelpersFailureReachesTheCaller) {
  const Budget budget(Budget::Clock::time_point::max(), 2);
  const absl::Status status = Guarded(budget, [] {
    std::vector<int> runs(1000);
    ParallelFor(runs.size(), kLong, [&](size_t i, size_t /*thread*/) {
      ParallelFor(2, kLong, [&](size_t /*inner*/, size_t /*thread*/) { ++runs[i]; });
    });
    EXPECT_EQ(runs, std::vector(1000, 2));
    std::atomic<bool> helped = false;
    ParallelFor(2, kLong, [&](size_t /*i*/, size_t thread) {
      if (thread == 0) return helped.wait(false);
      helped = true;
      helped.notify_all();
      Abandon(absl::DataLossError("from a helper"));
    });
    return absl::OkStatus();
  });
  EXPECT_EQ(status, absl::DataLossError("from a helper"));
}

TEST(Parallel, AFollowerSeesEachStepOfItsLeaderAndStopsWhenThatFails) {
  for (const uint32_t threads : {1, 2}) {
    for (const size_t failing : {600, 1000}) {
      std::vector<size_t> led(1000);
      size_t followed = 0;
      const Budget budget(Budget::Clock::time_point::max(), threads);
      const absl::Status status = Guarded(budget, [&] {
        Pipeline(
            led.size(), kLong,
            [&](size_t i) {
              if (i == failing) Abandon(absl::DataLossError("from the leader"));
              led[i] = i + 1;
            },
            [&](size_t i) { EXPECT_EQ(led[i], ++followed); });
        return absl::OkStatus();
      });
      EXPECT_EQ(status.ok(), failing == led.size());
      EXPECT_LE(followed, failing);
      EXPECT_EQ(followed == led.size(), status.ok());
    }
  }
}

TEST(Parallel, AHelperLeavesWhenAnotherCallStarts) {
  const Budget budget(Budget::Clock::time_point::max(), 2);
  const TeamScope first(budget);
  HireHelpers(kLong);
  EXPECT_EQ(ThreadsAtHand(), 2);
  std::promise<void> done;
  std::jthread other([&] {
    const TeamScope second(budget);
    done.get_future().wait();
  });
  while (ThreadsAtHand() > 1) std::this_thread::yield();
  HireHelpers(kLong);
  EXPECT_EQ(ThreadsAtHand(), 1);
  done.set_value();
  other.join();
  HireHelpers(kLong);
  EXPECT_EQ(ThreadsAtHand(), 2);
}

}  // namespace
}  // namespace listdec
