// Reads messages, words and lists in the forms that docs/cli.md describes.
#ifndef LISTDEC_CLIENT_CLI_TEXT_PARSE_WORD_H_
#define LISTDEC_CLIENT_CLI_TEXT_PARSE_WORD_H_

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "client/cli/text/content.h"
#include "client/cli/text/element.h"
#include "common/source.h"
#include "listdec/packing.h"

namespace listdec::cli {

// A finite decimal number, perhaps with an exponent.
std::optional<double> ParseReal(std::string_view text);

// What the flags say of a word or a message.
struct Notation {
  Expect expect() const { return is_base64 ? Expect::kBase64 : Expect::kWord; }

  Base base = Base::kDecimal;
  bool is_base64 = false;
  // If set, the text is bytes, which hold the elements bit to bit.
  std::optional<BitOrder> packed = {};
};

// Exactly `length` elements.
absl::StatusOr<std::vector<uint64_t>> ParseMessage(const Source& source, const Alphabet& alphabet,
                                                   const Notation& notation, size_t length);

// Exactly `length` symbols, each of which may be erased.
absl::StatusOr<Word> ParseWord(const Source& source, const Alphabet& alphabet,
                               const Notation& notation, size_t length);

// Exactly `length` lists of symbols: one on each line, or one in each pair of [] or {}.
absl::StatusOr<std::vector<std::vector<uint64_t>>> ParseLists(const Source& source,
                                                              const Alphabet& alphabet, Base base,
                                                              size_t length);

struct WeightedList {
  std::vector<uint64_t> symbols;
  std::vector<double> weights;
};

// As ParseLists, with a colon and a weight after each symbol.
absl::StatusOr<std::vector<WeightedList>> ParseWeights(const Source& source,
                                                       const Alphabet& alphabet, Base base,
                                                       size_t length);

}  // namespace listdec::cli

#endif  // LISTDEC_CLIENT_CLI_TEXT_PARSE_WORD_H_
