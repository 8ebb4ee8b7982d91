// listdec-server: serves the ListDecoder API until SIGINT or SIGTERM.

#include <pthread.h>

#include <csignal>
#include <cstdio>
#include <span>
#include <string>

#include "absl/status/statusor.h"
#include "common/allocator.h"
#include "core/status_macros.h"
#include "listdec/code.h"
#include "server/config.h"
#include "server/server.h"
#include "spdlog/sinks/stdout_sinks.h"
#include "spdlog/spdlog.h"

namespace listdec::server {
namespace {

constexpr int kExitCannotStart = 1;
constexpr int kExitBadUsage = 2;

constexpr const char* kHelp = R"(Usage: listdec-server [--listen=HOST:PORT] [--config=FILE]

Serves list decoding over gRPC until it gets SIGINT or SIGTERM.

  --listen=HOST:PORT  Where to listen (default 127.0.0.1:50051). Port 0 picks a
                      free port, and the log says which.
  --config=FILE       More codes, and limits: a listdec.v1.ServerConfig in
                      protobuf's text format.
  --help              Print this text.
  --version           Print the version.

An example of a configuration:

  codes {
    name: "shares"
    spec { field { order: "65537" } reed_solomon { length: 64 dimension: 8 } }
  }
  limits { max_seconds: 10 }
)";

struct Flags {
  std::string listen = "127.0.0.1:50051";
  std::string config;
  bool help = false;
  bool version = false;
};

// Abseil's parser would add a dozen flags of its own to the public interface.
absl::StatusOr<Flags> ParseFlags(std::span<char* const> arguments) {
  Flags flags;
  for (size_t i = 1; i < arguments.size(); ++i) {
    const std::string argument = arguments[i];
    const std::string name = argument.substr(0, argument.find('='));
    if (argument == "--help" || argument == "-h") {
      flags.help = true;
    } else if (argument == "--version") {
      flags.version = true;
    } else if (name == "--listen" || name == "--config") {
      std::string value;
      if (name != argument) {
        value = argument.substr(name.size() + 1);
      } else if (i + 1 < arguments.size()) {
        value = arguments[++i];
      }
      if (value.empty()) return absl::InvalidArgumentError(name + " needs a value");
      (name == "--listen" ? flags.listen : flags.config) = value;
    } else {
      return absl::InvalidArgumentError("unknown argument " + argument);
    }
  }
  return flags;
}

absl::Status Serve(const Flags& flags) {
  Config config;
  if (!flags.config.empty()) {
    ASSIGN_OR_RETURN(config, LoadConfig(flags.config));
  }

  // Threads inherit the mask, so blocking before any starts leaves these signals to sigwait.
  sigset_t stop_signals;
  sigemptyset(&stop_signals);
  sigaddset(&stop_signals, SIGINT);
  sigaddset(&stop_signals, SIGTERM);
  pthread_sigmask(SIG_BLOCK, &stop_signals, nullptr);

  ASSIGN_OR_RETURN(const auto server, Server::Start(config, {.listen = flags.listen}));
  const auto log = spdlog::stderr_logger_mt("listdec-server");
  log->info("version " LISTDEC_VERSION " with " + InstructionSetName() + " kernels");
  log->info("listening on " + server->address());

  int received = 0;
  sigwait(&stop_signals, &received);
  log->info(received == SIGINT ? "stopping on SIGINT" : "stopping on SIGTERM");
  return absl::OkStatus();
}

void PrintError(const absl::Status& status, const char* advice = "") {
  std::fprintf(stderr, "listdec-server: %s%s\n", std::string(status.message()).c_str(), advice);
}

int Main(std::span<char* const> arguments) {
  KeepFreedMemory();
  const absl::StatusOr<Flags> flags = ParseFlags(arguments);
  if (!flags.ok()) {
    PrintError(flags.status(), "; see listdec-server --help");
    return kExitBadUsage;
  }
  if (flags->help || flags->version) {
    std::fputs(flags->help ? kHelp : "listdec-server " LISTDEC_VERSION "\n", stdout);
    return 0;
  }
  if (const absl::Status status = Serve(*flags); !status.ok()) {
    PrintError(status);
    return kExitCannotStart;
  }
  return 0;
}

}  // namespace
}  // namespace listdec::server

int main(int argc, char** argv) { return listdec::server::Main({argv, argv + argc}); }
