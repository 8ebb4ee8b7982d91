// The command line of listdec-server.
#ifndef LISTDEC_SERVER_MAIN_FLAGS_H_
#define LISTDEC_SERVER_MAIN_FLAGS_H_

#include <span>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "server/main/log.h"

namespace listdec::server {

// Help() defines them.
struct Flags {
  std::string listen = "127.0.0.1:50051";
  std::string metrics_listen;
  std::string http_listen;
  std::vector<std::string> http_hosts;
  std::string config;
  std::string tls_cert;
  std::string tls_key;
  std::string tls_client_ca;
  std::string token_file;
  // 0: from the CPU quota.
  int workers = 0;
  double grace_seconds = 60;
  LogFormat log_format = LogFormat::kPlain;
  LogLevel log_level = LogLevel::kInfo;
  bool behind_proxy = false;
  bool stop_on_eof = false;
  bool check_config = false;
  bool help = false;
  bool version = false;
};

// The first argument is the program's name.
absl::StatusOr<Flags> ParseFlags(std::span<char* const> arguments);

const char* Help();

}  // namespace listdec::server

#endif  // LISTDEC_SERVER_MAIN_FLAGS_H_
