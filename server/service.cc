#include "server/service.h"

#include <chrono>
#include <climits>
#include <new>
#include <string>

#include "absl/strings/str_cat.h"
#include "core/status_macros.h"
#include "listdec/budget.h"
#include "listdec/v1/listdec.grpc.pb.h"
#include "server/handlers.h"

namespace listdec::server {
namespace {

// A status travels in metadata, where a byte may take three. Clients drop the call, status and
// all, if the metadata passes 8 KiB.
constexpr size_t kMaxStatusBytes = 2000;

grpc::Status ToGrpc(const absl::Status& status) {
  std::string message(status.message());
  if (message.size() > kMaxStatusBytes) {
    size_t end = kMaxStatusBytes;
    while (end > 0 && (message[end] & 0xC0) == 0x80) --end;  // Keeps UTF-8 characters whole.
    message.replace(end, std::string::npos, "...");
  }
  // gRPC and Abseil number their status codes alike.
  return {static_cast<grpc::StatusCode>(status.code()), message};
}

Budget::Clock::time_point DeadlineOf(const grpc::CallbackServerContext& context) {
  const auto left = context.deadline() - std::chrono::system_clock::now();
  // No deadline arrives as the end of time, which would overflow another clock.
  if (left > std::chrono::years(1)) return Budget::Clock::time_point::max();
  return Budget::Clock::now() + left;
}

// One unary call. It owns itself, and gRPC keeps it and the messages alive until after Finish.
class Call final : public grpc::ServerUnaryReactor {
 public:
  explicit Call(const grpc::CallbackServerContext& context) : budget_(DeadlineOf(context)) {}

  const Budget& budget() const { return budget_; }

 private:
  void OnCancel() override { budget_.Cancel(); }
  void OnDone() override { delete this; }

  Budget budget_;
};

template <typename Request, typename Response>
absl::Status Answer(Registry& registry, const grpc::ByteBuffer& request_bytes, const Budget& budget,
                    grpc::ByteBuffer& response_bytes) {
  // The caller may have left while the call was queued.
  RETURN_IF_ERROR(budget.Check());
  Request request;
  // Parsing consumes its buffer. A copy shares the bytes.
  grpc::ByteBuffer unparsed = request_bytes;
  if (!grpc::SerializationTraits<Request>::Deserialize(&unparsed, &request).ok()) {
    return absl::InvalidArgumentError(absl::StrCat(
        "the request does not parse as a ", request.GetTypeName(), "; strings must be UTF-8"));
  }

  Response response;
  RETURN_IF_ERROR(Handle(registry, request, budget, response));

  // gRPC holds a message's size in an int and does not check it.
  if (const size_t bytes = response.ByteSizeLong(); bytes > INT_MAX) {
    return absl::OutOfRangeError(absl::StrCat(
        "the response takes ", bytes,
        " bytes, but a message holds under 2 GiB; lower max_errors or leave out the codewords"));
  }
  bool owns_buffer = false;
  if (!grpc::SerializationTraits<Response>::Serialize(response, &response_bytes, &owns_buffer)
           .ok()) {
    return absl::InternalError("the response could not be serialised");
  }
  return absl::OkStatus();
}

// Raw methods take and give bytes. With typed ones gRPC would parse large requests on its own
// threads, and answer a malformed one with a bare UNIMPLEMENTED.
using Api = v1::ListDecoder;
using RawService = Api::WithRawCallbackMethod_ListCodes<
    Api::WithRawCallbackMethod_GetCode<Api::WithRawCallbackMethod_Encode<
        Api::WithRawCallbackMethod_ListDecode<Api::WithRawCallbackMethod_ListRecover<
            Api::WithRawCallbackMethod_SoftDecode<Api::Service>>>>>>;

class Service final : public RawService {
 public:
  Service(Registry& registry, WorkerPool& workers) : registry_(registry), workers_(workers) {}

  grpc::ServerUnaryReactor* ListCodes(grpc::CallbackServerContext* context,
                                      const grpc::ByteBuffer* request,
                                      grpc::ByteBuffer* response) override {
    return Dispatch(Answer<v1::ListCodesRequest, v1::ListCodesResponse>, *context, request,
                    response);
  }

  grpc::ServerUnaryReactor* GetCode(grpc::CallbackServerContext* context,
                                    const grpc::ByteBuffer* request,
                                    grpc::ByteBuffer* response) override {
    return Dispatch(Answer<v1::GetCodeRequest, v1::Code>, *context, request, response);
  }

  grpc::ServerUnaryReactor* Encode(grpc::CallbackServerContext* context,
                                   const grpc::ByteBuffer* request,
                                   grpc::ByteBuffer* response) override {
    return Dispatch(Answer<v1::EncodeRequest, v1::EncodeResponse>, *context, request, response);
  }

  grpc::ServerUnaryReactor* ListDecode(grpc::CallbackServerContext* context,
                                       const grpc::ByteBuffer* request,
                                       grpc::ByteBuffer* response) override {
    return Dispatch(Answer<v1::ListDecodeRequest, v1::ListDecodeResponse>, *context, request,
                    response);
  }

  grpc::ServerUnaryReactor* ListRecover(grpc::CallbackServerContext* context,
                                        const grpc::ByteBuffer* request,
                                        grpc::ByteBuffer* response) override {
    return Dispatch(Answer<v1::ListRecoverRequest, v1::ListRecoverResponse>, *context, request,
                    response);
  }

  grpc::ServerUnaryReactor* SoftDecode(grpc::CallbackServerContext* context,
                                       const grpc::ByteBuffer* /*request*/,
                                       grpc::ByteBuffer* /*response*/) override {
    grpc::ServerUnaryReactor* const reactor = context->DefaultReactor();
    reactor->Finish({grpc::StatusCode::UNIMPLEMENTED,
                     "this server does not implement SoftDecode; ListRecover takes several "
                     "symbols per position, without weights"});
    return reactor;
  }

 private:
  using Method = absl::Status (*)(Registry&, const grpc::ByteBuffer&, const Budget&,
                                  grpc::ByteBuffer&);

  grpc::ServerUnaryReactor* Dispatch(Method method, const grpc::CallbackServerContext& context,
                                     const grpc::ByteBuffer* request, grpc::ByteBuffer* response) {
    auto* const call = new Call(context);
    workers_.Submit([this, method, call, request, response] {
      absl::Status status;
      try {
        status = method(registry_, *request, call->budget(), *response);
      } catch (const std::bad_alloc&) {
        status = absl::ResourceExhaustedError("the server ran out of memory");
      }
      call->Finish(ToGrpc(status));
    });
    return call;
  }

  Registry& registry_;
  WorkerPool& workers_;
};

}  // namespace

std::unique_ptr<grpc::Service> MakeService(Registry& registry, WorkerPool& workers) {
  return std::make_unique<Service>(registry, workers);
}

}  // namespace listdec::server
