// listdec-server: serves the ListDecoder API until SIGINT or SIGTERM.

#include <pthread.h>

#include <chrono>
#include <csignal>
#include <cstdio>
#include <optional>
#include <span>
#include <string>
#include <utility>

#include "absl/status/statusor.h"
#include "absl/strings/str_cat.h"
#include "common/allocator.h"
#include "common/status_macros.h"
#include "listdec/code.h"
#include "server/config/config.h"
#include "server/main/flags.h"
#include "server/main/log.h"
#include "server/main/metrics.h"
#include "server/main/process.h"
#include "server/registry/registry.h"
#include "server/transport/server.h"
#include "server/web/site.h"

namespace listdec::server {
namespace {

constexpr int kExitCannotStart = 1;
constexpr int kExitBadUsage = 2;

// The files that SIGHUP reads again.
struct Reloadable {
  Config config;
  std::optional<TokenSet> tokens;
  std::optional<TlsCredentials> tls;
};

absl::StatusOr<Reloadable> LoadReloadable(const Flags& flags) {
  Reloadable files;
  if (!flags.config.empty()) {
    ASSIGN_OR_RETURN(files.config, LoadConfig(flags.config));
  }
  if (!flags.token_file.empty()) {
    ASSIGN_OR_RETURN(files.tokens, TokenSet::Load(flags.token_file));
  }
  if (!flags.tls_cert.empty()) {
    ASSIGN_OR_RETURN(files.tls,
                     LoadTlsCredentials(flags.tls_cert, flags.tls_key, flags.tls_client_ca));
  }
  return files;
}

absl::Status CheckCertificateDates(const Reloadable& files, const Flags& flags) {
  return files.tls.has_value() ? CheckDates(*files.tls, flags.tls_cert, std::time(nullptr))
                               : absl::OkStatus();
}

absl::Status CheckConfig(const Flags& flags) {
  ASSIGN_OR_RETURN(const Reloadable files, LoadReloadable(flags));
  RETURN_IF_ERROR(CheckCertificateDates(files, flags));
  RETURN_IF_ERROR(Registry::Create(files.config).status());
  std::puts("the configuration is valid");
  return absl::OkStatus();
}

sigset_t HandledSignals() {
  sigset_t signals;
  sigemptyset(&signals);
  for (const int signal : {SIGHUP, SIGINT, SIGTERM}) sigaddset(&signals, signal);
  return signals;
}

// The server with its log and metrics.
class Program final : private Observer {
 public:
  Program(const Flags& flags, Log& log) : flags_(flags), log_(log), capture_(log) {}
  ~Program() override { metrics_.StopListening(); }

  absl::Status Run() {
    RETURN_IF_ERROR(Start());
    const sigset_t signals = HandledSignals();
    int received = 0;
    while (sigwait(&signals, &received) == 0 && received == SIGHUP) Reload();
    log_.Write(LogLevel::kInfo, received == SIGINT ? "stopping on SIGINT" : "stopping on SIGTERM");
    if (const size_t cancelled = server_->Stop(std::chrono::duration<double>(flags_.grace_seconds));
        cancelled > 0) {
      log_.Write(LogLevel::kWarning, "the grace period is over; cancelled the remaining calls",
                 {{"calls", static_cast<double>(cancelled)}});
    }
    log_.Write(LogLevel::kInfo, "stopped");
    return absl::OkStatus();
  }

 private:
  void OnCall(const CallRecord& call) override {
    if (!flags_.metrics_listen.empty()) metrics_.OnCall(call);
    log_.WriteCall(call);
  }

  void OnItems(std::string_view method, const ItemCounts& counts) override {
    if (!flags_.metrics_listen.empty()) metrics_.OnItems(method, counts);
  }

  absl::Status Start() {
    ASSIGN_OR_RETURN(Reloadable files, LoadReloadable(flags_));
    ServerOptions options = {.listen = flags_.listen,
                             .workers = flags_.workers,
                             .tls = files.tls,
                             .tokens = std::move(files.tokens),
                             .observer = this,
                             .probes_bandwidth = !flags_.behind_proxy};
    if (!flags_.http_listen.empty())
      options.open_door = Site({flags_.http_listen, flags_.http_hosts});
    ASSIGN_OR_RETURN(server_, Server::Start(files.config, options));
    first_config_ = std::move(files.config);

    log_.Write(LogLevel::kInfo,
               absl::StrCat("version " LISTDEC_VERSION " with ", InstructionSetName(), " kernels"),
               {{"workers", static_cast<double>(server_->stats().workers)}});
    if (!flags_.metrics_listen.empty()) {
      ASSIGN_OR_RETURN(const std::string address,
                       metrics_.Listen(flags_.metrics_listen, [this] { return server_->stats(); }));
      log_.Write(LogLevel::kInfo, absl::StrCat("metrics at http://", address, "/metrics"));
    }
    NoteCertificate(files);
    const Protection protection = {.tls = options.tls.has_value(),
                                   .client_certificates = !flags_.tls_client_ca.empty(),
                                   .tokens = options.tokens.has_value()};
    for (const std::string& address : {server_->address(), server_->door_address()}) {
      if (address.empty()) continue;
      if (const auto warning = ExposureWarning(address, protection))
        log_.Write(LogLevel::kWarning, *warning);
    }
    if (!flags_.http_listen.empty()) {
      log_.Write(LogLevel::kInfo, absl::StrCat("page at ", protection.tls ? "https://" : "http://",
                                               server_->door_address(), "/"));
    }
    log_.Write(LogLevel::kInfo, "listening on " + server_->address());
    return absl::OkStatus();
  }

  void Reload() {
    const absl::StatusOr<Reloadable> files = LoadReloadable(flags_);
    absl::Status status = files.status();
    // One that has expired in use must not block a change of tokens.
    if (status.ok() && files->tls != tls_) status = CheckCertificateDates(*files, flags_);
    if (status.ok()) status = server_->Reload(files->config, files->tokens, files->tls);
    metrics_.OnReload(status.ok());
    if (!status.ok()) {
      // This message is about the operator's files, not about a request.
      log_.Write(LogLevel::kError,
                 absl::StrCat("reload failed; keeping the old configuration: ", status.message()));
      return;
    }
    if (files->config.capacity != first_config_.capacity ||
        files->config.max_request_bytes != first_config_.max_request_bytes) {
      log_.Write(LogLevel::kWarning, "capacity and max_request_bytes change only on a restart");
    }
    NoteCertificate(*files);
    log_.Write(LogLevel::kInfo, "reloaded");
  }

  void NoteCertificate(const Reloadable& files) {
    tls_ = files.tls;
    if (tls_.has_value()) metrics_.SetCertificateExpiry(tls_->not_after);
    if (const absl::Status status = CheckCertificateDates(files, flags_); !status.ok()) {
      log_.Write(LogLevel::kWarning, std::string(status.message()));
    }
  }

  const Flags& flags_;
  Log& log_;
  const LibraryLogCapture capture_;
  Metrics metrics_;
  Config first_config_;
  std::optional<TlsCredentials> tls_;
  std::unique_ptr<Server> server_;
};

void PrintError(const absl::Status& status, const char* advice = "") {
  std::fprintf(stderr, "listdec-server: %s%s\n", std::string(status.message()).c_str(), advice);
}

absl::Status Serve(const Flags& flags) {
  // Threads inherit the mask, so blocking before any starts leaves these signals to sigwait.
  const sigset_t signals = HandledSignals();
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  // The reader of the log may go away.
  std::signal(SIGPIPE, SIG_IGN);
  RaiseDescriptorLimit();
  if (flags.stop_on_eof) TerminateAtEndOfInput();
  const std::jthread memory = StartReturningMemory();
  Log log(flags.log_format, flags.log_level, stderr);
  return Program(flags, log).Run();
}

int Main(std::span<char* const> arguments) {
  KeepFreedMemory();
  const absl::StatusOr<Flags> flags = ParseFlags(arguments);
  if (!flags.ok()) {
    PrintError(flags.status(), "; see listdec-server --help");
    return kExitBadUsage;
  }
  if (flags->help || flags->version) {
    std::fputs(flags->help ? Help() : "listdec-server " LISTDEC_VERSION "\n", stdout);
    return 0;
  }
  const absl::Status status = flags->check_config ? CheckConfig(*flags) : Serve(*flags);
  if (status.ok()) return 0;
  if (flags->log_format == LogFormat::kJson) {
    Log(LogFormat::kJson, LogLevel::kError, stderr)
        .Write(LogLevel::kError, std::string(status.message()));
  } else {
    PrintError(status);
  }
  return kExitCannotStart;
}

}  // namespace
}  // namespace listdec::server

int main(int argc, char** argv) { return listdec::server::Main({argv, argv + argc}); }
