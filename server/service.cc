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
absl::Status Answer(Registry& registry, const Request& request, const Budget& budget,
                    Response& response) {
  // The caller may have left while the call was queued.
  RETURN_IF_ERROR(budget.Check());
  try {
    RETURN_IF_ERROR(Handle(registry, request, budget, response));
  } catch (const std::bad_alloc&) {
    return absl::ResourceExhaustedError("the server ran out of memory");
  }
  // gRPC holds a message's size in an int and does not check it.
  if (const size_t bytes = response.ByteSizeLong(); bytes > INT_MAX) {
    return absl::OutOfRangeError(absl::StrCat(
        "the response takes ", bytes,
        " bytes, but a message holds under 2 GiB; lower max_errors or leave out the codewords"));
  }
  return absl::OkStatus();
}

class Service final : public v1::ListDecoder::CallbackService {
 public:
  Service(Registry& registry, WorkerPool& workers) : registry_(registry), workers_(workers) {}

  grpc::ServerUnaryReactor* ListCodes(grpc::CallbackServerContext* context,
                                      const v1::ListCodesRequest* request,
                                      v1::ListCodesResponse* response) override {
    return Dispatch(*context, request, response);
  }

  grpc::ServerUnaryReactor* GetCode(grpc::CallbackServerContext* context,
                                    const v1::GetCodeRequest* request,
                                    v1::Code* response) override {
    return Dispatch(*context, request, response);
  }

  grpc::ServerUnaryReactor* Encode(grpc::CallbackServerContext* context,
                                   const v1::EncodeRequest* request,
                                   v1::EncodeResponse* response) override {
    return Dispatch(*context, request, response);
  }

  grpc::ServerUnaryReactor* ListDecode(grpc::CallbackServerContext* context,
                                       const v1::ListDecodeRequest* request,
                                       v1::ListDecodeResponse* response) override {
    return Dispatch(*context, request, response);
  }

  grpc::ServerUnaryReactor* ListRecover(grpc::CallbackServerContext* context,
                                        const v1::ListRecoverRequest* request,
                                        v1::ListRecoverResponse* response) override {
    return Dispatch(*context, request, response);
  }

  grpc::ServerUnaryReactor* SoftDecode(grpc::CallbackServerContext* context,
                                       const v1::SoftDecodeRequest* /*request*/,
                                       v1::SoftDecodeResponse* /*response*/) override {
    grpc::ServerUnaryReactor* const reactor = context->DefaultReactor();
    reactor->Finish({grpc::StatusCode::UNIMPLEMENTED,
                     "this server does not implement SoftDecode; ListRecover takes several "
                     "symbols per position, without weights"});
    return reactor;
  }

 private:
  template <typename Request, typename Response>
  grpc::ServerUnaryReactor* Dispatch(const grpc::CallbackServerContext& context,
                                     const Request* request, Response* response) {
    auto* const call = new Call(context);
    workers_.Submit([this, call, request, response] {
      call->Finish(ToGrpc(Answer(registry_, *request, call->budget(), *response)));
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
