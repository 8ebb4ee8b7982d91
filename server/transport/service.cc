#include "server/transport/service.h"

#include <utility>

#include "server/registry/registry.h"
#include "server/transport/address.h"
#include "server/transport/health_call.h"
#include "server/transport/pipelined_call.h"
#include "server/transport/turn_taking_call.h"

namespace listdec::server {
namespace {

using Kind = Method::Kind;

class NoObserver final : public Observer {
 public:
  void OnCall(const CallRecord& /*call*/) override {}
  void OnItems(std::string_view /*method*/, const ItemCounts& /*counts*/) override {}
};

Observer& OrNone(Observer* observer) {
  static NoObserver none;
  return observer != nullptr ? *observer : none;
}

bool IsHealth(const Method& method) {
  return method.kind == Kind::kHealthCheck || method.kind == Kind::kHealthWatch;
}

Room RoomOf(Kind kind) {
  if (kind == Kind::kHealthCheck) return Room::kProbes;
  if (kind == Kind::kHealthWatch) return Room::kWatchers;
  return kind == Kind::kUnary ? Room::kCalls : Room::kStreams;
}

}  // namespace

Service::Service(Settings settings, const Bounds& bounds, Observer* observer)
    : bounds_(bounds),
      observer_(OrNone(observer)),
      callers_(settings.callers),
      settings_(std::move(settings)),
      connections_(bounds.capacity.max_connections),
      scheduler_(bounds.workers, bounds.capacity),
      seats_(bounds.capacity, bounds.max_arriving_bytes, scheduler_) {}

absl::Status Service::Identify(const Method* method, const Origin& origin, Seat& seat) {
  std::shared_ptr<const TokenSet> tokens;
  {
    const std::lock_guard lock(mutex_);
    tokens = settings_.tokens;
  }
  std::string name =
      origin.certificate_name.empty() ? HostOf(origin.peer) : origin.certificate_name;
  absl::Status status;
  if (tokens != nullptr) {
    absl::StatusOr<std::string> holder = tokens->Check(origin.authorization);
    if (method == nullptr || !IsHealth(*method)) status = holder.status();
    if (holder.ok()) name = *std::move(holder);
  }
  seat.caller = callers_.Find(name);
  seat.connection = connections_.Find(origin.peer);
  if (!status.ok() || method != nullptr) return status;
  return absl::UnimplementedError("this server has no such method; reflection lists them");
}

absl::StatusOr<size_t> Service::TakeSeat(const Method& method, Seat& seat) {
  seat.room = RoomOf(method.kind);
  seat.is_pipelined = method.kind == Kind::kPipelined;
  seat.max_request_bytes =
      IsHealth(method) ? int{kMaxHealthRequestBytes} : bounds_.max_request_bytes;
  return seats_.Take(seat);
}

std::unique_ptr<Call> Service::MakeCall(const Method& method, Wire& wire) {
  if (IsHealth(method)) return MakeHealthCall(*this, method.kind == Kind::kHealthWatch, wire);
  if (method.kind == Kind::kTurnTaking) return MakeTurnTakingCall(*this, method, wire);
  return MakePipelinedCall(*this, method, wire);
}

void Service::Report(const Method* method, std::string_view request_id, absl::StatusCode status,
                     Budget::Clock::time_point start, const Seat& seat) const {
  observer_.OnCall({.method = method != nullptr ? method->name() : "unknown",
                    .request_id = request_id,
                    .status = status,
                    .seconds = std::chrono::duration<double>(Budget::Clock::now() - start).count(),
                    .caller = seat.caller->name(),
                    .caller_label = seat.caller->label()});
}

void Service::Replace(Settings settings) {
  callers_.Replace(settings.callers);
  // The old registry is freed with the argument, outside the lock.
  const std::lock_guard lock(mutex_);
  std::swap(settings_, settings);
}

std::shared_ptr<Registry> Service::registry() const {
  const std::lock_guard lock(mutex_);
  return settings_.registry;
}

ServerStats Service::stats() {
  const CodeCache::Usage cache = registry()->cache_usage();
  return {.workers = bounds_.workers,
          .serving = serving_,
          .calls = seats_.taken(Room::kCalls),
          .streams = seats_.taken(Room::kStreams),
          .cheap = scheduler_.cheap_stats(),
          .expensive = scheduler_.expensive_stats(),
          .cache_entries = cache.entries,
          .cache_bytes = cache.bytes,
          .connections = connections_.CountOpen(),
          .max_connections = connections_.most(),
          .caller_seconds = callers_.seconds()};
}

}  // namespace listdec::server
