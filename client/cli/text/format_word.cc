#include "client/cli/text/format_word.h"

#include <algorithm>

#include "absl/strings/str_cat.h"

namespace listdec::cli {
namespace {

struct Punctuation {
  const char* separator;
  const char* quote;
  const char* open;
  const char* close;
  const char* erasure;
};

constexpr Punctuation kPlain = {" ", "", "(", ")", "?"};
constexpr Punctuation kJson = {",", "\"", "[", "]", "null"};

std::string JoinElements(std::span<const uint64_t> values, const Alphabet& alphabet, Base base,
                         const Punctuation& marks) {
  const size_t size = alphabet.values_per_element();
  std::string text;
  for (size_t i = 0; i + size <= values.size(); i += size) {
    absl::StrAppend(&text, i == 0 ? "" : marks.separator, marks.quote,
                    alphabet.Format(values.subspan(i, size), base), marks.quote);
  }
  return text;
}

std::string JoinSymbols(const Word& word, const Alphabet& alphabet, Base base,
                        const Punctuation& marks) {
  const size_t size = alphabet.values_per_symbol();
  const bool wide = alphabet.symbol_width() > 1;
  std::string text;
  for (size_t position = 0; position < word.values.size() / size; ++position) {
    if (position > 0) text += marks.separator;
    if (std::ranges::binary_search(word.erasures, position)) {
      text += marks.erasure;
      continue;
    }
    const auto symbol = std::span(word.values).subspan(position * size, size);
    absl::StrAppend(&text, wide ? marks.open : "", JoinElements(symbol, alphabet, base, marks),
                    wide ? marks.close : "");
  }
  return text;
}

}  // namespace

std::string FormatMessage(std::span<const uint64_t> message, const Alphabet& alphabet, Base base) {
  return JoinElements(message, alphabet, base, kPlain);
}

std::string FormatWord(const Word& word, const Alphabet& alphabet, Base base) {
  return JoinSymbols(word, alphabet, base, kPlain);
}

std::string MessageJson(std::span<const uint64_t> message, const Alphabet& alphabet) {
  return absl::StrCat("[", JoinElements(message, alphabet, Base::kDecimal, kJson), "]");
}

std::string WordJson(const Word& word, const Alphabet& alphabet) {
  return absl::StrCat("[", JoinSymbols(word, alphabet, Base::kDecimal, kJson), "]");
}

}  // namespace listdec::cli
