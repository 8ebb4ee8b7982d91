#include "server/transport/seats.h"

#include <algorithm>
#include <vector>

#include "absl/strings/str_cat.h"

namespace listdec::server {
namespace {

using Clock = Budget::Clock;
using std::chrono::milliseconds;

// At 1 GB/s, 25 MB of an oversize request arrive between two looks. They are rarer with many seats.
constexpr milliseconds kWatchInterval(25);
constexpr size_t kSeatsPerInterval = 1024;
// What flow control and the kernel let a caller send for one call before the server asks for it.
constexpr int64_t kWindowBytes = 16 << 20;
// A long message that moves this far in half of max_stall_seconds is slow, and not stalled.
constexpr int64_t kLeastProgressBytes = 64 << 10;
// In a full room, a call must have sent its request by then.
constexpr milliseconds kPromptness(250);
// A flood of refusals must stay cheap.
constexpr size_t kMaxSeatsSearched = 256;

absl::Status Displaced(const char* reason) {
  return ServerFull(absl::StrCat("it ended this call for another, since ", reason));
}

}  // namespace

Seats::Seats(const Capacity& capacity, int64_t max_arriving_bytes, Scheduler& scheduler)
    : capacity_(capacity),
      max_stall_(DurationOf(capacity.max_stall_seconds)),
      max_arriving_bytes_(max_arriving_bytes),
      scheduler_(scheduler),
      // However low the limit, probes that coincide must not fail.
      rooms_{{{capacity.max_calls},
              {capacity.max_streams},
              {std::max(capacity.max_calls, Capacity().max_calls)},
              {capacity.max_streams}}},
      watchdog_(&Seats::Watch, this) {}

Seats::~Seats() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
  }
  stopped_.notify_one();
  watchdog_.join();
}

absl::StatusOr<size_t> Seats::Take(Seat& seat) {
  const std::lock_guard lock(mutex_);
  Occupants& room = rooms_[static_cast<size_t>(seat.room)];
  if (room.seats.size() >= room.most) {
    if (Seat* const stale = FindStale(room, *seat.caller)) {
      Evict(*stale, Displaced("it kept the server waiting"));
    } else if (Seat* const surplus = FindOverShare(room, *seat.caller)) {
      Evict(*surplus, Displaced("its caller has more than its share"));
    } else {
      const bool is_stream = seat.room == Room::kStreams || seat.room == Room::kWatchers;
      return ServerFull(
          absl::StrCat("it has its limit of ", room.most, is_stream ? " streams" : " calls"));
    }
  }
  seat.place = room.seats.insert(room.seats.end(), &seat);
  return ++room.counts[seat.caller.get()];
}

void Seats::Leave(Seat& seat) {
  const std::lock_guard lock(mutex_);
  if (seat.place.has_value()) Remove(seat);
}

size_t Seats::taken(Room room) const {
  const std::lock_guard lock(mutex_);
  return rooms_[static_cast<size_t>(room)].seats.size();
}

double Seats::Occupants::ShareOf(Caller& caller, size_t more) const {
  const auto count = counts.find(&caller);
  return static_cast<double>(more + (count == counts.end() ? 0 : count->second)) / caller.weight();
}

Seat* Seats::FindStale(const Occupants& room, Caller& newcomer) const {
  const Time now = Clock::now();
  const double newcomers = room.ShareOf(newcomer);
  size_t searched = 0;
  for (Seat* const seat : room.seats) {
    if (++searched > kMaxSeatsSearched) break;
    const Time since = seat->waiting_since;
    if (since <= now - max_stall_) return seat;
    // A flood may not cut short the long request of a caller that has fewer seats.
    if (since <= now - kPromptness && seat->room != Room::kStreams && !seat->writing &&
        room.ShareOf(*seat->caller) >= newcomers)
      return seat;
  }
  return nullptr;
}

// Of the caller that has most for its weight: the seat that has waited longest, or else the newest.
Seat* Seats::FindOverShare(const Occupants& room, Caller& newcomer) {
  const auto share = [](const auto& entry) {
    return static_cast<double>(entry.second) / entry.first->weight();
  };
  const auto heaviest = std::ranges::max_element(room.counts, {}, share);
  if (heaviest->first == &newcomer || share(*heaviest) <= room.ShareOf(newcomer, 1)) return nullptr;
  Seat* found = nullptr;
  for (Seat* const seat : room.seats) {
    if (seat->caller.get() != heaviest->first) continue;
    if (found == nullptr || seat->waiting_since.load() <= found->waiting_since.load()) found = seat;
  }
  return found;
}

void Seats::Remove(Seat& seat) {
  Occupants& room = rooms_[static_cast<size_t>(seat.room)];
  room.seats.erase(*std::exchange(seat.place, std::nullopt));
  const auto count = room.counts.find(seat.caller.get());
  if (--count->second == 0) room.counts.erase(count);
}

void Seats::Evict(Seat& seat, const absl::Status& status) {
  Remove(seat);
  if (seat.connection != nullptr) seat.connection->ForgetBacklog();
  seat.evict(status);
}

void Seats::Watch() {
  std::unique_lock lock(mutex_);
  while (!stopping_) {
    size_t seats = 0;
    for (const Occupants& room : rooms_) seats += room.seats.size();
    const Time before = Clock::now();
    stopped_.wait_for(lock, kWatchInterval * (1 + seats / kSeatsPerInterval));
    EndStalled(Clock::now());
    EndOversize(before);
    if (scheduler_.TakeCrowded()) EndUnread();
  }
}

bool Seats::HasStalled(Seat& seat, Time now) const {
  Time since = seat.waiting_since;
  if (since > now - max_stall_ / 2) return false;
  if (seat.is_pipelined && capacity_.streams_may_idle && !seat.writing) return false;
  const bool is_due = since <= now - max_stall_;
  if (!is_due && seat.measured_at > since) return false;
  const std::optional<Connection::Backlog> backlog =
      seat.connection != nullptr ? seat.connection->Measure() : std::nullopt;
  if (!backlog.has_value()) return is_due;
  if (seat.measured_at <= since) {
    seat.measured_at = now;
    seat.progress = backlog->progress;
    return false;
  }
  if (backlog->progress - seat.progress < kLeastProgressBytes) return true;
  seat.waiting_since.compare_exchange_strong(since, now);
  return false;
}

void Seats::EndStalled(Time now) {
  for (Occupants& room : rooms_) {
    for (auto next = room.seats.begin(); next != room.seats.end();) {
      Seat& seat = **next++;
      if (!HasStalled(seat, now)) continue;
      Evict(seat, absl::DeadlineExceededError(absl::StrCat(
                      "the server waited ", capacity_.max_stall_seconds, " s for the caller",
                      seat.writing ? " to read" : "'s next message",
                      ", which is its max_stall_seconds; start again")));
    }
  }
}

// gRPC shows a message's length only once it holds all of it, so this goes by each socket's bytes.
// It cannot tell which call they are for, and ends all on that connection that have been waiting
// for one.
void Seats::EndOversize(Time reading_before) {
  struct Readers {
    std::vector<Seat*> seats;
    int64_t allowed = 0;
    int64_t arriving = 0;
  };
  std::map<Connection*, Readers> connections;
  for (const Occupants& room : rooms_) {
    for (Seat* const seat : room.seats) {
      const Time since = seat->reading_since;
      if (seat->connection == nullptr || since == Seat::kNever) continue;
      Readers& readers = connections[seat->connection.get()];
      readers.allowed += seat->max_request_bytes;
      if (since <= reading_before) readers.seats.push_back(seat);
    }
  }
  int64_t total = 0;
  Readers* largest = nullptr;
  for (auto& [connection, readers] : connections) {
    const std::optional<Connection::Backlog> backlog = connection->Measure();
    if (!backlog.has_value() || readers.seats.empty()) continue;
    readers.arriving = backlog->arriving;
    if (readers.arriving <=
        readers.allowed + kWindowBytes * static_cast<int64_t>(connection->open_calls())) {
      total += readers.arriving;
      if (largest == nullptr || readers.arriving > largest->arriving) largest = &readers;
      continue;
    }
    for (Seat* const seat : readers.seats) {
      Evict(*seat, absl::ResourceExhaustedError(
                       absl::StrCat("a request on this connection is larger than the limit of ",
                                    seat->max_request_bytes, " bytes")));
    }
  }
  if (largest == nullptr || total <= max_arriving_bytes_) return;
  for (Seat* const seat : largest->seats)
    Evict(*seat, Displaced("its connection is sending the most"));
}

// Ends one call of the caller for which most memory waits.
void Seats::EndUnread() {
  const auto rank = [](const Seat& seat) {
    return std::pair(static_cast<double>(seat.caller->unsent_bytes) / seat.caller->weight(),
                     seat.writing.load());
  };
  const Time since = Clock::now() - kPromptness;
  Seat* found = nullptr;
  for (const Occupants& room : rooms_) {
    for (Seat* const seat : room.seats) {
      const bool holds = seat->caller->unsent_bytes > 0 && (seat->writing || !seat->is_pipelined);
      if (!holds || seat->waiting_since.load() > since) continue;
      if (found == nullptr || rank(*seat) > rank(*found)) found = seat;
    }
  }
  if (found != nullptr) Evict(*found, Displaced("it holds memory and keeps the server waiting"));
}

}  // namespace listdec::server
