#include "server/worker_pool.h"

#include <sched.h>

#include <algorithm>
#include <utility>

namespace listdec::server {
namespace {

int UsableProcessors() {
  cpu_set_t processors;
  if (sched_getaffinity(0, sizeof(processors), &processors) == 0) return CPU_COUNT(&processors);
  return std::max(static_cast<int>(std::thread::hardware_concurrency()), 1);
}

}  // namespace

WorkerPool::WorkerPool(int workers) {
  threads_.resize(workers > 0 ? workers : UsableProcessors());
  for (std::thread& thread : threads_) thread = std::thread(&WorkerPool::Work, this);
}

WorkerPool::~WorkerPool() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
  }
  changed_.notify_all();
  for (std::thread& thread : threads_) thread.join();
}

void WorkerPool::Submit(std::function<void()> task) {
  {
    const std::lock_guard lock(mutex_);
    queue_.push_back(std::move(task));
  }
  changed_.notify_one();
}

void WorkerPool::Work() {
  while (true) {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [this] { return stopping_ || !queue_.empty(); });
    if (queue_.empty()) return;
    const std::function<void()> task = std::move(queue_.front());
    queue_.pop_front();
    lock.unlock();
    task();
  }
}

}  // namespace listdec::server
