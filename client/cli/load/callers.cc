#include "client/cli/load/callers.h"

#include <memory>
#include <optional>
#include <utility>

#include "client/cli/load/workload.h"
#include "client/cli/service.h"
#include "common/status_macros.h"

namespace listdec::cli {
namespace {

// Sends one batch at a time on a stream, and opens another when it ends.
class StreamExchange {
 public:
  StreamExchange(Client client, std::chrono::nanoseconds timeout)
      : client_(std::move(client)), timeout_(timeout) {}

  ~StreamExchange() { Close(); }

  // The response lasts until the next call.
  absl::StatusOr<v1::BatchListDecodeResponse*> Call(const v1::BatchListDecodeRequest& batch) {
    // A deadline covers a whole stream. One of two timeouts, on a stream that takes batches for
    // one timeout, leaves each batch at least its due.
    if (Clock::now() >= renew_at_) Close();
    if (!stream_) {
      renew_at_ = Clock::now() + timeout_;
      stream_ = client_.StreamListDecode({.timeout = 2 * timeout_});
    }
    stream_->Write(batch);
    auto response = stream_->Read();
    if (response.ok() && response->has_value()) return &(response_ = **std::move(response));
    stream_.reset();
    return response.ok() ? absl::InternalError("the stream ended with a batch unanswered")
                         : response.status();
  }

 private:
  // Dropping the stream would count as a cancellation in the server's metrics.
  void Close() {
    if (!stream_) return;
    stream_->CloseWrites();
    stream_->Read().IgnoreError();
    stream_.reset();
  }

  Client client_;
  std::chrono::nanoseconds timeout_;
  std::optional<ListDecodeStream> stream_;
  Clock::time_point renew_at_;
  v1::BatchListDecodeResponse response_;
};

Outcomes CallHealth(const Client& client) {
  Outcomes outcomes;
  const absl::StatusOr<Health> health = client.CheckHealth();
  if (!health.ok()) {
    outcomes.AddFailed(health.status(), 1);
  } else if (*health != Health::kServing) {
    outcomes.AddFailed(absl::UnavailableError("the server is NOT_SERVING"), 1);
  } else {
    outcomes.right = 1;
  }
  return outcomes;
}

Outcomes CallUnary(const Client& client, const PreparedCall& call) {
  Outcomes outcomes;
  const auto response = client.ListDecode(call.batch.requests(0));
  if (response.ok()) {
    call.Check(*response, 0, outcomes);
  } else {
    outcomes.AddFailed(response.status(), 1);
  }
  return outcomes;
}

Outcomes CheckBatch(const PreparedCall& call,
                    const absl::StatusOr<v1::BatchListDecodeResponse*>& response) {
  Outcomes outcomes;
  if (response.ok()) {
    call.Check(**response, outcomes);
  } else {
    outcomes.AddFailed(response.status(), call.sent.size());
  }
  return outcomes;
}

Caller MakeCaller(LoadMode mode, const Client& client, std::chrono::nanoseconds timeout,
                  const std::shared_ptr<const Workload>& workload, uint32_t seed) {
  if (mode == LoadMode::kHealth) return [client] { return CallHealth(client); };
  const auto stream = std::make_shared<StreamExchange>(client, timeout);
  return [=, engine = std::minstd_rand(seed)]() mutable {
    const PreparedCall& call = workload->Draw(engine);
    if (mode == LoadMode::kUnary) return CallUnary(client, call);
    if (mode == LoadMode::kStream) return CheckBatch(call, stream->Call(call.batch));
    google::protobuf::Arena arena;
    return CheckBatch(call, client.BatchListDecodeOnArena(call.batch, arena));
  };
}

}  // namespace

absl::StatusOr<std::vector<Caller>> MakeCallers(const Service& service,
                                                const LoadSettings& settings) {
  // In the other modes, preparing the words finds out whether the server is there.
  if (settings.mode == LoadMode::kHealth) {
    RETURN_IF_ERROR(service.Call(&Client::CheckHealth).status());
  }
  ASSIGN_OR_RETURN(Workload prepared, Workload::Prepare(service, settings));
  const auto workload = std::make_shared<const Workload>(std::move(prepared));

  std::vector<Client> clients;
  for (uint32_t i = 0; i < settings.connections; ++i) {
    ASSIGN_OR_RETURN(Client client, service.NewClient());
    // Keeps the handshake out of the latencies. The test's own calls report any failure.
    client.CheckHealth().IgnoreError();
    clients.push_back(std::move(client));
  }
  std::vector<Caller> callers;
  std::mt19937 seeds(settings.seed);
  for (uint32_t i = 0; i < settings.concurrency; ++i) {
    callers.push_back(MakeCaller(settings.mode, clients[i % clients.size()],
                                 *service.options().timeout, workload, seeds()));
  }
  return callers;
}

}  // namespace listdec::cli
