// Either alphabet, with or without padding, on any number of lines.
#include "client/cli/text/forms/forms.h"
#include "common/printable.h"

namespace listdec::cli {

absl::StatusOr<std::vector<Token>> ReadBase64(const Source& source, std::string_view text) {
  constexpr std::string_view kDigits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::vector<Token> bytes;
  uint32_t pending = 0;
  int bits = 0;
  bool is_padded = false;
  while (!text.empty()) {
    // A line may start with //, so that is no comment.
    if (const size_t blank =
            text[0] == '#' ? std::min(text.find('\n'), text.size()) : LeadingSpaceSize(text)) {
      text.remove_prefix(blank);
      continue;
    }
    const size_t digit = kDigits.find(text[0] == '-' ? '+' : text[0] == '_' ? '/' : text[0]);
    if (text[0] == '=' && bits != 0) {
      is_padded = true;
    } else if (digit == std::string_view::npos || is_padded) {
      return source.ErrorAt(
          text, Excerpt(text.substr(0, 1)) +
                    (is_padded ? " follows the padding of base 64" : " is not a digit of base 64"));
    } else {
      pending = pending << 6 | digit;
      if ((bits += 6) >= 8) bytes.push_back(Token::Byte(text.substr(0, 1), pending >> (bits -= 8)));
    }
    text.remove_prefix(1);
  }
  // An encoder leaves the spare bits zero.
  if (bits < 6 && pending % (1U << bits) == 0) return bytes;
  return source.ErrorAt(text, "the base 64 stops inside a byte; a digit is missing or extra");
}

}  // namespace listdec::cli
