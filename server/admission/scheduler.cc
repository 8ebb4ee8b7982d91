#include "server/admission/scheduler.h"

#include <algorithm>
#include <cmath>
#include <new>
#include <system_error>

#include "absl/strings/str_format.h"
#include "common/status_macros.h"

namespace listdec::server {
namespace {

// Inline steps are not charged, so they must be small.
constexpr double kInlineBytes = 1 << 20;
constexpr double kCheapShareOfMemory = 1.0 / 8;
// Callers that hold little may together take about this much more than a pool that others have
// filled.
constexpr double kReserveShareOfPool = 1.0 / 8;
// Between the longest steps of one lane and of the next.
constexpr double kLaneRatio = 10;
constexpr double kMebibyte = 1 << 20;

// Whole numbers add and subtract exactly.
double BytesOf(const Demand& demand) { return std::ceil(demand.scratch_bytes + demand.kept_bytes); }

// The fraction that is due to `caller`, beside the keys of `active`.
template <typename Map>
double FairShare(const Map& active, Caller& caller) {
  double others = 0;
  for (const auto& [other, value] : active) others += other == &caller ? 0 : other->weight();
  const double own = caller.weight();
  return own / (own + others);
}

}  // namespace

Scheduler::Scheduler(int workers, const Capacity& capacity)
    : workers_(workers), capacity_(capacity) {
  const auto memory = static_cast<double>(capacity.max_total_memory_bytes);
  cheap_.max_bytes = kCheapShareOfMemory * memory;
  expensive_.max_bytes = memory - cheap_.max_bytes;
  double seconds = capacity.cheap_seconds;
  for (Lane& lane : lanes_) {
    lane.pool = &expensive_;
    lane.max_seconds = std::exchange(seconds, seconds * kLaneRatio);
  }
  lanes_.front().pool = &cheap_;
}

void Scheduler::Join() {
  // Work moves only to later lanes.
  for (Lane& lane : lanes_) {
    std::unique_lock lock(mutex_);
    stopping_ = true;
    std::vector<std::thread> threads = std::exchange(lane.threads, {});
    lock.unlock();
    lane.changed.notify_all();
    for (std::thread& thread : threads) thread.join();
  }
}

std::optional<absl::Status> Scheduler::Start(const std::shared_ptr<Ticket>& ticket,
                                             const Demand& first) {
  ticket->demand_ = first;
  Caller& caller = *ticket->caller_;
  // With all memory in unread responses, even the small ones of those callers must stop.
  if (std::cmp_greater(unsent_bytes_.load(), capacity_.max_total_memory_bytes)) {
    if (static_cast<double>(caller.unsent_bytes) > kReserveShareOfPool * cheap_.max_bytes)
      return ServerFull("its memory holds responses that their callers have not read");
    crowded_ = true;
  }
  RETURN_IF_ERROR(caller.TakeRequest(Budget::Clock::now()));
  while (ticket->demand_.seconds <= kInlineSeconds && BytesOf(ticket->demand_) <= kInlineBytes) {
    caller.Spend(ticket->demand_.seconds);
    if (std::optional<absl::Status> end = TakeStep(*ticket)) return end;
  }
  const std::lock_guard lock(mutex_);
  RETURN_IF_ERROR(Enqueue(ticket));
  return std::nullopt;
}

void Scheduler::Cancel(Ticket& ticket) {
  ticket.budget_.Cancel();
  const std::lock_guard lock(mutex_);
  if (!ticket.place_in_queue_.has_value()) return;
  Dequeue(ticket);
  Discharge(ticket);
  ForgetIfIdle(*ticket.lane_, *ticket.caller_);
}

std::optional<absl::Status> Scheduler::TakeStep(Ticket& ticket) {
  RETURN_IF_ERROR(ticket.budget_.Check());
  try {
    const Next next = ticket.work_->Step(ticket.budget_);
    if (!next.ok() || !next->has_value()) return next.status();
    const double kept_before = ticket.demand_.kept_bytes;
    ticket.demand_ = **next;
    ticket.demand_.kept_bytes += kept_before;
    return std::nullopt;
  } catch (const std::bad_alloc&) {
    return absl::ResourceExhaustedError("the server ran out of memory");
  }
}

LaneStats Scheduler::StatsOf(const Pool& pool) const {
  const std::lock_guard lock(mutex_);
  LaneStats stats = {.bytes = pool.bytes};
  for (const Lane& lane : lanes_) {
    if (lane.pool != &pool) continue;
    stats.running += lane.running;
    stats.queued += lane.queued;
    stats.queued_seconds += lane.queued_seconds;
  }
  return stats;
}

Scheduler::Lane& Scheduler::LaneFor(const Demand& demand) {
  size_t index = BytesOf(demand) <= cheap_.max_bytes ? 0 : 1;
  while (index + 1 < lanes_.size() && demand.seconds > lanes_[index].max_seconds) ++index;
  return lanes_[index];
}

void Scheduler::Serve(Lane& lane) {
  while (true) {
    std::unique_lock lock(mutex_);
    Flow* flow = nullptr;
    lane.changed.wait(lock, [&] {
      flow = NextFlow(lane);
      return flow != nullptr || stopping_;
    });
    if (flow == nullptr) return;
    const std::shared_ptr<Ticket> ticket = flow->queue.front();
    lane.virtual_time = std::max(lane.virtual_time, flow->virtual_time);
    Dequeue(*ticket);
    Begin(*ticket);
    lock.unlock();
    if (std::optional<absl::Status> end = Run(ticket, lane)) ticket->on_end_(*std::move(end));
  }
}

// Start-time fair queueing: the flow whose next step would start first in virtual time.
Scheduler::Flow* Scheduler::NextFlow(Lane& lane) const {
  const auto rank = [](const Flow& flow) { return std::pair(flow.virtual_time, flow.running); };
  Flow* next = nullptr;
  for (auto& [caller, flow] : lane.flows) {
    if (!flow.queue.empty() && (next == nullptr || rank(flow) < rank(*next))) next = &flow;
  }
  return next != nullptr && (lane.running < workers_ || next->running == 0) ? next : nullptr;
}

std::optional<absl::Status> Scheduler::Run(const std::shared_ptr<Ticket>& ticket, Lane& lane) {
  while (true) {
    std::optional<absl::Status> end = TakeStep(*ticket);
    const std::lock_guard lock(mutex_);
    Discharge(*ticket);
    // Work that has waited for a worker keeps it, unless its next step is too long for the lane.
    const bool stays = !end.has_value() && &LaneFor(ticket->demand_) <= &lane;
    if (!end.has_value()) {
      if (absl::Status status = stays ? Charge(*ticket, lane) : Enqueue(ticket); !status.ok())
        end = std::move(status);
    }
    --lane.running;
    --lane.flows.at(ticket->caller_.get()).running;
    if (!stays || end.has_value()) {
      ForgetIfIdle(lane, *ticket->caller_);
      return end;
    }
    Begin(*ticket);
  }
}

absl::Status Scheduler::Enqueue(const std::shared_ptr<Ticket>& ticket) {
  // Cancel may have looked for the ticket just before.
  RETURN_IF_ERROR(ticket->budget_.Check());
  Lane& lane = LaneFor(ticket->demand_);
  RETURN_IF_ERROR(CheckQueue(lane, *ticket->caller_));
  RETURN_IF_ERROR(AddThread(lane));
  RETURN_IF_ERROR(Charge(*ticket, lane));
  Flow& flow = lane.flows[ticket->caller_.get()];
  if (flow.queue.empty()) flow.virtual_time = std::max(flow.virtual_time, lane.virtual_time);
  ticket->place_in_queue_ = flow.queue.insert(flow.queue.end(), ticket);
  flow.queued_seconds += ticket->demand_.seconds;
  ++lane.queued;
  lane.queued_seconds += ticket->demand_.seconds;
  if (NextFlow(lane) != nullptr) lane.changed.notify_one();
  return absl::OkStatus();
}

// The newcomer's own time is not counted, or short calls would keep long ones out for ever.
absl::Status Scheduler::CheckQueue(const Lane& lane, Caller& caller) const {
  const double max_seconds = capacity_.max_queue_seconds * static_cast<double>(workers_);
  if (lane.running + lane.queued < workers_ || lane.queued_seconds < max_seconds)
    return absl::OkStatus();
  const auto own = lane.flows.find(&caller);
  if (own == lane.flows.end() ||
      own->second.queued_seconds < max_seconds * FairShare(lane.flows, caller))
    return absl::OkStatus();
  return ServerFull(absl::StrFormat("%.3g s of work is waiting, and the limit is %.3g s",
                                    lane.queued_seconds, max_seconds),
                    // By then half of it is done.
                    lane.queued_seconds / static_cast<double>(2 * workers_));
}

absl::Status Scheduler::AddThread(Lane& lane) {
  const size_t most = std::min(workers_ + lane.flows.size(), 2 * workers_);
  if (lane.threads.size() >= std::min(most, lane.running + lane.queued + 1))
    return absl::OkStatus();
  try {
    lane.threads.emplace_back([this, &lane] { Serve(lane); });
  } catch (const std::system_error&) {
    if (lane.threads.empty()) return ServerFull("it cannot start a thread");
  }
  return absl::OkStatus();
}

absl::Status Scheduler::Charge(Ticket& ticket, Lane& lane) {
  Pool& pool = *lane.pool;
  Caller& caller = *ticket.caller_;
  const double bytes = BytesOf(ticket.demand_);
  const bool counts_unsent = &pool == &expensive_;
  const auto unsent = static_cast<double>(counts_unsent ? unsent_bytes_.load() : 0);
  const auto fits = [&] {
    return pool.holdings.empty() || pool.bytes + unsent + bytes <= pool.max_bytes;
  };
  if (!fits()) {
    const auto own_unsent = static_cast<double>(counts_unsent ? caller.unsent_bytes.load() : 0);
    const auto held = pool.holdings.find(&caller);
    const double own = bytes + own_unsent + (held == pool.holdings.end() ? 0 : held->second.bytes);
    if (unsent - own_unsent > own) crowded_ = true;
    const bool is_small =
        own <= kReserveShareOfPool * pool.max_bytes * FairShare(pool.holdings, caller);
    while (!is_small && !fits()) {
      if (DropWaitingWork(pool, own / caller.weight())) continue;
      return ServerFull(absl::StrFormat("the call needs %.3g MiB, and %.3g of %.3g MiB are taken",
                                        bytes / kMebibyte, (pool.bytes + unsent) / kMebibyte,
                                        pool.max_bytes / kMebibyte));
    }
  }
  ticket.lane_ = &lane;
  ticket.charged_bytes_ = bytes;
  pool.bytes += bytes;
  Pool::Holding& holding = pool.holdings[&caller];
  ++holding.tickets;
  holding.bytes += bytes;
  caller.Spend(ticket.demand_.seconds);
  return absl::OkStatus();
}

// Refuses the newest waiting step of the caller that holds most for its weight, if that is `above`.
bool Scheduler::DropWaitingWork(const Pool& pool, double above) {
  std::shared_ptr<Ticket> dropped;
  for (Lane& lane : lanes_) {
    for (const auto& [caller, flow] : lane.flows) {
      if (lane.pool != &pool || flow.queue.empty()) continue;
      const double held = pool.holdings.at(caller).bytes / caller->weight();
      if (held <= above) continue;
      above = held;
      dropped = flow.queue.back();
    }
  }
  if (dropped == nullptr) return false;
  Dequeue(*dropped);
  Discharge(*dropped);
  ForgetIfIdle(*dropped->lane_, *dropped->caller_);
  dropped->on_end_(
      ServerFull("this caller's waiting work holds more than its share of the memory"));
  return true;
}

void Scheduler::Begin(Ticket& ticket) {
  Lane& lane = *ticket.lane_;
  Flow& flow = lane.flows.at(ticket.caller_.get());
  ++lane.running;
  ++flow.running;
  // A call costs about as much as an inline step, however little it computes.
  flow.virtual_time += std::max(ticket.demand_.seconds, kInlineSeconds) / ticket.caller_->weight();
}

void Scheduler::Dequeue(Ticket& ticket) {
  Lane& lane = *ticket.lane_;
  Flow& flow = lane.flows.at(ticket.caller_.get());
  flow.queue.erase(*std::exchange(ticket.place_in_queue_, std::nullopt));
  // Starting again from 0 keeps rounding errors from adding up.
  flow.queued_seconds = flow.queue.empty() ? 0 : flow.queued_seconds - ticket.demand_.seconds;
  lane.queued_seconds = --lane.queued == 0 ? 0 : lane.queued_seconds - ticket.demand_.seconds;
  // The step that is now next may have a right to a thread.
  if (lane.queued > 0) lane.changed.notify_one();
}

void Scheduler::Discharge(Ticket& ticket) {
  Pool& pool = *ticket.lane_->pool;
  const auto holding = pool.holdings.find(ticket.caller_.get());
  pool.bytes -= ticket.charged_bytes_;
  holding->second.bytes -= std::exchange(ticket.charged_bytes_, 0);
  if (--holding->second.tickets == 0) pool.holdings.erase(holding);
}

void Scheduler::ForgetIfIdle(Lane& lane, Caller& caller) {
  const auto flow = lane.flows.find(&caller);
  if (flow->second.running == 0 && flow->second.queue.empty()) lane.flows.erase(flow);
  if (lane.flows.empty()) lane.virtual_time = 0;
}

}  // namespace listdec::server
