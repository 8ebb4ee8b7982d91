// Works on several spans at once.
#ifndef LISTDEC_FORMATS_PROTECT_WORKERS_H_
#define LISTDEC_FORMATS_PROTECT_WORKERS_H_

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <mutex>
#include <thread>
#include <vector>

#include "absl/status/status.h"

namespace listdec::protect {

// Each thread makes one Worker. For each index below `count`, one calls Work, and then Finish, of
// which those of all the workers take turns in the order of the indices. Both return a status.
template <typename MakeWorker>
absl::Status InParallel(uint64_t count, const MakeWorker& make_worker) {
  // Each holds up to 17 MB.
  constexpr uint64_t kMaxThreads = 3;
  std::atomic<uint64_t> next = 0;
  std::mutex mutex;
  std::condition_variable changed;
  uint64_t finished = 0;
  absl::Status status;
  const auto run = [&] {
    auto worker = make_worker();
    for (uint64_t index = next++; index < count; index = next++) {
      const absl::Status worked = worker.Work(index);
      std::unique_lock lock(mutex);
      changed.wait(lock, [&] { return finished == index || !status.ok(); });
      if (status.ok()) status = worked.ok() ? worker.Finish(index) : worked;
      ++finished;
      changed.notify_all();
      if (!status.ok()) return;
    }
  };
  std::vector<std::jthread> helpers;
  while (helpers.size() + 1 <
         std::min<uint64_t>({count, kMaxThreads, std::thread::hardware_concurrency()}))
    helpers.emplace_back(run);
  run();
  helpers.clear();
  return status;
}

}  // namespace listdec::protect

#endif  // LISTDEC_FORMATS_PROTECT_WORKERS_H_
