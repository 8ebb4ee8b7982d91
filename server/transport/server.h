// Runs the ListDecoder service, on a port or for this process alone. It logs nothing.
#ifndef LISTDEC_SERVER_TRANSPORT_SERVER_H_
#define LISTDEC_SERVER_TRANSPORT_SERVER_H_

#include <chrono>
#include <memory>
#include <optional>
#include <string>

#include "absl/status/statusor.h"
#include "server/config/config.h"
#include "server/transport/credentials.h"
#include "server/transport/door.h"
#include "server/transport/observer.h"
#include "server/transport/tls.h"

namespace grpc {
class Channel;
}  // namespace grpc

namespace listdec::server {

struct ServerOptions {
  // HOST:PORT, where port 0 picks a free one, or unix:PATH. Empty: open no port.
  std::string listen = {};
  // Threads in each lane. 0: as many as the container's CPU quota allows.
  int workers = 0;
  std::optional<TlsCredentials> tls = {};
  // Without them, calls need no token.
  std::optional<TokenSet> tokens = {};
  // Must outlive the server.
  Observer* observer = nullptr;
  // gRPC's pings size the flow-control window to the network. But nginx resets a call whose whole
  // answer it has read, if the connection closes before it has acknowledged such a ping.
  bool probes_bandwidth = true;
  // Such as HTTP.
  OpenDoor open_door = {};
};

// Thread-safe. Destroying it cancels the calls in flight and waits for their work to stop.
class Server {
 public:
  // Builds the configured codes, so a bad one fails here; built-in codes wait for their first use.
  static absl::StatusOr<std::unique_ptr<Server>> Start(const Config& config = {},
                                                       const ServerOptions& options = {});
  ~Server();

  // Replaces the codes, the limits, the cache, the callers, the tokens and, if given, the
  // certificate, or on an error nothing. Requests that have been read keep the old ones.
  // `max_request_bytes` and `capacity` stay as they were.
  absl::Status Reload(const Config& config, std::optional<TokenSet> tokens,
                      std::optional<TlsCredentials> tls = {});

  // Turns health to NOT_SERVING, sends callers elsewhere and waits for the calls in flight. Returns
  // how many were still open after `grace`, and so were cancelled.
  size_t Stop(std::chrono::duration<double> grace);

  // With the port that is really open, or empty.
  const std::string& address() const;
  std::string door_address() const;

  ServerStats stats() const;

  // Reaches the service without a socket, and takes responses of any size.
  std::shared_ptr<grpc::Channel> InProcessChannel() const;

 private:
  struct Parts;

  explicit Server(std::unique_ptr<Parts> parts);

  std::unique_ptr<Parts> parts_;
};

}  // namespace listdec::server

#endif  // LISTDEC_SERVER_TRANSPORT_SERVER_H_
