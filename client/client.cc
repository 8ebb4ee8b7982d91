#include "listdec/client.h"

#include <arpa/inet.h>

#include <utility>

#include "absl/strings/match.h"
#include "grpcpp/create_channel.h"
#include "listdec/v1/listdec.grpc.pb.h"

namespace listdec {
namespace {

using Stub = v1::ListDecoder::Stub;

// The most that a server puts on one page.
constexpr int kPageSize = 1000;

bool IsLoopback(const std::string& address) {
  const std::string host = address.substr(0, address.rfind(':'));
  in_addr ipv4{};
  if (inet_pton(AF_INET, host.c_str(), &ipv4) == 1) return ntohl(ipv4.s_addr) >> 24 == 127;
  return host == "[::1]" || absl::EqualsIgnoreCase(host, "localhost");
}

}  // namespace

class Client::Connection {
 public:
  explicit Connection(const std::shared_ptr<grpc::Channel>& channel) : stub_(channel) {}

  template <typename Request, typename Response>
  absl::StatusOr<Response> Call(grpc::Status (Stub::*method)(grpc::ClientContext*, const Request&,
                                                             Response*),
                                const Request& request, const CallOptions& /*options*/) {
    grpc::ClientContext context;
    Response response;
    const grpc::Status status = (stub_.*method)(&context, request, &response);
    if (status.ok()) return response;
    // gRPC and Abseil number their status codes alike.
    return absl::Status(static_cast<absl::StatusCode>(status.error_code()), status.error_message());
  }

 private:
  Stub stub_;
};

absl::StatusOr<Client> Client::Connect(const std::string& address, const ClientOptions& options) {
  if (address.empty()) {
    return absl::InvalidArgumentError(
        "the server address is empty; give HOST:PORT, such as 127.0.0.1:50051");
  }
  grpc::ChannelArguments arguments;
  arguments.SetMaxReceiveMessageSize(-1);
  // gRPC would send even loopback calls to $http_proxy, whose loopback is another machine's.
  if (IsLoopback(address)) arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
  return Client(grpc::CreateCustomChannel(address, grpc::InsecureChannelCredentials(), arguments),
                options);
}

Client::Client(const std::shared_ptr<grpc::Channel>& channel, const ClientOptions& /*options*/)
    : connection_(std::make_shared<Connection>(channel)) {}

absl::StatusOr<std::vector<v1::Code>> Client::ListCodes(const CallOptions& options) const {
  std::vector<v1::Code> codes;
  v1::ListCodesRequest request;
  request.set_page_size(kPageSize);
  do {
    auto page = connection_->Call(&Stub::ListCodes, request, options);
    if (!page.ok()) return page.status();
    for (v1::Code& code : *page->mutable_codes()) codes.push_back(std::move(code));
    request.set_page_token(page->next_page_token());
  } while (!request.page_token().empty());
  return codes;
}

absl::StatusOr<v1::Code> Client::GetCode(const v1::GetCodeRequest& request,
                                         const CallOptions& options) const {
  return connection_->Call(&Stub::GetCode, request, options);
}

absl::StatusOr<v1::EncodeResponse> Client::Encode(const v1::EncodeRequest& request,
                                                  const CallOptions& options) const {
  return connection_->Call(&Stub::Encode, request, options);
}

absl::StatusOr<v1::ListDecodeResponse> Client::ListDecode(const v1::ListDecodeRequest& request,
                                                          const CallOptions& options) const {
  return connection_->Call(&Stub::ListDecode, request, options);
}

absl::StatusOr<v1::ListRecoverResponse> Client::ListRecover(const v1::ListRecoverRequest& request,
                                                            const CallOptions& options) const {
  return connection_->Call(&Stub::ListRecover, request, options);
}

}  // namespace listdec
