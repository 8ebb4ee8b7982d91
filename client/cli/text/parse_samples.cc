#include "client/cli/text/parse_samples.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "client/cli/text/forms/forms.h"
#include "client/cli/text/pattern.h"
#include "client/cli/text/symbols.h"
#include "common/printable.h"
#include "common/status_macros.h"

namespace listdec::cli {
namespace {

std::vector<std::string_view> Paragraphs(std::string_view text) {
  static const Pattern paragraph(R"(\s*((?:[ \t]*\S.*\n?)+))");
  std::vector<std::string_view> paragraphs;
  for (std::string_view next; paragraph.Take(text, {&next});) paragraphs.push_back(next);
  return paragraphs;
}

std::vector<std::string_view> Lines(std::string_view text) {
  std::vector<std::string_view> lines;
  while (!text.empty()) lines.push_back(TakeLine(text));
  return lines;
}

absl::StatusOr<std::vector<Word>> ReadPieces(const Source& source,
                                             const std::vector<std::string_view>& pieces,
                                             const Alphabet& alphabet, const Notation& notation) {
  std::vector<Word> words;
  for (const std::string_view piece : pieces) {
    if (words.empty() && !notation.is_base64 && piece.find('\n') >= piece.size() - 1 &&
        IsTitle(piece) && !ReadByteString(source, piece) && !ReadDump(source, piece))
      continue;
    ASSIGN_OR_RETURN(const Content content, FindContent(source, piece, notation.expect()));
    std::span<const Token> tokens = content.tokens;
    const bool is_nested = tokens.size() > 2 && tokens[0].kind == Token::Kind::kOpen &&
                           tokens[1].kind == Token::Kind::kOpen;
    if (is_nested) tokens = tokens.subspan(1, tokens.size() - 2);
    while (!tokens.empty()) {
      const std::span<const Token> word = is_nested ? FirstGroup(tokens) : tokens;
      ASSIGN_OR_RETURN(words.emplace_back(),
                       ReadSymbols(source, word, alphabet, content.BaseFor(notation.base)));
      tokens = tokens.subspan(word.size());
    }
  }
  return words;
}

bool IsEven(const absl::StatusOr<std::vector<Word>>& words) {
  return words.ok() && !words->empty() && std::ranges::all_of(*words, [&](const Word& word) {
           return word.values.size() == words->front().values.size() && word.values.size() > 2;
         });
}

}  // namespace

absl::StatusOr<std::vector<Word>> ParseSamples(const Source& source, const Alphabet& alphabet,
                                               const Notation& notation,
                                               std::optional<size_t> length) {
  const auto read = [&](const std::vector<std::string_view>& pieces) {
    return ReadPieces(source, pieces, alphabet, notation);
  };
  const absl::StatusOr<std::vector<Word>> whole = read({source.text});
  const absl::StatusOr<std::vector<Word>> paragraphs = read(Paragraphs(source.text));
  const absl::StatusOr<std::vector<Word>> lines = read(Lines(source.text));
  if (length) {
    for (const auto* const way : {&whole, &paragraphs, &lines}) {
      if (way->ok()) return CutIntoWords(**way, *length, source.name);
    }
    return whole;
  }
  // The lines of one dump are alike too, but are no words.
  std::string_view text = source.text;
  SkipBlanks(text);
  if (ReadDump(source, text)) return paragraphs;
  // Paragraphs of several lines each may be groups of words, but only if a line is long enough for
  // one.
  constexpr size_t kLongestRow = 16;
  const bool are_rows =
      lines.ok() && !lines->empty() && lines->front().values.size() <= kLongestRow;
  if (IsEven(paragraphs) && paragraphs->size() > 1 && (are_rows || !IsEven(lines)))
    return paragraphs;
  if (IsEven(lines) || (lines.ok() && (!IsEven(whole) || whole->size() <= 1) && lines->size() > 1 &&
                        lines->front().values.size() > 2))
    return lines;
  return whole.ok() || lines.ok() ? whole : lines;
}

absl::StatusOr<std::vector<Word>> CutIntoWords(const std::vector<Word>& pieces, size_t length,
                                               const std::string& name) {
  std::vector<Word> words;
  size_t count = 0;
  for (const Word& piece : pieces) {
    for (size_t i = 0; i < piece.values.size(); ++i, ++count) {
      if (count % length == 0) words.emplace_back();
      words.back().values.push_back(piece.values[i]);
      if (std::ranges::binary_search(piece.erasures, i))
        words.back().erasures.push_back(count % length);
    }
  }
  if (count % length == 0) return words;
  // A stream often ends with a shortened word.
  words.pop_back();
  if (!words.empty()) return words;
  return absl::InvalidArgumentError(
      absl::StrCat(name, ": found ", Counted(count, "symbol"), ", but --length is ", length));
}

}  // namespace listdec::cli
