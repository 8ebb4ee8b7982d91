// A thin client for listdec-server. listdec.proto defines the messages and the statuses.
#ifndef LISTDEC_CLIENT_H_
#define LISTDEC_CLIENT_H_

#include <memory>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "listdec/v1/listdec.pb.h"

namespace grpc {
class Channel;
}  // namespace grpc

namespace listdec {

// Settings for a client, and for one call. Later releases add members whose defaults keep today's
// behaviour.
struct ClientOptions {};
struct CallOptions {};

// Thread-safe. Copies are cheap and share one connection. Every call blocks until it is answered.
class Client {
 public:
  // `address` is HOST:PORT or any other gRPC target. The connection opens at the first call, which
  // is UNAVAILABLE if no server answers. It is unencrypted, and takes responses of any size.
  static absl::StatusOr<Client> Connect(const std::string& address,
                                        const ClientOptions& options = {});

  // Calls through `channel`, which must not be null, with that channel's credentials and limits.
  explicit Client(const std::shared_ptr<grpc::Channel>& channel, const ClientOptions& options = {});

  // The codes of every page.
  absl::StatusOr<std::vector<v1::Code>> ListCodes(const CallOptions& options = {}) const;

  absl::StatusOr<v1::Code> GetCode(const v1::GetCodeRequest& request,
                                   const CallOptions& options = {}) const;
  absl::StatusOr<v1::EncodeResponse> Encode(const v1::EncodeRequest& request,
                                            const CallOptions& options = {}) const;
  absl::StatusOr<v1::ListDecodeResponse> ListDecode(const v1::ListDecodeRequest& request,
                                                    const CallOptions& options = {}) const;
  absl::StatusOr<v1::ListRecoverResponse> ListRecover(const v1::ListRecoverRequest& request,
                                                      const CallOptions& options = {}) const;

 private:
  class Connection;

  std::shared_ptr<Connection> connection_;
};

}  // namespace listdec

#endif  // LISTDEC_CLIENT_H_
