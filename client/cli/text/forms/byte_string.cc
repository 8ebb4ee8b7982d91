// A string of bytes as Python, Rust and C write one, perhaps in several pieces.
#include <charconv>

#include "client/cli/text/declaration.h"
#include "client/cli/text/forms/forms.h"
#include "client/cli/text/pattern.h"
#include "common/printable.h"
#include "common/status_macros.h"

namespace listdec::cli {
namespace {

absl::Status TakeEscape(const Source& source, std::string_view& text, std::vector<Token>& bytes) {
  static const Pattern hex(R"(\\x([[:xdigit:]]{2}|\?\?))");
  static const Pattern octal(R"(\\([0-3][0-7]{2}|[0-7]{1,2}))");
  constexpr std::string_view kLetters = "\\'\"abfnrtv";
  constexpr std::string_view kMeanings = "\\'\"\a\b\f\n\r\t\v";
  const std::string_view start = text.substr(0, 2);
  if (std::string_view digits; hex.Take(text, {&digits})) {
    bytes.push_back(Token::HexByte(digits));
  } else if (octal.Take(text, {&digits})) {
    std::from_chars(digits.begin(), digits.end(), bytes.emplace_back(Token::Byte(digits, 0)).byte,
                    8);
  } else if (const size_t letter =
                 start.size() < 2 ? std::string_view::npos : kLetters.find(start[1]);
             letter != std::string_view::npos || start == "\\\n") {
    if (letter != std::string_view::npos) bytes.push_back(Token::Byte(start, kMeanings[letter]));
    text.remove_prefix(2);
  } else {
    return source.ErrorAt(text, Excerpt(start) + " is not an escape; write a byte as \\x1a");
  }
  return absl::OkStatus();
}

absl::StatusOr<std::vector<Token>> Read(const Source& source, std::string_view text) {
  static const Pattern opening(R"((?:\\\n\s*)?b?(['"]))");
  static const Pattern ending(R"([\s),;]*)");
  std::vector<Token> bytes;
  for (std::string_view quote; opening.Take(text, {&quote}); SkipBlanks(text)) {
    while (!text.starts_with(quote)) {
      if (text.empty() || text[0] == '\n')
        return source.ErrorAt(quote, "this string is never closed");
      if ((text[0] & 0x80) != 0)
        return source.ErrorAt(text, "a string of bytes holds only ASCII; write others as \\xe9");
      if (text[0] == '\\') {
        RETURN_IF_ERROR(TakeEscape(source, text, bytes));
      } else {
        bytes.push_back(Token::Byte(text.substr(0, 1), text[0]));
        text.remove_prefix(1);
      }
    }
    text.remove_prefix(1);
  }
  ending.Take(text);
  SkipBlanks(text);
  if (text.empty()) return bytes;
  return source.ErrorAt(text, Excerpt(text) + " follows the string of bytes; give only one");
}

}  // namespace

FormTokens ReadByteString(const Source& source, std::string_view text) {
  static const Pattern call(R"((?:bytearray|bytes)?\(\s*)");
  // Without the b, only an escape tells it from a number in quotes.
  static const Pattern start(R"(b['"]|['"]\\x)");
  text = WithoutAssignment(text);
  call.Take(text);
  return start.Starts(text) ? FormTokens(Read(source, text)) : std::nullopt;
}

}  // namespace listdec::cli
