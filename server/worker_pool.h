// Threads for the work that must not run on gRPC's own.
#ifndef LISTDEC_SERVER_WORKER_POOL_H_
#define LISTDEC_SERVER_WORKER_POOL_H_

#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace listdec::server {

// Thread-safe. Tasks start in the order given.
class WorkerPool {
 public:
  // 0 workers: one for each processor that this process may use.
  explicit WorkerPool(int workers);
  // Runs the tasks that are still queued.
  ~WorkerPool();

  void Submit(std::function<void()> task);

 private:
  void Work();

  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<std::function<void()>> queue_;
  bool stopping_ = false;
  std::vector<std::thread> threads_;
};

}  // namespace listdec::server

#endif  // LISTDEC_SERVER_WORKER_POOL_H_
