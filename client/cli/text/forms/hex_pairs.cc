// Bytes in hexadecimal whose separators show that they are.
#include "client/cli/text/forms/forms.h"
#include "client/cli/text/pattern.h"
#include "common/printable.h"

namespace listdec::cli {

FormTokens ReadHexPairs(const Source& source, std::string_view text) {
  // Two with a hyphen could be a range.
  static const Pattern start(
      R"((?:[[:xdigit:]?]{2}:[[:xdigit:]?]{2}|(?:[[:xdigit:]?]{2}-){2}[[:xdigit:]?]{2})(?:[:-]|\s*$)|<Buffer )");
  static const Pattern buffer("<Buffer ");
  static const Pattern pair(R"(([[:xdigit:]]{2}|\?\?)(?:[:>-]|\s|$))");
  if (!start.Starts(text)) return std::nullopt;
  buffer.Take(text);
  std::vector<Token> bytes;
  for (std::string_view digits; pair.Take(text, {&digits}); SkipBlanks(text))
    bytes.push_back(Token::HexByte(digits));
  if (text.empty()) return bytes;
  return source.ErrorAt(
      text, Excerpt(text) + " is not a byte; write two hexadecimal digits, or ?? for a lost one");
}

}  // namespace listdec::cli
