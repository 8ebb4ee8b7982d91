#include "server/web/rpc_exchange.h"

#include <utility>

#include "absl/strings/str_cat.h"
#include "common/status_macros.h"
#include "server/transport/request_id.h"
#include "server/transport/turns.h"
#include "server/web/json_method.h"

namespace listdec::server {
namespace {

using Clock = Budget::Clock;

class RpcExchange final : public Exchange,
                          public Wire,
                          public std::enable_shared_from_this<RpcExchange> {
 public:
  RpcExchange(Service& service, HttpHead head, Codec codec, HttpWire& http)
      : service_(service),
        head_(std::move(head)),
        codec_(codec),
        http_(http),
        method_(FindMethod(head_.path)),
        request_id_(ChooseRequestId(head_.Header(kRequestIdHeader))) {
    if (method_ != nullptr && method_->descriptor() == nullptr) method_ = nullptr;
  }

  ~RpcExchange() override {
    call_.reset();
    service_.seats().Leave(seat_);
    if (seat_.connection != nullptr) seat_.connection->EndCall(has_read_all_);
    const absl::StatusCode lost = Clock::now() + kDeadlineSlack >= deadline_
                                      ? absl::StatusCode::kDeadlineExceeded
                                      : absl::StatusCode::kCancelled;
    service_.Report(method_, request_id_, is_sent_ ? *code_ : lost, start_, seat_);
  }

  void Start() override {
    if (const absl::Status status = Open(); !status.ok()) Finish(status, std::nullopt);
  }

  void OnBody(absl::StatusOr<Message> body) override {
    seat_.reading_since = seat_.waiting_since = Seat::kNever;
    if (!body.ok()) {
      Finish(body.status(), std::nullopt);
      return;
    }
    has_read_all_ = true;
    if (seat_.connection != nullptr) seat_.connection->OnRead(body->size());
    body->is_compressed = is_compressed_ && body->size() > 0;
    if (yields_) {
      http_.Yield(seat_.caller,
                  WhileLive([this, message = *std::move(body)] { call_->OnRead(message); }));
    } else {
      call_->OnRead(*std::move(body));
    }
  }

  void OnDeadline() override {
    Finish(absl::DeadlineExceededError("the time in Connect-Timeout-Ms has passed"), std::nullopt);
  }

  void OnSent() override {
    is_sent_ = true;
    if (seat_.connection != nullptr) seat_.connection->OnWritten(response_bytes_);
  }

  Clock::time_point deadline() const override { return deadline_; }
  const std::shared_ptr<Caller>& caller() const override { return seat_.caller; }

  // Only streams use these.
  void Read() override {}
  void Write(std::string /*message*/) override {}

  void Finish(const absl::Status& status, std::optional<std::string> last) override {
    if (code_.has_value()) return;
    code_ = status.code();
    HttpResponse response = status.ok()
                                ? HttpResponse{.headers = {{"Content-Type", ContentTypeOf(codec_)}},
                                               .body = *std::move(last),
                                               .is_watched = true}
                                : ErrorResponse(status, method_);
    if (method_ == nullptr && absl::IsUnimplemented(status)) response.status = 404;
    response.headers[kRequestIdHeader] = request_id_;
    response.headers["Cache-Control"] = "no-store";
    response.headers["X-Content-Type-Options"] = "nosniff";
    response_bytes_ = response.body.size();
    seat_.reading_since = Seat::kNever;
    seat_.waiting_since = Clock::now();
    seat_.writing = true;
    http_.Respond(std::move(response));
  }

  Callback OnOwnThread(Callback callback) override {
    return [post = http_.Poster(), weak = weak_from_this(),
            callback = std::move(callback)](const absl::Status& status) {
      post([weak, callback, status] {
        if (const auto self = weak.lock(); self != nullptr && !self->code_.has_value())
          callback(status);
      });
    };
  }

 private:
  HttpWire::Task WhileLive(HttpWire::Task task) {
    return [weak = weak_from_this(), task = std::move(task)] {
      if (const auto self = weak.lock(); self != nullptr && !self->code_.has_value()) task();
    };
  }

  absl::Status Open() {
    const absl::Status allowed = service_.Identify(
        method_, {head_.Header("authorization"), head_.certificate_name, head_.peer}, seat_);
    if (seat_.connection != nullptr) seat_.connection->BeginCall(head_.bytes);
    RETURN_IF_ERROR(allowed);
    if (method_->kind != Method::Kind::kUnary) {
      return absl::UnimplementedError(
          absl::StrCat(std::string(method_->name()),
                       " is a stream, which needs gRPC; HTTP serves the unary methods"));
    }
    ASSIGN_OR_RETURN(const ConnectOptions options, ReadConnectOptions(head_));
    is_compressed_ = options.is_compressed;
    if (options.timeout.has_value()) deadline_ = start_ + *options.timeout;
    seat_.evict = [post = http_.Poster(), weak = weak_from_this()](absl::Status status) {
      post([weak, status = std::move(status)] {
        if (const auto self = weak.lock()) self->Abort(status);
      });
    };
    seat_.reading_since = seat_.waiting_since = start_;
    ASSIGN_OR_RETURN(const size_t open, service_.TakeSeat(*method_, seat_));
    yields_ = open > Turns::kFewCalls;
    call_ = service_.MakeCall(codec_ == Codec::kJson ? InJson(*method_) : *method_, *this);
    http_.ReadBody(service_.max_request_bytes());
    if (!code_.has_value()) http_.SetDeadline(deadline_);
    return absl::OkStatus();
  }

  // A status cannot follow a response that has begun.
  void Abort(const absl::Status& status) {
    if (code_.has_value()) http_.HangUp();
    Finish(status, std::nullopt);
  }

  Service& service_;
  const HttpHead head_;
  const Codec codec_;
  HttpWire& http_;
  const Method* method_;
  const std::string request_id_;
  const Clock::time_point start_ = Clock::now();
  Clock::time_point deadline_ = Clock::time_point::max();
  Seat seat_;
  std::unique_ptr<Call> call_;
  bool is_compressed_ = false;
  // Whether the request waits for its turn, behind those of other callers.
  bool yields_ = false;
  bool has_read_all_ = false;
  // Set by Finish.
  std::optional<absl::StatusCode> code_;
  size_t response_bytes_ = 0;
  bool is_sent_ = false;
};

}  // namespace

std::shared_ptr<Exchange> MakeRpcExchange(Service& service, HttpHead head, Codec codec,
                                          HttpWire& wire) {
  return std::make_shared<RpcExchange>(service, std::move(head), codec, wire);
}

}  // namespace listdec::server
