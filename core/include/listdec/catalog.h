// Ways to choose a code: by its name, by a short description, or by the job that it must do.
#ifndef LISTDEC_CATALOG_H_
#define LISTDEC_CATALOG_H_

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "listdec/code.h"

namespace listdec {

struct NamedSpec {
  std::string name;
  CodeSpec spec;
};

// The codes whose standards fix both length and dimension, and our own. A released name keeps its
// parameters for ever.
std::vector<NamedSpec> ListedCodes();

struct QrBlockSize {
  uint32_t length;
  uint32_t dimension;
};

// The blocks of a QR symbol of version 1 to 40, at level 0 to 3 for L, M, Q and H. Otherwise none.
std::vector<QrBlockSize> QrBlockSizes(uint32_t version, uint32_t level);

// A listed code; aztec-N-K or pdf417-N-K, which allow too many sizes to list; or qr-VERSION-LEVEL.
// Otherwise NOT_FOUND, with advice that may also suggest one of `other_names`.
absl::StatusOr<CodeSpec> SpecOfName(std::string_view name,
                                    std::span<const std::string> other_names = {});

// Whether `text` starts as FAMILY(KEY=VALUE, ...) does.
bool IsShortDescription(std::string_view text);

// Reads such a description: "rs(n=255,k=127,field=2^8)". Families and keys are those of
// listdec.proto, with the abbreviations in docs/cli.md. An error starts "SOURCE:LINE:COLUMN: ".
// MakeCode checks the values.
absl::StatusOr<CodeSpec> ParseShortDescription(std::string_view text,
                                               std::string_view source = "description");

// Either of the two.
absl::StatusOr<CodeSpec> FindSpec(std::string_view name_or_description);

// How an erasure-coded store computes its parity shards. Both are over GF(2^8) with the modulus
// 285, and keep the data shards as they are.
enum class ShardMatrix : uint8_t {
  // The default of klauspost/reedsolomon and Backblaze's library: a Vandermonde matrix times the
  // inverse of its top square.
  kVandermonde,
  // ISA-L's gf_gen_cauchy1_matrix.
  kCauchy,
};

// The Reed-Solomon code of byte j of all the shards, data first. Its messages are not the data.
absl::StatusOr<CodeSpec> ShardSpec(ShardMatrix matrix, uint32_t shards, uint32_t data_shards);

struct DesignGoal {
  static constexpr uint32_t kMaxMessageBytes = 1 << 17;

  // What the whole bits of a message must hold. For a payload, see PayloadFormat::MessageBytes.
  uint32_t message_bytes = 0;
  // Of the symbols; below 1.
  double error_fraction = 0;
  // The predicted time to decode one word. Default: Limits::default_seconds.
  std::optional<double> max_seconds = {};
  // A symbol is wrong if any of its bytes is, so this should be about the length of a burst. 0:
  // any.
  uint32_t max_symbol_bytes = 0;
  // Allows decoders that are only probabilistic.
  bool random_errors = false;
};

struct CodeDesign {
  CodeInfo code;
  // Give its radius and algorithm when decoding.
  DecodePlan plan;
  // With each element in whole bytes.
  uint32_t symbol_bytes = 0;
};

Cost DesignCost(const DesignGoal& goal);

// For each of a few shapes of code, the shortest that does the job. Fewest bytes in a word first.
absl::StatusOr<std::vector<CodeDesign>> DesignCodes(const DesignGoal& goal,
                                                    const Limits& limits = {},
                                                    const Budget& budget = {});

}  // namespace listdec

#endif  // LISTDEC_CATALOG_H_
