// The flags of `listdec load`, checked.
#ifndef LISTDEC_CLIENT_CLI_LOAD_SETTINGS_H_
#define LISTDEC_CLIENT_CLI_LOAD_SETTINGS_H_

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "client/cli/load/schedule.h"
#include "common/flags.h"

namespace listdec::cli {

enum class LoadMode : uint8_t { kUnary, kBatch, kStream, kHealth };

const char* ModeName(LoadMode mode);

struct MixEntry {
  // As for --code.
  std::string code;
  // Default: the code's unique radius.
  std::optional<uint32_t> errors = {};
  uint32_t weight = 1;
};

struct LoadSettings {
  LoadMode mode = LoadMode::kUnary;
  // Empty with kHealth.
  std::vector<MixEntry> mix;
  Pace pace;
  uint32_t concurrency = 8;
  uint32_t connections = 1;
  // Words in each call.
  uint32_t batch_size = 1;
  bool packs_words = false;
  uint64_t seed = 0;
};

std::vector<Flag> LoadFlags();

absl::StatusOr<LoadSettings> ReadLoadSettings(const Arguments& arguments);

}  // namespace listdec::cli

#endif  // LISTDEC_CLIENT_CLI_LOAD_SETTINGS_H_
