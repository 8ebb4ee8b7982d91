// Runs the ListDecoder service, on a port or for this process alone. It logs nothing.
#ifndef LISTDEC_SERVER_SERVER_H_
#define LISTDEC_SERVER_SERVER_H_

#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "server/config.h"

namespace grpc {
class Channel;
}  // namespace grpc

namespace listdec::server {

struct ServerOptions {
  // HOST:PORT, where port 0 picks a free one. Empty: open no port.
  std::string listen = {};
  // Threads that build codes and decode. 0: one for each processor.
  int workers = 0;
};

// Thread-safe. Destroying it cancels the calls in flight and waits for their work to stop.
class Server {
 public:
  // Builds the configured codes, so a bad one fails here; built-in codes wait for their first use.
  static absl::StatusOr<std::unique_ptr<Server>> Start(const Config& config = {},
                                                       const ServerOptions& options = {});
  ~Server();

  // HOST:PORT with the port that is really open, or empty.
  const std::string& address() const;

  // Reaches the service without a socket, and takes responses of any size.
  std::shared_ptr<grpc::Channel> InProcessChannel() const;

 private:
  struct Parts;

  explicit Server(std::unique_ptr<Parts> parts);

  std::unique_ptr<Parts> parts_;
};

}  // namespace listdec::server

#endif  // LISTDEC_SERVER_SERVER_H_
