// Another way in to the service, beside gRPC. The server drains it along with its own calls.
#ifndef LISTDEC_SERVER_TRANSPORT_DOOR_H_
#define LISTDEC_SERVER_TRANSPORT_DOOR_H_

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "server/transport/service.h"
#include "server/transport/tls.h"

namespace listdec::server {

// Thread-safe. It is destroyed after the workers have stopped, and before the service.
class Door {
 public:
  virtual ~Door() = default;

  // With the port that is really open.
  virtual const std::string& address() const = 0;
  virtual size_t open_calls() const = 0;
  // When a call last began or ended.
  virtual Budget::Clock::time_point last_activity() const = 0;

  // For the connections that follow.
  virtual absl::Status Renew(const TlsCredentials& tls) = 0;
  virtual void StopListening() = 0;
  // Hangs up on every connection, which cancels its call.
  virtual void Close() = 0;
};

using OpenDoor = std::function<absl::StatusOr<std::unique_ptr<Door>>(
    Service&, const std::optional<TlsCredentials>&)>;

}  // namespace listdec::server

#endif  // LISTDEC_SERVER_TRANSPORT_DOOR_H_
