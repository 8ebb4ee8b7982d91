// Keeps a caller with many calls open from holding up the others on a network thread.
#ifndef LISTDEC_SERVER_TRANSPORT_TURNS_H_
#define LISTDEC_SERVER_TRANSPORT_TURNS_H_

#include <deque>
#include <functional>
#include <map>
#include <memory>

#include "server/admission/callers.h"

namespace listdec::server {

// Requests that have been read, and wait for the thread. Their callers take turns.
class Turns {
 public:
  // The requests of a caller with more calls open than this go here.
  static constexpr size_t kFewCalls = 8;

  void Add(const std::shared_ptr<Caller>& caller, std::function<void()> task) {
    waiting_[caller].push_back(std::move(task));
  }
  bool empty() const { return waiting_.empty(); }

  // For as long as the thread may go without looking for new events.
  void RunSome() {
    constexpr std::chrono::microseconds kTime(500);
    const Budget::Clock::time_point end = Budget::Clock::now() + kTime;
    while (!waiting_.empty() && Budget::Clock::now() < end) {
      auto next = waiting_.upper_bound(last_);
      if (next == waiting_.end()) next = waiting_.begin();
      last_ = next->first;
      const std::function<void()> task = std::move(next->second.front());
      next->second.pop_front();
      if (next->second.empty()) waiting_.erase(next);
      task();
    }
  }

 private:
  std::map<std::shared_ptr<Caller>, std::deque<std::function<void()>>> waiting_;
  std::shared_ptr<Caller> last_;
};

}  // namespace listdec::server

#endif  // LISTDEC_SERVER_TRANSPORT_TURNS_H_
