// What all calls share, and the one gate that every call passes.
#ifndef LISTDEC_SERVER_TRANSPORT_SERVICE_H_
#define LISTDEC_SERVER_TRANSPORT_SERVICE_H_

#include <atomic>
#include <memory>
#include <mutex>
#include <optional>
#include <string_view>

#include "absl/status/statusor.h"
#include "server/admission/scheduler.h"
#include "server/config/config.h"
#include "server/handlers/methods.h"
#include "server/transport/call.h"
#include "server/transport/credentials.h"
#include "server/transport/observer.h"
#include "server/transport/seats.h"

namespace listdec::server {

// What a reload replaces.
struct Settings {
  std::shared_ptr<Registry> registry;
  // Null: calls need no token.
  std::shared_ptr<const TokenSet> tokens;
  Callers::Shares callers;
};

// What a call says of its caller.
struct Origin {
  std::optional<std::string_view> authorization;
  // Of a verified client certificate, or empty.
  std::string certificate_name;
  // As from PeerOf.
  std::string peer;
};

struct Bounds {
  int workers;
  Capacity capacity;
  int max_request_bytes;
  // Of all the requests that are still arriving.
  int64_t max_arriving_bytes;
};

// Thread-safe.
class Service {
 public:
  // `observer` may be null.
  Service(Settings settings, const Bounds& bounds, Observer* observer);

  // Fills in the seat's caller and connection, whatever it returns, and checks the token. `method`
  // is null if the path is unknown.
  absl::Status Identify(const Method* method, const Origin& origin, Seat& seat);
  // Returns how many such calls the caller has open. The seat must be left before it is destroyed.
  absl::StatusOr<size_t> TakeSeat(const Method& method, Seat& seat);
  std::unique_ptr<Call> MakeCall(const Method& method, Wire& wire);

  // Tells the observer of a call that has ended.
  void Report(const Method* method, std::string_view request_id, absl::StatusCode status,
              Budget::Clock::time_point start, const Seat& seat) const;

  void Replace(Settings settings);
  void StopServing() { serving_ = false; }

  bool serving() const { return serving_; }
  std::shared_ptr<Registry> registry() const;
  Scheduler& scheduler() { return scheduler_; }
  Seats& seats() { return seats_; }
  Connections& connections() { return connections_; }
  Observer& observer() const { return observer_; }
  const Capacity& capacity() const { return bounds_.capacity; }
  size_t max_request_bytes() const { return bounds_.max_request_bytes; }
  ServerStats stats();

 private:
  const Bounds bounds_;
  Observer& observer_;
  Callers callers_;
  mutable std::mutex mutex_;
  Settings settings_;
  std::atomic<bool> serving_ = true;
  Connections connections_;
  Scheduler scheduler_;
  Seats seats_;
};

}  // namespace listdec::server

#endif  // LISTDEC_SERVER_TRANSPORT_SERVICE_H_
