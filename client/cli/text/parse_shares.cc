#include "client/cli/text/parse_shares.h"

#include "client/cli/text/forms/forms.h"
#include "client/cli/text/pattern.h"
#include "common/big_integer.h"
#include "common/status_macros.h"

namespace listdec::cli {
namespace {

// Those that hold a share, without a label such as "Unseal Key 1:" and without a comment.
std::vector<std::pair<uint64_t, std::string_view>> DataLines(const Source& source) {
  static const Pattern label(R"([A-Za-z]*[G-Zg-z][A-Za-z ]*#?\d* *[:=] +)");
  std::vector<std::pair<uint64_t, std::string_view>> lines;
  std::string_view text = source.text;
  for (uint64_t number = 1; !text.empty(); ++number) {
    std::string_view line = TakeLine(text);
    while (const size_t space = LeadingSpaceSize(line)) line.remove_prefix(space);
    if (!line.starts_with("x =") && !line.starts_with("x:")) label.Take(line);
    line = line.substr(0, line.find('#'));
    line = line.substr(0, line.find_last_not_of(" \t") + 1);
    if (!line.empty()) lines.emplace_back(number, line);
  }
  return lines;
}

}  // namespace

absl::StatusOr<ShareLines> ParsePairs(const Source& source, const Alphabet& alphabet, Base base) {
  static const Pattern heading(R"(\W*[xX]\W+[yY]\W*|//.*|[\[\],;\s]*)");
  static const Pattern pair(
      R"([\s\[(]*(?:x *[=:] *)?['"]?(\w+)['"]?(?:\s*[,;:-]\s*|\s+)(?:y *[=:] *)?['"]?(\w+)['"]?[\s\]),;]*)");
  // Wide enough that a number too large for the field is still one.
  const mpz_class wide = mpz_class(1) << 2048;
  const Alphabet any = *Alphabet::Make(wide.get_str(), 32, 1);
  ShareLines read;
  for (auto [number, line] : DataLines(source)) {
    if (heading.Matches(line)) continue;
    while (!line.empty() && !line.starts_with("//")) {
      std::string_view x;
      std::string_view y;
      if (!pair.Take(line, {&x, &y}))
        return source.ErrorAt(line,
                              "expected x and y, as in 1 234, 1-234 or (1, 234); start a comment "
                              "with #, and for Vault's keys add --format vault");
      Share& share = read.shares.emplace_back();
      read.lines.push_back(number);
      for (const auto& [text, values] : {std::pair(x, &share.x), std::pair(y, &share.y)}) {
        std::vector<uint64_t> parsed;
        if (const absl::Status status = ParseElement(text, any, base, parsed); !status.ok())
          return source.ErrorAt(text, std::string(status.message()));
        if (const mpz_class integer = ToInteger(parsed);
            ValuesNeeded(integer) <= alphabet.values_per_element())
          AppendValues(integer, alphabet.values_per_element(), *values);
      }
    }
  }
  return read;
}

absl::StatusOr<ShareLines> ParseVaultShares(const Source& source) {
  static const Pattern hex("(?:[[:xdigit:]]{2})+");
  ShareLines read;
  for (const auto& [number, line] : DataLines(source)) {
    std::vector<Token> bytes;
    if (hex.Matches(line)) {
      for (size_t at = 0; at < line.size(); at += 2)
        bytes.push_back(Token::HexByte(line.substr(at, 2)));
    } else {
      ASSIGN_OR_RETURN(bytes, ReadBase64(source, line));
    }
    if (bytes.size() < 2)
      return source.ErrorAt(line, "a share has at least two bytes, of which the last is x");
    Share& share = read.shares.emplace_back(Share{{bytes.back().byte}, {}});
    for (size_t i = 0; i + 1 < bytes.size(); ++i) share.y.push_back(bytes[i].byte);
    read.lines.push_back(number);
  }
  return read;
}

}  // namespace listdec::cli
