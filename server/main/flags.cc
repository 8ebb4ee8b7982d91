#include "server/main/flags.h"

#include <algorithm>
#include <array>
#include <vector>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "common/flags.h"
#include "common/status_macros.h"

namespace listdec::server {
namespace {

constexpr int kMaxWorkers = 1024;
constexpr double kMaxGraceSeconds = 86400;

// Help() describes them.
constexpr Flag kListen = {"--listen", "HOST:PORT"};
constexpr Flag kMetricsListen = {"--metrics-listen", "HOST:PORT"};
constexpr Flag kHttpListen = {"--http-listen", "HOST:PORT"};
constexpr Flag kHttpHosts = {"--http-hosts", "NAME,..."};
constexpr Flag kBehindProxy = {"--behind-proxy", ""};
constexpr Flag kStopOnEof = {"--stop-on-eof", ""};
constexpr Flag kConfig = {"--config", "FILE"};
constexpr Flag kTlsCert = {"--tls-cert", "FILE"};
constexpr Flag kTlsKey = {"--tls-key", "FILE"};
constexpr Flag kTlsClientCa = {"--tls-client-ca", "FILE"};
constexpr Flag kTokenFile = {"--token-file", "FILE"};
constexpr Flag kWorkers = {"--workers", "N"};
constexpr Flag kGraceSeconds = {"--grace-seconds", "S"};
constexpr Flag kLogFormat = {"--log-format", "FORMAT"};
constexpr Flag kLogLevel = {"--log-level", "LEVEL"};
constexpr Flag kCheckConfig = {"--check-config", ""};
constexpr Flag kHelp = {.name = "--help", .value_name = "", .short_name = "-h"};
constexpr Flag kVersion = {"--version", ""};
constexpr std::array kFlags = {
    kListen,    kMetricsListen, kConfig,       kTlsCert,   kTlsKey,    kTlsClientCa,
    kTokenFile, kWorkers,       kGraceSeconds, kLogFormat, kLogLevel,  kCheckConfig,
    kHelp,      kVersion,       kHttpListen,   kHttpHosts, kStopOnEof, kBehindProxy};

absl::Status Refuse(const Arguments& given, const Flag& flag, const std::string& wanted) {
  return absl::InvalidArgumentError(
      absl::StrCat(flag.name, " is ", *given.Value(flag), ", but must be ", wanted));
}

// `names` are in the order of the enumeration.
template <typename Enum>
absl::Status ReadChoice(const Arguments& given, const Flag& flag,
                        const std::vector<std::string>& names, Enum& choice) {
  if (!given.Has(flag)) return absl::OkStatus();
  const auto found = std::ranges::find(names, *given.Value(flag));
  if (found == names.end()) return Refuse(given, flag, "one of " + absl::StrJoin(names, ", "));
  choice = static_cast<Enum>(found - names.begin());
  return absl::OkStatus();
}

absl::Status ReadNumbers(const Arguments& given, Flags& flags) {
  if (const std::optional<std::string> text = given.Value(kWorkers)) {
    int& count = flags.workers;
    const bool valid = absl::SimpleAtoi(*text, &count) && count >= 1 && count <= kMaxWorkers;
    if (!valid)
      return Refuse(given, kWorkers, absl::StrCat("a whole number from 1 to ", kMaxWorkers));
  }
  if (const std::optional<std::string> text = given.Value(kGraceSeconds)) {
    double& time = flags.grace_seconds;
    const bool valid = absl::SimpleAtod(*text, &time) && time >= 0 && time <= kMaxGraceSeconds;
    if (!valid)
      return Refuse(given, kGraceSeconds, absl::StrCat("a number from 0 to ", kMaxGraceSeconds));
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<Flags> ParseFlags(std::span<char* const> arguments) {
  const std::vector<std::string> words(arguments.begin() + 1, arguments.end());
  // A wrapper script may give a default, and its caller another value.
  ASSIGN_OR_RETURN(const Arguments given,
                   Arguments::Parse(words, kFlags, Arguments::Repeats::kLastWins));
  if (!given.operands().empty()) {
    return absl::InvalidArgumentError("unknown argument " + given.operands()[0]);
  }
  for (const Flag& flag : kFlags) {
    if (flag.takes_value() && given.Value(flag) == "") {
      return absl::InvalidArgumentError(absl::StrCat(flag.name, " needs a value"));
    }
  }
  const auto text = [&](const Flag& flag) { return given.Value(flag).value_or(""); };
  Flags flags = {.listen = given.Value(kListen).value_or(Flags().listen),
                 .metrics_listen = text(kMetricsListen),
                 .http_listen = text(kHttpListen),
                 .http_hosts = absl::StrSplit(text(kHttpHosts), ',', absl::SkipEmpty()),
                 .config = text(kConfig),
                 .tls_cert = text(kTlsCert),
                 .tls_key = text(kTlsKey),
                 .tls_client_ca = text(kTlsClientCa),
                 .token_file = text(kTokenFile),
                 .behind_proxy = given.Has(kBehindProxy),
                 .stop_on_eof = given.Has(kStopOnEof),
                 .check_config = given.Has(kCheckConfig),
                 .help = given.Has(kHelp),
                 .version = given.Has(kVersion)};
  RETURN_IF_ERROR(ReadNumbers(given, flags));
  RETURN_IF_ERROR(ReadChoice(given, kLogFormat, {"plain", "json"}, flags.log_format));
  RETURN_IF_ERROR(
      ReadChoice(given, kLogLevel, {"debug", "info", "warning", "error", "off"}, flags.log_level));
  if (flags.tls_cert.empty() != flags.tls_key.empty()) {
    return absl::InvalidArgumentError("--tls-cert and --tls-key must be given together");
  }
  if (flags.tls_cert.empty() && !flags.tls_client_ca.empty()) {
    return absl::InvalidArgumentError("--tls-client-ca needs --tls-cert and --tls-key");
  }
  if (flags.http_listen.empty() && !flags.http_hosts.empty())
    return absl::InvalidArgumentError("--http-hosts needs --http-listen");
  for (const std::string& host : flags.http_hosts) {
    if (host.find_first_of(host.starts_with('[') ? " /" : " /:") != std::string::npos)
      return Refuse(given, kHttpHosts,
                    "names without a scheme or a port, such as a.example,b.example");
  }
  return flags;
}

const char* Help() {
  return R"(Usage: listdec-server [--listen=HOST:PORT] [--config=FILE] [FLAG...]

Serves list decoding over gRPC. SIGHUP reloads the configuration, the tokens and
the certificate. SIGTERM or SIGINT stops it, after the calls in flight.

  --listen=HOST:PORT    Where to listen (default 127.0.0.1:50051). Port 0 picks
                        a free port, and the log says which.
  --listen=unix:PATH    Listen on a Unix socket.
  --http-listen=HOST:PORT
                        Also serve the unary RPCs, /healthz and a page over
                        HTTP, with the same TLS and tokens (default: off).
  --http-hosts=NAME,... The names that a browser may use, beside localhost.
  --behind-proxy        Send no bandwidth probes, which can make nginx drop the
                        last answer on a connection. Slower for distant peers.
  --config=FILE         More codes, and limits: a listdec.v1.ServerConfig in
                        protobuf's text format.
  --check-config        Check the configuration and the credentials, and exit.
  --workers=N           Threads in each lane (default: the CPU quota).
  --grace-seconds=S     How long a stop waits for calls in flight (default 60).
  --stop-on-eof         Stop when standard input ends, as when a parent dies.
  --tls-cert=FILE       Serve TLS with this PEM certificate chain
  --tls-key=FILE        and this private key.
  --tls-client-ca=FILE  Require a client certificate from these authorities.
  --token-file=FILE     Require a bearer token. The file has one on each line,
                        alone or before name=NAME.
  --metrics-listen=HOST:PORT
                        Serve Prometheus metrics at /metrics (default: off).
  --log-format=FORMAT   plain (default) or json.
  --log-level=LEVEL     debug, info (default), warning, error or off.
  --help                Print this text.
  --version             Print the version.

An example of a configuration:

  codes {
    name: "shares"
    spec { field { order: "65537" } reed_solomon { length: 64 dimension: 8 } }
  }
  limits { max_seconds: 10 }
)";
}

}  // namespace listdec::server
