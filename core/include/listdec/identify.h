// Finds out which code made some words. listdec.proto describes the members of the same names.
#ifndef LISTDEC_IDENTIFY_H_
#define LISTDEC_IDENTIFY_H_

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "listdec/budget.h"
#include "listdec/code_spec.h"

namespace listdec {

struct SampleWord {
  std::vector<uint64_t> symbols;
  std::vector<uint32_t> erasures = {};
};

struct IdentifyOptions {
  static constexpr size_t kMaxWords = 64;
  static constexpr size_t kMaxLength = 16383;
  static constexpr uint64_t kMaxFieldSize = 4096;

  std::string field_order = {};
  std::optional<CodeSpec> near = {};
};

struct IdentifiedCode {
  static constexpr double kMaxChance = 1e-6;

  CodeSpec spec;
  std::string description = {};
  std::string name = {};
  double chance = 0;
  // For each word, unless it does not fit or says nothing.
  std::vector<std::optional<uint32_t>> errors = {};
  std::vector<std::string> changes = {};
};

// Checks the input, and predicts the search in which nothing fits.
absl::StatusOr<Cost> PlanIdentify(std::span<const SampleWord> words,
                                  const IdentifyOptions& options = {});

absl::StatusOr<std::vector<IdentifiedCode>> Identify(std::span<const SampleWord> words,
                                                     const IdentifyOptions& options = {},
                                                     const Budget& budget = {});

}  // namespace listdec

#endif  // LISTDEC_IDENTIFY_H_
