// Splits words, messages and lists into values and brackets.
#ifndef LISTDEC_CLIENT_CLI_TEXT_TOKENS_H_
#define LISTDEC_CLIENT_CLI_TEXT_TOKENS_H_

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "common/source.h"

namespace listdec::cli {

struct Token {
  // A byte is one of a word in raw form.
  enum class Kind : uint8_t { kValue, kErasure, kOpen, kClose, kByte, kErasedByte };

  static Token Byte(std::string_view place, uint8_t byte) {
    return {place, Kind::kByte, false, byte};
  }
  // From two hexadecimal digits, or from ??.
  static Token HexByte(std::string_view digits);

  // A view of the source. A value has lost its quotes, and is not yet known to be a number.
  std::string_view text;
  Kind kind = Kind::kValue;
  bool starts_line = false;
  uint8_t byte = 0;
};

bool IsErasureMark(std::string_view text);

std::string_view Unquoted(std::string_view text);

// The first token, with everything up to its partner if it opens a bracket.
std::span<const Token> FirstGroup(std::span<const Token> tokens);

// `rest` is a view of the source. Drops comments and separators. Fails unless brackets match, and
// where two separators in a row leave out a value.
absl::StatusOr<std::vector<Token>> Tokenize(const Source& source, std::string_view rest);

}  // namespace listdec::cli

#endif  // LISTDEC_CLIENT_CLI_TEXT_TOKENS_H_
