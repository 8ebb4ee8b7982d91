#include "client/cli/load/settings.h"

#include <array>
#include <cmath>
#include <limits>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "client/cli/command.h"
#include "common/printable.h"
#include "common/status_macros.h"

namespace listdec::cli {
namespace {

constexpr Flag kErrorsFlag = {"--errors", "N",
                              "errors in each word of --code (default: its unique radius)"};
constexpr Flag kMixFlag = {"--mix", "MIX",
                           "several of CODE:ERRORS[:WEIGHT], with commas, in place of --code"};
constexpr Flag kModeFlag = {"--mode", "MODE",
                            "unary, batch, stream or health (default: batch with --batch-size)"};
constexpr Flag kPackedWordsFlag = {"--packed-words", "",
                                   "send each word as bytes, not as 64-bit values"};
constexpr Flag kBatchSizeFlag = {"--batch-size", "N", "words in each batch (default: 100)"};
constexpr Flag kRateFlag = {"--rate", "N",
                            "start N calls a second (default: each as soon as one ends)"};
constexpr Flag kConcurrencyFlag = {"--concurrency", "N", "the most calls in flight (default: 8)"};
constexpr Flag kConnectionsFlag = {"--connections", "N", "connections to each server (default: 1)"};
constexpr Flag kDurationFlag = {"--duration", "TIME",
                                "stop after this long (default: 10s, or no limit with --total)"};
constexpr Flag kTotalFlag = {"--total", "N", "stop after this many calls"};
constexpr Flag kWarmUpFlag = {"--warm-up", "TIME", "first call for this long without measuring"};
constexpr Flag kSeedFlag = {"--seed", "N", "the same seed makes the same words (default: 0)"};

constexpr std::array kModeNames = {"unary", "batch", "stream", "health"};
constexpr uint32_t kDefaultBatchSize = 100;
constexpr auto kDefaultDuration = std::chrono::seconds(10);
// Each call in flight takes a thread.
constexpr uint64_t kMaxConcurrency = 4096;
constexpr uint64_t kMaxBatchSize = 1'000'000;
constexpr uint64_t kMaxWeight = 1'000'000;
constexpr size_t kMaxMixEntries = 64;
constexpr double kMinRate = 0.001;
constexpr double kMaxRate = 1e7;

// Leaves `value` as it is if the flag is absent.
template <typename T>
absl::Status ReadNumber(const Arguments& arguments, const Flag& flag, uint64_t least, uint64_t most,
                        T& value) {
  if (arguments.Has(flag)) {
    ASSIGN_OR_RETURN(value, ParseNumber(flag.name, *arguments.Value(flag), least, most));
  }
  return absl::OkStatus();
}

// A code's description has commas and colons of its own, but only inside brackets.
std::vector<std::string> SplitOutsideBrackets(const std::string& text, char separator) {
  std::vector<std::string> parts(1);
  int depth = 0;
  for (const char c : text) {
    if (c == '(' || c == '{' || c == '<') ++depth;
    if (c == ')' || c == '}' || c == '>') --depth;
    if (c == separator && depth == 0) {
      parts.emplace_back();
    } else {
      parts.back() += c;
    }
  }
  for (std::string& part : parts) absl::StripAsciiWhitespace(&part);
  return parts;
}

absl::StatusOr<MixEntry> ParseMixEntry(const std::string& text) {
  const std::vector<std::string> parts = SplitOutsideBrackets(text, ':');
  if (parts.size() < 2 || parts.size() > 3 || parts[0].empty()) {
    return absl::InvalidArgumentError(
        absl::StrCat("--mix has the entry ", Excerpt(text),
                     "; write CODE:ERRORS or CODE:ERRORS:WEIGHT, such as qr-26-9:8:3"));
  }
  const std::string where = " in the --mix entry " + Excerpt(text);
  MixEntry entry = {.code = parts[0]};
  ASSIGN_OR_RETURN(entry.errors, ParseNumber("ERRORS" + where, parts[1], 0,
                                             std::numeric_limits<uint32_t>::max()));
  if (parts.size() == 3) {
    ASSIGN_OR_RETURN(entry.weight, ParseNumber("WEIGHT" + where, parts[2], 1, kMaxWeight));
  }
  return entry;
}

absl::StatusOr<std::vector<MixEntry>> ReadMix(const Arguments& arguments) {
  if (!arguments.Has(kMixFlag)) {
    MixEntry entry = {.code = arguments.Value(kCodeFlag).value_or("")};
    if (entry.code.empty()) {
      return absl::InvalidArgumentError(
          "say what to send: --code CODE, --mix CODE:ERRORS,... or --mode health");
    }
    ASSIGN_OR_RETURN(entry.errors, arguments.Number<uint32_t>(kErrorsFlag));
    return std::vector{entry};
  }
  if (arguments.Has(kCodeFlag) || arguments.Has(kErrorsFlag)) {
    return absl::InvalidArgumentError("--mix replaces --code and --errors; give one or the other");
  }
  std::vector<MixEntry> mix;
  for (const std::string& text : SplitOutsideBrackets(*arguments.Value(kMixFlag), ',')) {
    ASSIGN_OR_RETURN(mix.emplace_back(), ParseMixEntry(text));
  }
  if (mix.size() <= kMaxMixEntries) return mix;
  return absl::InvalidArgumentError(
      absl::StrCat("--mix has ", mix.size(), " entries, but may have at most ", kMaxMixEntries));
}

absl::StatusOr<LoadMode> ReadMode(const Arguments& arguments) {
  const std::string name =
      arguments.Value(kModeFlag).value_or(arguments.Has(kBatchSizeFlag) ? "batch" : "unary");
  for (size_t i = 0; i < kModeNames.size(); ++i) {
    if (name == kModeNames[i]) return static_cast<LoadMode>(i);
  }
  return absl::InvalidArgumentError(absl::StrCat(
      "--mode is ", Excerpt(name), ", but must be one of ", absl::StrJoin(kModeNames, ", ")));
}

absl::Status RefuseFlags(const Arguments& arguments, LoadMode mode,
                         std::initializer_list<Flag> flags) {
  for (const Flag& flag : flags) {
    if (!arguments.Has(flag)) continue;
    return absl::InvalidArgumentError(absl::StrCat(flag.name, " has no meaning with --mode ",
                                                   ModeName(mode), "; drop one of them"));
  }
  return absl::OkStatus();
}

absl::StatusOr<Pace> ReadPace(const Arguments& arguments) {
  Pace pace;
  if (const auto text = arguments.Value(kRateFlag)) {
    double& rate = pace.rate.emplace();
    if (!absl::SimpleAtod(*text, &rate) || std::isnan(rate) || rate < kMinRate || rate > kMaxRate) {
      return absl::InvalidArgumentError(absl::StrCat(
          "--rate is ", Excerpt(*text), ", but must be from 0.001 to 10000000 calls a second"));
    }
  }
  RETURN_IF_ERROR(
      ReadNumber(arguments, kTotalFlag, 1, std::numeric_limits<int64_t>::max(), pace.total));
  if (!pace.total) pace.duration = kDefaultDuration;
  if (const auto text = arguments.Value(kDurationFlag)) {
    ASSIGN_OR_RETURN(pace.duration, ParseDuration(kDurationFlag.name, *text, /*allow_zero=*/false));
  }
  if (const auto text = arguments.Value(kWarmUpFlag)) {
    ASSIGN_OR_RETURN(pace.warm_up, ParseDuration(kWarmUpFlag.name, *text, /*allow_zero=*/true));
  }
  return pace;
}

}  // namespace

const char* ModeName(LoadMode mode) { return kModeNames[static_cast<size_t>(mode)]; }

std::vector<Flag> LoadFlags() {
  return {kCodeFlag,        kErrorsFlag, kMixFlag,         kModeFlag,        kBatchSizeFlag,
          kPackedWordsFlag, kRateFlag,   kConcurrencyFlag, kConnectionsFlag, kDurationFlag,
          kTotalFlag,       kWarmUpFlag, kSeedFlag};
}

absl::StatusOr<LoadSettings> ReadLoadSettings(const Arguments& arguments) {
  LoadSettings settings;
  settings.packs_words = arguments.Has(kPackedWordsFlag);
  ASSIGN_OR_RETURN(settings.mode, ReadMode(arguments));
  if (settings.mode == LoadMode::kHealth) {
    RETURN_IF_ERROR(RefuseFlags(arguments, settings.mode, {kCodeFlag, kErrorsFlag, kMixFlag}));
  } else {
    ASSIGN_OR_RETURN(settings.mix, ReadMix(arguments));
  }
  if (settings.mode == LoadMode::kBatch || settings.mode == LoadMode::kStream) {
    settings.batch_size = kDefaultBatchSize;
    RETURN_IF_ERROR(ReadNumber(arguments, kBatchSizeFlag, 1, kMaxBatchSize, settings.batch_size));
  } else {
    RETURN_IF_ERROR(RefuseFlags(arguments, settings.mode, {kBatchSizeFlag}));
  }
  ASSIGN_OR_RETURN(settings.pace, ReadPace(arguments));
  RETURN_IF_ERROR(
      ReadNumber(arguments, kConcurrencyFlag, 1, kMaxConcurrency, settings.concurrency));
  RETURN_IF_ERROR(
      ReadNumber(arguments, kConnectionsFlag, 1, kMaxConcurrency, settings.connections));
  if (settings.connections > settings.concurrency) {
    return absl::InvalidArgumentError(absl::StrCat("--connections is ", settings.connections,
                                                   ", but must be at most --concurrency, which is ",
                                                   settings.concurrency));
  }
  RETURN_IF_ERROR(
      ReadNumber(arguments, kSeedFlag, 0, std::numeric_limits<uint64_t>::max(), settings.seed));
  return settings;
}

}  // namespace listdec::cli
