// The server's configuration, and how it is read from a listdec.v1.ServerConfig in text format.
#ifndef LISTDEC_SERVER_CONFIG_H_
#define LISTDEC_SERVER_CONFIG_H_

#include <cstdint>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "listdec/budget.h"
#include "listdec/code_spec.h"

namespace listdec::server {

struct ConfiguredCode {
  std::string name;
  CodeSpec spec;
  // "FILE:LINE", for error messages.
  std::string origin;
};

struct CacheLimits {
  uint32_t max_entries = 1024;
  uint64_t max_bytes = uint64_t{512} << 20;
};

// The default serves the built-in codes.
struct Config {
  std::vector<ConfiguredCode> codes = {};
  Limits limits = {};
  CacheLimits cache = {};
  // Fits the longest word that the default limits allow, at 10 bytes for each 64-bit element.
  int max_request_bytes = 256 << 20;
};

// Errors start with "SOURCE:LINE:". The codes themselves are checked when a server builds them.
absl::StatusOr<Config> ParseConfig(const std::string& text, const std::string& source);

absl::StatusOr<Config> LoadConfig(const std::string& path);

}  // namespace listdec::server

#endif  // LISTDEC_SERVER_CONFIG_H_
