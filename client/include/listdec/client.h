// A thin client for listdec-server. listdec.proto defines the messages and the statuses.
#ifndef LISTDEC_CLIENT_H_
#define LISTDEC_CLIENT_H_

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "listdec/client_options.h"
#include "listdec/client_stream.h"
#include "listdec/v1/listdec.pb.h"

namespace grpc {
class Channel;
}  // namespace grpc

namespace listdec {

enum class Health : uint8_t { kServing, kNotServing };

// Of the error of a call, a stream or an item: the field at fault, the radius that works, when to
// retry.
v1::ErrorDetails DetailsOf(const absl::Status& status);

// Fills in the symbol at a position of a word. False if it is unknown; an error ends the call.
using Oracle = std::function<absl::StatusOr<bool>(uint32_t position, std::span<uint64_t> symbol)>;

// Thread-safe. Copies are cheap and share their connections. Every call blocks until it is answered
// or its timeout passes.
class Client {
 public:
  // `address` is HOST:PORT or any other gRPC target, or several of them separated by commas. Calls
  // take turns among those that can be reached, and among the addresses of a host name. Connections
  // open at the first call, which is UNAVAILABLE if no server answers. Responses may have any size.
  static absl::StatusOr<Client> Connect(const std::string& address,
                                        const ClientOptions& options = {});

  // Calls through `channel`, which must not be null, with that channel's credentials and limits.
  // If `options` is bad or sets `tls`, every call is INVALID_ARGUMENT.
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
  absl::StatusOr<v1::SoftDecodeResponse> SoftDecode(const v1::SoftDecodeRequest& request,
                                                    const CallOptions& options = {}) const;
  absl::StatusOr<v1::DecodeBitsResponse> DecodeBits(const v1::DecodeBitsRequest& request,
                                                    const CallOptions& options = {}) const;
  absl::StatusOr<v1::IdentifyResponse> Identify(const v1::IdentifyRequest& request,
                                                const CallOptions& options = {}) const;
  absl::StatusOr<v1::ScanResponse> Scan(const v1::ScanRequest& request,
                                        const CallOptions& options = {}) const;
  absl::StatusOr<v1::DesignCodesResponse> DesignCodes(const v1::DesignCodesRequest& request,
                                                      const CallOptions& options = {}) const;

  // One result for each item, in order. A bad item fails alone: see ToStatus.
  absl::StatusOr<v1::BatchEncodeResponse> BatchEncode(const v1::BatchEncodeRequest& request,
                                                      const CallOptions& options = {}) const;
  absl::StatusOr<v1::BatchListDecodeResponse> BatchListDecode(
      const v1::BatchListDecodeRequest& request, const CallOptions& options = {}) const;
  absl::StatusOr<v1::BatchListRecoverResponse> BatchListRecover(
      const v1::BatchListRecoverRequest& request, const CallOptions& options = {}) const;
  // The arena owns the response, which spares several allocations for each word.
  absl::StatusOr<v1::BatchListDecodeResponse*> BatchListDecodeOnArena(
      const v1::BatchListDecodeRequest& request, google::protobuf::Arena& arena,
      const CallOptions& options = {}) const;

  // A stream stays with one server and is not retried. A failure to open it shows in Read.
  EncodeStream StreamEncode(const CallOptions& options = {}) const;
  ListDecodeStream StreamListDecode(const CallOptions& options = {}) const;
  ListRecoverStream StreamListRecover(const CallOptions& options = {}) const;
  ReceiveStream StreamReceive(const CallOptions& options = {}) const;

  // These two run a whole stream, with the timeout and the retries of a single call.
  //
  // The codeword of a message, however long. Both travel in chunks.
  absl::StatusOr<std::vector<uint64_t>> EncodeInChunks(const v1::CodeRef& code,
                                                       std::span<const uint64_t> message,
                                                       const CallOptions& options = {}) const;
  // Calls `oracle` on this thread for each symbol that the server asks for.
  absl::StatusOr<v1::LocalResult> LocalDecode(const v1::LocalQuestion& question,
                                              const Oracle& oracle,
                                              const CallOptions& options = {}) const;

  // Asks the server whose turn it is, through gRPC's standard health service.
  absl::StatusOr<Health> CheckHealth(const CallOptions& options = {}) const;

 private:
  class Connection;

  explicit Client(std::shared_ptr<Connection> connection);

  std::shared_ptr<Connection> connection_;
};

// The status that a failed item of a batch would have had as a call of its own.
absl::Status ToStatus(const v1::ItemStatus& status);

}  // namespace listdec

#endif  // LISTDEC_CLIENT_H_
