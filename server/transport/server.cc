#include "server/transport/server.h"

#include <unistd.h>

#include <algorithm>
#include <climits>
#include <functional>
#include <mutex>
#include <thread>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "common/status_macros.h"
#include "grpc/grpc.h"
#include "grpcpp/resource_quota.h"
#include "grpcpp/security/server_credentials.h"
#include "grpcpp/server.h"
#include "grpcpp/server_builder.h"
#include "server/config/container.h"
#include "server/registry/registry.h"
#include "server/transport/listener.h"
#include "server/transport/poller.h"
#include "server/transport/renewable_tls.h"
#include "server/transport/service.h"
#include "server/transport/turn_away.h"

namespace listdec::server {
namespace {

using Clock = Budget::Clock;
using std::chrono::milliseconds;

constexpr int kWorkersPerPoller = 2;
constexpr uint64_t kMinBufferBytes = uint64_t{256} << 20;

// A caller that has gone without a word is found out after the sum of these.
constexpr int kPingMilliseconds = 60000;
constexpr int kPingTimeoutMilliseconds = 20000;
// gRPC hangs up on a client that keeps pinging more often.
constexpr int kLeastClientPingMilliseconds = 1000;

constexpr milliseconds kStopPollInterval(5);
// How long a busy server stays open as NOT_SERVING, so that probes can see it.
constexpr milliseconds kNoticeTime(1000);
// Long enough for a call that was sent before its caller saw the GOAWAY to arrive.
constexpr milliseconds kQuietTime(200);
// A stream with nothing to do for this long does not hold up the stop.
constexpr milliseconds kStreamIdleTime(1000);

absl::StatusOr<Settings> MakeSettings(const Config& config, std::optional<TokenSet> tokens) {
  Settings settings;
  ASSIGN_OR_RETURN(settings.registry, Registry::Create(config));
  settings.callers = config.callers;
  if (!tokens.has_value()) return settings;
  for (const std::string& name : tokens->names()) settings.callers.try_emplace(name);
  settings.tokens = std::make_shared<TokenSet>(*std::move(tokens));
  return settings;
}

int Milliseconds(double seconds) {
  return static_cast<int>(std::clamp<double>(1000 * seconds, 1, INT_MAX));
}

void SetTransportLimits(const Bounds& bounds, grpc::ServerBuilder& builder) {
  builder.SetMaxReceiveMessageSize(bounds.max_request_bytes);
  // A last resort, behind the watchdog: past its quota, gRPC ends calls at random.
  grpc::ResourceQuota buffers;
  buffers.Resize(2 * bounds.max_arriving_bytes);
  builder.SetResourceQuota(buffers);
  const Capacity& capacity = bounds.capacity;
  for (const auto& [name, value] : std::initializer_list<std::pair<const char*, int>>{
           {GRPC_ARG_ENABLE_PER_MESSAGE_DECOMPRESSION, 0},
           {GRPC_ARG_SERVER_HANDSHAKE_TIMEOUT_MS, Milliseconds(capacity.max_handshake_seconds)},
           {GRPC_ARG_MAX_CONNECTION_AGE_MS, Milliseconds(capacity.max_connection_age_seconds)},
           {GRPC_ARG_KEEPALIVE_TIME_MS, kPingMilliseconds},
           {GRPC_ARG_KEEPALIVE_TIMEOUT_MS, kPingTimeoutMilliseconds},
           {GRPC_ARG_KEEPALIVE_PERMIT_WITHOUT_CALLS, 1},
           {GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0},
           {GRPC_ARG_HTTP2_MIN_RECV_PING_INTERVAL_WITHOUT_DATA_MS, kLeastClientPingMilliseconds}}) {
    builder.AddChannelArgument(name, value);
  }
}

}  // namespace

struct Server::Parts {
  size_t OpenCalls() const {
    size_t calls = door != nullptr ? door->open_calls() : 0;
    for (const auto& poller : pollers) calls += poller->open_calls();
    return calls;
  }

  bool IsQuietFor(Clock::duration time) const {
    const Clock::time_point since = Clock::now() - time;
    if (door != nullptr && door->last_activity() > since) return false;
    return OpenCalls() == 0 && std::ranges::all_of(pollers, [&](const auto& poller) {
             return poller->last_activity() <= since;
           });
  }

  // Waits for `condition` until `end`. From `close_streams` on, busy streams take no more messages.
  template <typename Condition>
  void Drain(Clock::time_point end, Clock::time_point close_streams, const Condition& condition) {
    for (Clock::time_point now = Clock::now(); now < end && !condition(); now = Clock::now()) {
      for (const auto& poller : pollers) {
        poller->AnnounceStopping(now < close_streams ? now - kStreamIdleTime
                                                     : Clock::time_point::max());
      }
      std::this_thread::sleep_for(kStopPollInterval);
    }
  }

  // A deadline that has passed cancels every call, and each call's budget stops its worker.
  void CancelCalls() const {
    if (door != nullptr) door->Close();
    server->Shutdown(std::chrono::system_clock::now());
    while (OpenCalls() > 0) std::this_thread::sleep_for(kStopPollInterval);
  }

  void Accept(int descriptor, const std::string& peer) const {
    if (!service->connections().Add(descriptor, peer)) {
      close(descriptor);
      return;
    }
    grpc::experimental::ExternalConnectionAcceptor::NewConnectionParameters connection;
    connection.fd = descriptor;
    entrance->HandleNewConnection(&connection);
  }

  // Each part uses those above it, and so is destroyed before them.
  std::unique_ptr<Service> service;
  std::shared_ptr<RenewableTls> tls;
  grpc::AsyncGenericService acceptor;
  std::vector<std::unique_ptr<grpc::ServerCompletionQueue>> queues;
  std::unique_ptr<grpc::Server> server;
  std::vector<std::unique_ptr<Poller>> pollers;
  std::unique_ptr<grpc::experimental::ExternalConnectionAcceptor> entrance;
  std::unique_ptr<Listener> listener;
  std::unique_ptr<Door> door;
  std::string address;
  std::once_flag stopped;
};

absl::StatusOr<std::unique_ptr<Server>> Server::Start(const Config& config,
                                                      const ServerOptions& options) {
  ASSIGN_OR_RETURN(Settings settings, MakeSettings(config, options.tokens));
  auto parts = std::make_unique<Parts>();
  if (!options.listen.empty()) {
    ASSIGN_OR_RETURN(parts->listener, Listener::Open(options.listen));
  }

  const ContainerLimits container = ReadContainerLimits();
  const int workers = options.workers > 0 ? options.workers : DefaultWorkers(container);
  Capacity capacity = config.capacity;
  if (capacity.max_total_memory_bytes == 0) {
    capacity.max_total_memory_bytes = DefaultTotalMemoryBytes(container);
  }
  const Bounds bounds = {
      .workers = workers,
      .capacity = capacity,
      .max_request_bytes = config.max_request_bytes,
      .max_arriving_bytes = static_cast<int64_t>(std::clamp<uint64_t>(
          capacity.max_total_memory_bytes,
          std::max(kMinBufferBytes, 4 * static_cast<uint64_t>(config.max_request_bytes)),
          INT64_MAX / 2))};
  parts->service = std::make_unique<Service>(std::move(settings), bounds, options.observer);

  grpc::ServerBuilder builder;
  builder.RegisterAsyncGenericService(&parts->acceptor);
  SetTransportLimits(bounds, builder);
  builder.AddChannelArgument(GRPC_ARG_HTTP2_BDP_PROBE, options.probes_bandwidth ? 1 : 0);
  for (int i = 0; i < workers; i += kWorkersPerPoller) {
    parts->queues.push_back(builder.AddCompletionQueue());
  }
  if (options.tls.has_value()) parts->tls = std::make_shared<RenewableTls>(*options.tls);
  if (parts->listener != nullptr) {
    parts->entrance = builder.experimental().AddExternalConnectionAcceptor(
        grpc::ServerBuilder::experimental_type::ExternalConnectionType::FROM_FD,
        parts->tls != nullptr ? parts->tls : grpc::InsecureServerCredentials());
  }
  parts->server = builder.BuildAndStart();
  if (parts->server == nullptr) {
    return absl::UnavailableError(absl::StrCat("cannot listen on ", options.listen));
  }
  const bool has_certificates = options.tls.has_value() && !options.tls->client_authorities.empty();
  for (const auto& queue : parts->queues) {
    parts->pollers.push_back(
        std::make_unique<Poller>(*queue, parts->acceptor, *parts->service, has_certificates));
  }
  if (parts->listener != nullptr) {
    parts->address = parts->listener->address();
    parts->listener->Start(std::bind_front(&Parts::Accept, parts.get()));
  }
  std::unique_ptr<Server> server(new Server(std::move(parts)));
  if (options.open_door) {
    ASSIGN_OR_RETURN(server->parts_->door,
                     options.open_door(*server->parts_->service, options.tls));
  }
  return server;
}

Server::Server(std::unique_ptr<Parts> parts) : parts_(std::move(parts)) {}

Server::~Server() {
  parts_->listener.reset();
  parts_->CancelCalls();
  // Workers report to the pollers, so they end first.
  parts_->service->scheduler().Join();
}

absl::Status Server::Reload(const Config& config, std::optional<TokenSet> tokens,
                            std::optional<TlsCredentials> tls) {
  ASSIGN_OR_RETURN(Settings settings, MakeSettings(config, std::move(tokens)));
  if (tls.has_value() && parts_->tls != nullptr && parts_->door != nullptr)
    RETURN_IF_ERROR(parts_->door->Renew(*tls));
  parts_->service->Replace(std::move(settings));
  if (tls.has_value() && parts_->tls != nullptr) parts_->tls->Renew(*std::move(tls));
  return absl::OkStatus();
}

size_t Server::Stop(std::chrono::duration<double> grace) {
  size_t cancelled = 0;
  std::call_once(parts_->stopped, [&] {
    const Clock::duration period = DurationOf(grace.count());
    const Clock::time_point start = Clock::now();
    const Clock::time_point close_streams = start + period / 2;

    parts_->service->StopServing();
    parts_->Drain(start + std::min<Clock::duration>(kNoticeTime, period / 4), close_streams,
                  [&] { return parts_->OpenCalls() == 0; });

    parts_->listener.reset();
    if (parts_->door != nullptr) parts_->door->StopListening();
    std::jthread shutdown;
    if (!TurnCallersAway(parts_->server->c_server())) {
      shutdown = std::jthread(
          [&] { parts_->server->Shutdown(std::chrono::system_clock::now() + period); });
    }
    const Clock::time_point earliest_end = Clock::now() + kQuietTime;
    Clock::time_point turned_away = Clock::now();
    parts_->Drain(start + period, close_streams, [&] {
      // Again, for connections that were still in their handshake.
      if (!shutdown.joinable() && Clock::now() >= turned_away + kQuietTime / 2) {
        TurnCallersAway(parts_->server->c_server());
        turned_away = Clock::now();
      }
      return Clock::now() >= earliest_end && parts_->IsQuietFor(kQuietTime);
    });

    cancelled = parts_->OpenCalls();
    // Also closes the idle connections, for which Shutdown would wait.
    grpc_server_cancel_all_calls(parts_->server->c_server());
    parts_->CancelCalls();
  });
  return cancelled;
}

const std::string& Server::address() const { return parts_->address; }

std::string Server::door_address() const {
  return parts_->door != nullptr ? parts_->door->address() : "";
}

ServerStats Server::stats() const { return parts_->service->stats(); }

std::shared_ptr<grpc::Channel> Server::InProcessChannel() const {
  grpc::ChannelArguments arguments;
  arguments.SetMaxReceiveMessageSize(-1);
  return parts_->server->InProcessChannel(arguments);
}

}  // namespace listdec::server
