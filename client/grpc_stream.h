// A ClientStream's transport, on gRPC's blocking API.
#ifndef LISTDEC_CLIENT_GRPC_STREAM_H_
#define LISTDEC_CLIENT_GRPC_STREAM_H_

#include <atomic>
#include <memory>
#include <optional>
#include <utility>

#include "client/errors.h"
#include "grpcpp/client_context.h"
#include "grpcpp/support/sync_stream.h"
#include "listdec/client_stream.h"

namespace listdec::client_internal {

// Call Start or Refuse first.
template <typename Request, typename Response>
class GrpcStream final : public StreamTransport<Request, Response> {
 public:
  using Call = grpc::ClientReaderWriter<Request, Response>;

  ~GrpcStream() override {
    if (outcome_) return;
    context_.TryCancel();
    // gRPC gives the status only after the messages that have arrived.
    while (!outcome_) Read().IgnoreError();
  }

  grpc::ClientContext& context() { return context_; }
  void Start(std::unique_ptr<Call> call) { call_ = std::move(call); }
  void Refuse(const absl::Status& status) { End(status); }

  bool Write(const Request& request) override { return writable_ && call_->Write(request); }

  void CloseWrites() override {
    if (writable_.exchange(false)) call_->WritesDone();
  }

  absl::StatusOr<std::optional<Response>> Read() override {
    if (!outcome_) {
      std::optional<Response> response(std::in_place);
      if (call_->Read(&*response)) return response;
      End(FromGrpc(call_->Finish()));
    }
    if (!outcome_->ok()) return *outcome_;
    return std::optional<Response>();
  }

  void Cancel() override { context_.TryCancel(); }

 private:
  void End(const absl::Status& status) {
    writable_ = false;
    outcome_ = status;
  }

  grpc::ClientContext context_;
  std::unique_ptr<Call> call_;
  std::atomic<bool> writable_ = true;
  // Belongs to the reading thread.
  std::optional<absl::Status> outcome_;
};

}  // namespace listdec::client_internal

#endif  // LISTDEC_CLIENT_GRPC_STREAM_H_
