#include "server/server.h"

#include <chrono>
#include <utility>

#include "absl/strings/str_cat.h"
#include "core/status_macros.h"
#include "grpcpp/impl/service_type.h"
#include "grpcpp/security/server_credentials.h"
#include "grpcpp/server.h"
#include "grpcpp/server_builder.h"
#include "server/listen_address.h"
#include "server/registry.h"
#include "server/service.h"
#include "server/worker_pool.h"

namespace listdec::server {

// Each part uses those above it, and so is destroyed before them.
struct Server::Parts {
  std::unique_ptr<Registry> registry;
  std::unique_ptr<WorkerPool> workers;
  std::unique_ptr<grpc::Service> service;
  std::unique_ptr<grpc::Server> server;
  std::string address;
};

absl::StatusOr<std::unique_ptr<Server>> Server::Start(const Config& config,
                                                      const ServerOptions& options) {
  auto parts = std::make_unique<Parts>();
  ASSIGN_OR_RETURN(parts->registry, Registry::Create(config));
  parts->workers = std::make_unique<WorkerPool>(options.workers);
  parts->service = MakeService(*parts->registry, *parts->workers);

  grpc::ServerBuilder builder;
  builder.RegisterService(parts->service.get());
  builder.SetMaxReceiveMessageSize(config.max_request_bytes);
  // With SO_REUSEPORT, gRPC's default, a second server would silently take some of the calls.
  builder.AddChannelArgument(GRPC_ARG_ALLOW_REUSEPORT, 0);
  int port = 0;
  if (!options.listen.empty()) {
    RETURN_IF_ERROR(CheckListenAddress(options.listen));
    builder.AddListeningPort(options.listen, grpc::InsecureServerCredentials(), &port);
  }
  parts->server = builder.BuildAndStart();
  if (parts->server == nullptr) {
    return absl::UnavailableError(absl::StrCat("cannot listen on ", options.listen));
  }
  if (!options.listen.empty()) {
    parts->address = absl::StrCat(options.listen.substr(0, options.listen.rfind(':')), ":", port);
  }
  return std::unique_ptr<Server>(new Server(std::move(parts)));
}

Server::Server(std::unique_ptr<Parts> parts) : parts_(std::move(parts)) {}

// A deadline that has passed cancels every call, and each call's budget stops its worker.
Server::~Server() { parts_->server->Shutdown(std::chrono::system_clock::now()); }

const std::string& Server::address() const { return parts_->address; }

std::shared_ptr<grpc::Channel> Server::InProcessChannel() const {
  grpc::ChannelArguments arguments;
  arguments.SetMaxReceiveMessageSize(-1);
  return parts_->server->InProcessChannel(arguments);
}

}  // namespace listdec::server
