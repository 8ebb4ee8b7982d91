// The open calls. There are only so many seats, shared fairly among callers, and a watchdog ends
// the calls that keep the server waiting or send it too much.
#ifndef LISTDEC_SERVER_TRANSPORT_SEATS_H_
#define LISTDEC_SERVER_TRANSPORT_SEATS_H_

#include <algorithm>
#include <array>
#include <atomic>
#include <condition_variable>
#include <functional>
#include <list>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <thread>

#include "server/admission/scheduler.h"
#include "server/transport/connections.h"

namespace listdec::server {

// At most a year, which no clock overflows.
inline Budget::Clock::duration DurationOf(double seconds) {
  return std::chrono::duration_cast<Budget::Clock::duration>(
      std::min<std::chrono::duration<double>>(std::chrono::duration<double>(seconds),
                                              std::chrono::years(1)));
}

// Each has its own limit, so that health checks neither lack room nor take that of others.
enum class Room : uint8_t { kCalls, kStreams, kProbes, kWatchers };

// What other threads may know of one call.
struct Seat {
  using Time = Budget::Clock::time_point;
  static constexpr Time kNever = Time::max();

  // These are set before it is taken.
  std::shared_ptr<Caller> caller;
  // May be null.
  std::shared_ptr<Connection> connection;
  Room room = Room::kCalls;
  int64_t max_request_bytes = 0;
  // It has no state to keep between messages.
  bool is_pipelined = false;
  // Ends the call, from any thread and without blocking.
  std::function<void(absl::Status)> evict;

  // Since when the call has had nothing to do but wait for its caller.
  std::atomic<Time> waiting_since = kNever;
  std::atomic<Time> reading_since = kNever;
  std::atomic<bool> writing = false;

  // Seats keeps the rest, under its mutex.
  std::optional<std::list<Seat*>::iterator> place;
  // The progress of its connection, half way through a wait.
  Time measured_at = {};
  int64_t progress = 0;
};

// Thread-safe.
class Seats {
 public:
  // `max_arriving_bytes` bounds all the requests that are still arriving. `scheduler` must outlive
  // this.
  Seats(const Capacity& capacity, int64_t max_arriving_bytes, Scheduler& scheduler);
  ~Seats();

  // In a full room, ends a call with less right to its seat, or else refuses. Returns how many
  // seats the caller then has there.
  absl::StatusOr<size_t> Take(Seat& seat);
  // Does nothing if it was never taken, or has been evicted.
  void Leave(Seat& seat);

  size_t taken(Room room) const;

 private:
  using Time = Seat::Time;

  struct Occupants {
    // Its seats and `more`, over its weight.
    double ShareOf(Caller& caller, size_t more = 0) const;

    size_t most = 0;
    // Oldest first.
    std::list<Seat*> seats = {};
    std::map<Caller*, size_t> counts = {};
  };

  void Watch();

  // These need `mutex_`.
  Seat* FindStale(const Occupants& room, Caller& newcomer) const;
  static Seat* FindOverShare(const Occupants& room, Caller& newcomer);
  void Remove(Seat& seat);
  void Evict(Seat& seat, const absl::Status& status);
  bool HasStalled(Seat& seat, Time now) const;
  void EndStalled(Time now);
  void EndOversize(Time reading_before);
  void EndUnread();

  const Capacity capacity_;
  const Budget::Clock::duration max_stall_;
  const int64_t max_arriving_bytes_;
  Scheduler& scheduler_;
  mutable std::mutex mutex_;
  std::array<Occupants, 4> rooms_;
  bool stopping_ = false;
  std::condition_variable stopped_;
  std::thread watchdog_;
};

}  // namespace listdec::server

#endif  // LISTDEC_SERVER_TRANSPORT_SEATS_H_
