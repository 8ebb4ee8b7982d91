#include "listdec/client.h"

#include <tuple>
#include <utility>

#include "client/call_policy.h"
#include "client/channel_pool.h"
#include "client/dialogues.h"
#include "client/grpc_stream.h"
#include "common/status_macros.h"
#include "grpc/health/v1/health.grpc.pb.h"
#include "grpcpp/channel.h"
#include "listdec/v1/listdec.grpc.pb.h"

namespace listdec {
namespace {

using client_internal::Backoff;
using client_internal::CallPolicy;
using client_internal::ChannelPool;
using client_internal::Channels;
using client_internal::Deadline;
using client_internal::FromGrpc;
using client_internal::GrpcStream;
using Stub = v1::ListDecoder::Stub;
using HealthStub = grpc::health::v1::Health::Stub;

// The most that a server puts on one page.
constexpr int kPageSize = 1000;

absl::StatusOr<CallPolicy> PolicyForOwnChannel(const ClientOptions& options) {
  if (!options.tls) return CallPolicy::Make(options);
  return absl::InvalidArgumentError(
      "tls is set, but a given channel brings its own credentials; use Client::Connect");
}

}  // namespace

class Client::Connection {
 public:
  Connection(Channels channels, bool watchable, absl::StatusOr<CallPolicy> policy)
      : pool_(std::move(channels), watchable), policy_(std::move(policy)) {
    for (const auto& channel : pool_.channels()) stubs_.emplace_back(channel, channel);
  }

  template <typename Service, typename Request, typename Response>
  absl::StatusOr<Response> Call(grpc::Status (Service::*method)(grpc::ClientContext*,
                                                                const Request&, Response*),
                                const Request& request, const CallOptions& options) {
    Response response;
    RETURN_IF_ERROR(CallInto(method, request, options, response).status());
    return response;
  }

  template <typename Service, typename Request, typename Response>
  absl::StatusOr<Response*> CallInto(grpc::Status (Service::*method)(grpc::ClientContext*,
                                                                     const Request&, Response*),
                                     const Request& request, const CallOptions& options,
                                     Response& response) {
    return Retry<Response*>(options, [&](Deadline deadline) -> absl::StatusOr<Response*> {
      Service& stub = std::get<Service>(stubs_[pool_.Pick(deadline)]);
      grpc::ClientContext context;
      Prepare(context, options, deadline);
      RETURN_IF_ERROR(FromGrpc((stub.*method)(&context, request, &response)));
      return &response;
    });
  }

  // As Call, for a stream that `talk` takes from its start to its end.
  template <typename Result, typename Request, typename Response, typename Talk>
  absl::StatusOr<Result> Converse(std::unique_ptr<grpc::ClientReaderWriter<Request, Response>> (
                                      Stub::*method)(grpc::ClientContext*),
                                  const CallOptions& options, const Talk& talk) {
    return Retry<Result>(options, [&](Deadline deadline) {
      GrpcStream<Request, Response> stream;
      Prepare(stream.context(), options, deadline);
      stream.Start((std::get<Stub>(stubs_[pool_.Pick(deadline)]).*method)(&stream.context()));
      return talk(stream);
    });
  }

  template <typename Request, typename Response>
  ClientStream<Request, Response> Open(
      std::unique_ptr<grpc::ClientReaderWriter<Request, Response>> (Stub::*method)(
          grpc::ClientContext*),
      const CallOptions& options) {
    auto stream = std::make_unique<GrpcStream<Request, Response>>();
    if (const absl::Status status = Check(options); !status.ok()) {
      stream->Refuse(status);
    } else {
      const Deadline deadline = client_internal::DeadlineAfter(options.timeout);
      Stub& stub = std::get<Stub>(stubs_[pool_.Pick(deadline)]);
      Prepare(stream->context(), options, deadline);
      stream->Start((stub.*method)(&stream->context()));
    }
    return ClientStream<Request, Response>(std::move(stream));
  }

 private:
  template <typename Result, typename Attempt>
  absl::StatusOr<Result> Retry(const CallOptions& options, const Attempt& attempt) {
    RETURN_IF_ERROR(Check(options));
    const Deadline deadline =
        client_internal::DeadlineAfter(options.timeout ? options.timeout : policy_->timeout());
    Backoff backoff(policy_->retry());
    while (true) {
      absl::StatusOr<Result> result = attempt(deadline);
      if (!absl::IsUnavailable(result.status())) return result;
      const std::optional<Deadline> retry_at = backoff.Next(Deadline::clock::now(), deadline);
      if (!retry_at) return result;
      pool_.Pause(*retry_at);
    }
  }

  absl::Status Check(const CallOptions& options) const {
    return policy_.ok() ? client_internal::CheckRequestId(options.request_id) : policy_.status();
  }

  void Prepare(grpc::ClientContext& context, const CallOptions& options, Deadline deadline) const {
    if (deadline != Deadline::max()) {
      context.set_deadline(std::chrono::system_clock::now() + (deadline - Deadline::clock::now()));
    }
    if (!policy_->authorization().empty()) {
      context.AddMetadata("authorization", policy_->authorization());
    }
    if (!options.request_id.empty()) context.AddMetadata("x-request-id", options.request_id);
  }

  ChannelPool pool_;
  absl::StatusOr<CallPolicy> policy_;
  // For each channel of the pool.
  std::vector<std::tuple<Stub, HealthStub>> stubs_;
};

absl::StatusOr<Client> Client::Connect(const std::string& address, const ClientOptions& options) {
  ASSIGN_OR_RETURN(CallPolicy policy, CallPolicy::Make(options));
  ASSIGN_OR_RETURN(Channels channels, client_internal::OpenChannels(address, options));
  return Client(
      std::make_shared<Connection>(std::move(channels), /*watchable=*/true, std::move(policy)));
}

Client::Client(const std::shared_ptr<grpc::Channel>& channel, const ClientOptions& options)
    : Client(std::make_shared<Connection>(Channels{channel}, /*watchable=*/false,
                                          PolicyForOwnChannel(options))) {}

Client::Client(std::shared_ptr<Connection> connection) : connection_(std::move(connection)) {}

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

absl::StatusOr<v1::SoftDecodeResponse> Client::SoftDecode(const v1::SoftDecodeRequest& request,
                                                          const CallOptions& options) const {
  return connection_->Call(&Stub::SoftDecode, request, options);
}

absl::StatusOr<v1::DecodeBitsResponse> Client::DecodeBits(const v1::DecodeBitsRequest& request,
                                                          const CallOptions& options) const {
  return connection_->Call(&Stub::DecodeBits, request, options);
}

absl::StatusOr<v1::IdentifyResponse> Client::Identify(const v1::IdentifyRequest& request,
                                                      const CallOptions& options) const {
  return connection_->Call(&Stub::Identify, request, options);
}

absl::StatusOr<v1::ScanResponse> Client::Scan(const v1::ScanRequest& request,
                                              const CallOptions& options) const {
  return connection_->Call(&Stub::Scan, request, options);
}

absl::StatusOr<v1::DesignCodesResponse> Client::DesignCodes(const v1::DesignCodesRequest& request,
                                                            const CallOptions& options) const {
  return connection_->Call(&Stub::DesignCodes, request, options);
}

absl::StatusOr<v1::BatchEncodeResponse> Client::BatchEncode(const v1::BatchEncodeRequest& request,
                                                            const CallOptions& options) const {
  return connection_->Call(&Stub::BatchEncode, request, options);
}

absl::StatusOr<v1::BatchListDecodeResponse> Client::BatchListDecode(
    const v1::BatchListDecodeRequest& request, const CallOptions& options) const {
  return connection_->Call(&Stub::BatchListDecode, request, options);
}

absl::StatusOr<v1::BatchListDecodeResponse*> Client::BatchListDecodeOnArena(
    const v1::BatchListDecodeRequest& request, google::protobuf::Arena& arena,
    const CallOptions& options) const {
  return connection_->CallInto(
      &Stub::BatchListDecode, request, options,
      *google::protobuf::Arena::CreateMessage<v1::BatchListDecodeResponse>(&arena));
}

absl::StatusOr<v1::BatchListRecoverResponse> Client::BatchListRecover(
    const v1::BatchListRecoverRequest& request, const CallOptions& options) const {
  return connection_->Call(&Stub::BatchListRecover, request, options);
}

EncodeStream Client::StreamEncode(const CallOptions& options) const {
  return connection_->Open(&Stub::StreamEncode, options);
}

ListDecodeStream Client::StreamListDecode(const CallOptions& options) const {
  return connection_->Open(&Stub::StreamListDecode, options);
}

ListRecoverStream Client::StreamListRecover(const CallOptions& options) const {
  return connection_->Open(&Stub::StreamListRecover, options);
}

ReceiveStream Client::StreamReceive(const CallOptions& options) const {
  return connection_->Open(&Stub::StreamReceive, options);
}

absl::StatusOr<std::vector<uint64_t>> Client::EncodeInChunks(const v1::CodeRef& code,
                                                             std::span<const uint64_t> message,
                                                             const CallOptions& options) const {
  return connection_->Converse<std::vector<uint64_t>>(
      &Stub::StreamEncodeChunks, options,
      [&](auto& stream) { return client_internal::EncodeInChunks(stream, code, message); });
}

absl::StatusOr<v1::LocalResult> Client::LocalDecode(const v1::LocalQuestion& question,
                                                    const Oracle& oracle,
                                                    const CallOptions& options) const {
  return connection_->Converse<v1::LocalResult>(
      &Stub::StreamLocalDecode, options,
      [&](auto& stream) { return client_internal::LocalDecode(stream, question, oracle); });
}

absl::StatusOr<Health> Client::CheckHealth(const CallOptions& options) const {
  ASSIGN_OR_RETURN(
      const auto response,
      connection_->Call(&HealthStub::Check, grpc::health::v1::HealthCheckRequest(), options));
  return response.status() == grpc::health::v1::HealthCheckResponse::SERVING ? Health::kServing
                                                                             : Health::kNotServing;
}

}  // namespace listdec
