#include "server/transport/poller.h"

#include <chrono>
#include <utility>

#include "common/status_macros.h"
#include "server/transport/grpc_types.h"
#include "server/transport/request_id.h"

namespace listdec::server {
namespace {

using Clock = Budget::Clock;

// Calls that can arrive in one burst without waiting inside gRPC.
constexpr int kAwaitedCalls = 32;
constexpr int kMaxEventsPerTurn = 4096;

}  // namespace

// Lives until gRPC has handed back every tag that it was given.
class Poller::GrpcWire final : public Wire, public std::enable_shared_from_this<GrpcWire> {
 public:
  explicit GrpcWire(Poller& poller) : poller_(poller) {}

  void Await() {
    context_.AsyncNotifyWhenDone(&on_done_);
    poller_.acceptor_.RequestCall(&context_, &stream_, &poller_.queue_, &poller_.queue_,
                                  Expect(on_arrival_));
  }

  void OnStopping(Clock::time_point idle_since) {
    if (is_live()) call_->OnStopping(idle_since);
  }

  Clock::time_point deadline() const override { return deadline_; }

  const std::shared_ptr<Caller>& caller() const override { return seat_.caller; }

  void Read() override {
    if (!is_live()) return;
    seat_.reading_since = Clock::now();
    stream_.Read(&incoming_, Expect(on_read_));
  }

  void Write(std::string message) override {
    if (!is_live()) return;
    seat_.writing = true;
    writing_bytes_ = message.size();
    stream_.Write(ToBuffer(std::move(message)), Expect(on_written_));
  }

  void Finish(const absl::Status& status, std::optional<std::string> last) override {
    if (done_ || status_.has_value()) return;
    status_ = status;
    last_ = std::move(last);
    if (!seat_.writing) SendStatus();
  }

  Callback OnOwnThread(Callback callback) override {
    return [&poller = poller_, weak = weak_from_this(),
            callback = std::move(callback)](const absl::Status& status) {
      poller.Post([weak, callback, status] {
        const auto call = weak.lock();
        if (call == nullptr || !call->is_live()) return;
        callback(status);
        call->NoteWaiting();
      });
    };
  }

 private:
  bool is_live() const { return call_ != nullptr && !status_.has_value(); }

  // Every event starts the wait afresh.
  void NoteWaiting() {
    const bool is_waiting = seat_.writing || (seat_.reading_since.load() != Seat::kNever &&
                                              is_live() && !call_->is_working());
    seat_.waiting_since = is_waiting ? Clock::now() : Seat::kNever;
  }

  // A status would wait behind a response that the caller does not read.
  void Abort(const absl::Status& status) {
    if (done_) return;
    if (seat_.writing) context_.TryCancel();
    Finish(status, std::nullopt);
  }

  Tag* Expect(Tag& tag) {
    ++expected_tags_;
    return &tag;
  }

  template <void (GrpcWire::*kHandler)(bool)>
  Tag TagFor() {
    return [this](bool ok) {
      (this->*kHandler)(ok);
      NoteWaiting();
      if (--expected_tags_ == 0) Release();
    };
  }

  void OnArrival(bool ok) {
    // The server is shutting down. gRPC returns the tag for "done" only of a call that arrived.
    if (!ok) return;
    Expect(on_done_);
    poller_.AwaitCall();
    ++poller_.open_calls_;
    poller_.last_activity_ = start_ = Clock::now();
    deadline_ = DeadlineOf(context_);
    request_id_ = ChooseRequestId(Header(context_, kRequestIdHeader));
    context_.AddInitialMetadata(kRequestIdHeader, request_id_);

    method_ = FindMethod(context_.method());
    if (const absl::Status status = Open(); !status.ok()) Finish(status, std::nullopt);
  }

  absl::Status Open() {
    Service& service = poller_.service_;
    const absl::Status allowed =
        service.Identify(method_, OriginOf(context_, poller_.has_certificates_), seat_);
    if (seat_.connection != nullptr) seat_.connection->BeginCall(HeaderBytes(context_));
    RETURN_IF_ERROR(allowed);
    seat_.evict = [this](absl::Status status) {
      poller_.Post([weak = weak_from_this(), status = std::move(status)] {
        if (const auto call = weak.lock()) call->Abort(status);
      });
    };
    ASSIGN_OR_RETURN(const size_t open, service.TakeSeat(*method_, seat_));
    yields_ = open > Turns::kFewCalls;
    call_ = service.MakeCall(*method_, *this);
    Read();
    return absl::OkStatus();
  }

  void OnRead(bool ok) {
    seat_.reading_since = Seat::kNever;
    has_read_all_ = !ok || seat_.room != Room::kStreams;
    std::optional<Message> message = ok ? std::optional(TakeMessage(incoming_)) : std::nullopt;
    if (ok && seat_.connection != nullptr) seat_.connection->OnRead(message->size());
    if (!is_live()) return;
    if (!yields_) {
      call_->OnRead(std::move(message));
      return;
    }
    poller_.turns_.Add(seat_.caller,
                       [weak = weak_from_this(), message = std::move(message)]() mutable {
                         const auto call = weak.lock();
                         if (call == nullptr || !call->is_live()) return;
                         call->call_->OnRead(std::move(message));
                         call->NoteWaiting();
                       });
  }

  void EndWrite() {
    seat_.writing = false;
    if (seat_.connection != nullptr) seat_.connection->OnWritten(std::exchange(writing_bytes_, 0));
  }

  void OnWritten(bool ok) {
    EndWrite();
    if (done_) return;
    if (status_.has_value()) {
      SendStatus();
    } else if (ok) {
      call_->OnWritten();
    } else {
      Finish(absl::CancelledError("the response could not be sent"), std::nullopt);
    }
  }

  void SendStatus() {
    if (last_.has_value()) {
      seat_.writing = true;
      writing_bytes_ = last_->size();
      stream_.WriteAndFinish(ToBuffer(*std::move(last_)), {}, ToGrpc(*status_, method_),
                             Expect(on_finished_));
    } else {
      stream_.Finish(ToGrpc(*status_, method_), Expect(on_finished_));
    }
  }

  void OnFinished(bool /*ok*/) { EndWrite(); }

  void OnDone(bool /*ok*/) {
    done_ = true;
    call_.reset();
    poller_.service_.seats().Leave(seat_);
    if (seat_.connection != nullptr)
      seat_.connection->EndCall(has_read_all_ && !context_.IsCancelled());
    const Clock::time_point now = Clock::now();
    absl::StatusCode code = now + kDeadlineSlack >= deadline_ ? absl::StatusCode::kDeadlineExceeded
                                                              : absl::StatusCode::kCancelled;
    if (status_.has_value() && !context_.IsCancelled()) code = status_->code();
    poller_.service_.Report(method_, request_id_, code, start_, seat_);
  }

  // Destroys this call.
  void Release() {
    Poller& poller = poller_;
    const bool arrived = done_;
    poller.calls_.erase(this);
    if (!arrived) return;
    poller.last_activity_ = Clock::now();
    --poller.open_calls_;
  }

  Poller& poller_;
  grpc::GenericServerContext context_;
  grpc::GenericServerAsyncReaderWriter stream_{&context_};
  grpc::ByteBuffer incoming_;

  int expected_tags_ = 0;
  Tag on_arrival_ = TagFor<&GrpcWire::OnArrival>();
  Tag on_read_ = TagFor<&GrpcWire::OnRead>();
  Tag on_written_ = TagFor<&GrpcWire::OnWritten>();
  Tag on_finished_ = TagFor<&GrpcWire::OnFinished>();
  Tag on_done_ = TagFor<&GrpcWire::OnDone>();

  const Method* method_ = nullptr;
  std::string request_id_;
  Clock::time_point start_;
  Clock::time_point deadline_;
  Seat seat_;
  std::unique_ptr<Call> call_;
  size_t writing_bytes_ = 0;
  // Whether the request waits for its turn, behind those of other callers.
  bool yields_ = false;
  bool has_read_all_ = false;
  // The arguments of Finish.
  std::optional<absl::Status> status_;
  std::optional<std::string> last_;
  bool done_ = false;
};

Poller::Poller(grpc::ServerCompletionQueue& queue, grpc::AsyncGenericService& acceptor,
               Service& service, bool has_certificates)
    : queue_(queue),
      acceptor_(acceptor),
      service_(service),
      has_certificates_(has_certificates),
      thread_(&Poller::Run, this) {}

Poller::~Poller() {
  Post([this] { closing_ = true; });
  thread_.join();
}

void Poller::AnnounceStopping(Clock::time_point idle_since) {
  Post([this, idle_since] {
    for (const auto& [key, call] : calls_) call->OnStopping(idle_since);
  });
}

void Poller::Run() {
  for (int i = 0; i < kAwaitedCalls; ++i) AwaitCall();
  void* tag = nullptr;
  bool ok = false;
  const auto handle = [&] {
    // A copy, as a call's last tag destroys the call.
    const Tag handler = *static_cast<Tag*>(tag);
    handler(ok);
  };
  while (!(closing_ && calls_.empty())) {
    if (turns_.empty()) {
      if (!queue_.Next(&tag, &ok)) break;
      handle();
      continue;
    }
    // gRPC reads the sockets only once its queue is empty.
    for (int i = 0;
         i < kMaxEventsPerTurn && queue_.AsyncNext(&tag, &ok, gpr_time_0(GPR_CLOCK_MONOTONIC)) ==
                                      grpc::CompletionQueue::GOT_EVENT;
         ++i) {
      handle();
    }
    turns_.RunSome();
  }
  queue_.Shutdown();
  while (queue_.Next(&tag, &ok)) {
  }
}

void Poller::AwaitCall() {
  const auto call = std::make_shared<GrpcWire>(*this);
  calls_.emplace(call.get(), call);
  call->Await();
}

void Poller::Post(std::function<void()> task) {
  const std::lock_guard lock(mutex_);
  posted_.push_back(std::move(task));
  if (posted_.size() == 1) alarm_.Set(&queue_, gpr_time_0(GPR_CLOCK_MONOTONIC), &on_alarm_);
}

void Poller::RunPosted() {
  std::vector<std::function<void()>> tasks;
  {
    const std::lock_guard lock(mutex_);
    tasks.swap(posted_);
  }
  for (const std::function<void()>& task : tasks) task();
}

}  // namespace listdec::server
