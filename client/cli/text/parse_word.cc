#include "client/cli/text/parse_word.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <span>

#include "absl/strings/str_cat.h"
#include "client/cli/text/content.h"
#include "client/cli/text/symbols.h"
#include "client/cli/text/tokens.h"
#include "common/printable.h"
#include "common/status_macros.h"

namespace listdec::cli {
namespace {

using Tokens = std::span<const Token>;
using Kind = Token::Kind;

absl::Status CountError(const Source& source, const Content& content, const std::string& reason) {
  if (!content.has_title) return source.Error(reason);
  return source.ErrorAt(content.text, reason + " (the lines before this were taken for a title)");
}

// A table with a heading often numbers its rows, and those numbers would pass for symbols.
absl::Status RefuseNumberedRows(const Source& source, std::span<const Tokens> rows) {
  for (const size_t first : {0, 1}) {
    size_t next = first;
    const auto numbered = [&](Tokens row) {
      return row.size() > 1 && row[0].text == absl::StrCat(next++);
    };
    if (rows.size() < 2 || !std::ranges::all_of(rows, numbered)) continue;
    return source.ErrorAt(rows[0][0].text,
                          "the first column counts the rows; remove it, or if it holds symbols, "
                          "start the title with #");
  }
  return absl::OkStatus();
}

// "[1, 2], [], [3]" may be meant as a word with a gap; reading on would shift the later symbols.
absl::Status RefuseEmptyBrackets(const Source& source, Tokens tokens) {
  const auto empty = std::ranges::adjacent_find(tokens, [](const Token& left, const Token& right) {
    return left.kind == Kind::kOpen && right.kind == Kind::kClose;
  });
  if (empty == tokens.end()) return absl::OkStatus();
  return source.ErrorAt(empty->text, "these brackets are empty; write ? for an erasure");
}

const Token* FindErasure(Tokens tokens) {
  const auto found = std::ranges::find_if(tokens, [](const Token& token) {
    return token.kind == Kind::kErasure || token.kind == Kind::kErasedByte ||
           (token.kind == Kind::kValue && token.text.find("??") != std::string_view::npos);
  });
  return found == tokens.end() ? nullptr : &*found;
}

Tokens FirstLine(Tokens tokens) {
  size_t size = 1;
  while (size < tokens.size() && !tokens[size].starts_line) ++size;
  return tokens.first(size);
}

bool OpensList(const Token& token) { return token.kind == Kind::kOpen && token.text != "("; }

absl::StatusOr<std::vector<Tokens>> SplitPositions(const Source& source, Tokens tokens,
                                                   size_t length) {
  const bool enclosed = tokens.size() > 1 && FirstGroup(tokens).size() == tokens.size();
  if (enclosed && length > 1) tokens = tokens.subspan(1, tokens.size() - 2);
  const bool bracketed = std::ranges::any_of(tokens, OpensList);
  std::vector<Tokens> positions;
  while (!tokens.empty()) {
    if (bracketed && !OpensList(tokens[0]) && tokens[0].kind != Kind::kErasure) {
      return source.ErrorAt(tokens[0].text,
                            Excerpt(tokens[0].text) +
                                " is outside a list; put every position in [], or each on its own "
                                "line with no []");
    }
    positions.push_back(bracketed ? FirstGroup(tokens) : FirstLine(tokens));
    tokens = tokens.subspan(positions.back().size());
  }
  return positions;
}

absl::StatusOr<std::vector<uint64_t>> ReadList(const Source& source, Tokens tokens,
                                               const Alphabet& alphabet, Base base) {
  ASSIGN_OR_RETURN(Word list, ReadSymbols(source, tokens, alphabet, base));
  const Token* erasure = FindErasure(tokens);
  if (erasure == nullptr) return std::move(list.values);
  if (list.values.size() == alphabet.values_per_symbol()) return std::vector<uint64_t>();
  return source.ErrorAt(erasure->text,
                        "? erases a whole position, so it must be alone in its list");
}

// A colon may touch the symbol, the weight, both or neither.
absl::StatusOr<WeightedList> ReadWeightedList(const Source& source, Tokens tokens,
                                              const Alphabet& alphabet, Base base) {
  WeightedList list;
  if (FindErasure(tokens) != nullptr) {
    RETURN_IF_ERROR(ReadList(source, tokens, alphabet, base).status());
    return list;
  }
  const auto unpaired = [&](std::string_view place) {
    return source.ErrorAt(place, absl::StrCat("expected SYMBOL:WEIGHT, with ",
                                              Counted(alphabet.symbol_width(), "element"),
                                              " in a symbol and a point in a weight, as in 0.25"));
  };
  const auto pending = [&] {
    return list.symbols.size() - list.weights.size() * alphabet.values_per_symbol();
  };
  bool wants_weight = false;
  std::string_view last;
  for (const Token& token : tokens) {
    if (token.kind != Kind::kValue) continue;
    std::string_view rest = last = token.text;
    if (!wants_weight) {
      const std::string_view element = rest.substr(0, rest.find(':'));
      const std::array one = {Token{Unquoted(element)}};
      ASSIGN_OR_RETURN(const Word part, ReadSymbols(source, one, alphabet.WithWidth(1), base));
      if (!part.erasures.empty()) return unpaired(element);
      list.symbols.insert(list.symbols.end(), part.values.begin(), part.values.end());
      if (element.size() == rest.size()) continue;
      if (pending() != alphabet.values_per_symbol()) return unpaired(rest);
      rest.remove_prefix(element.size() + 1);
    }
    wants_weight = rest.empty();
    if (wants_weight) continue;
    const std::optional<double> weight = ParseReal(rest);
    if (!weight || *weight < 0)
      return source.ErrorAt(rest,
                            Excerpt(rest) + " is not a weight; give a finite number, 0 or more");
    list.weights.push_back(*weight);
  }
  if (pending() != 0) return unpaired(last);
  return list;
}

template <typename List, typename Read>
absl::StatusOr<std::vector<List>> ReadPositions(const Source& source, Base base, size_t length,
                                                const Read& read) {
  ASSIGN_OR_RETURN(const Content content, FindContent(source, source.text, Expect::kLists));
  base = content.BaseFor(base);
  ASSIGN_OR_RETURN(const std::vector<Tokens> positions,
                   SplitPositions(source, content.tokens, length));
  if (content.has_title) RETURN_IF_ERROR(RefuseNumberedRows(source, positions));
  std::vector<List> lists;
  for (const Tokens position : positions) {
    ASSIGN_OR_RETURN(lists.emplace_back(), read(position, base));
  }
  if (lists.size() != length) {
    return CountError(
        source, content,
        absl::StrCat("found ", Counted(lists.size(), "list"), ", but this code has ",
                     Counted(length, "position"),
                     "; give each its own line or its own [], and write ? for an erased one"));
  }
  return lists;
}

absl::StatusOr<Word> ReadContent(const Source& source, const Content& content,
                                 const Alphabet& alphabet, const Notation& notation,
                                 size_t length) {
  const Base base = content.BaseFor(notation.base);
  return notation.packed
             ? ReadPackedSymbols(source, content.tokens, alphabet, base, *notation.packed, length)
             : ReadSymbols(source, content.tokens, alphabet, base);
}

}  // namespace

std::optional<double> ParseReal(std::string_view text) {
  double value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  if (error != std::errc() || end != text.end() || !std::isfinite(value)) return std::nullopt;
  return value;
}

absl::StatusOr<std::vector<uint64_t>> ParseMessage(const Source& source, const Alphabet& alphabet,
                                                   const Notation& notation, size_t length) {
  ASSIGN_OR_RETURN(const Content content, FindContent(source, source.text, notation.expect()));
  if (const Token* erasure = FindErasure(content.tokens)) {
    return source.ErrorAt(erasure->text, "a message cannot have erasures; give every element");
  }
  ASSIGN_OR_RETURN(Word message,
                   ReadContent(source, content, alphabet.WithWidth(1), notation, length));
  if (!message.erasures.empty()) return source.Error("a packed element is not in the field");
  const size_t found = message.values.size() / alphabet.values_per_element();
  if (found != length) {
    return CountError(source, content,
                      absl::StrCat("found ", Counted(found, "element"),
                                   ", but a message of this code has ", length));
  }
  return std::move(message.values);
}

absl::StatusOr<Word> ParseWord(const Source& source, const Alphabet& alphabet,
                               const Notation& notation, size_t length) {
  ASSIGN_OR_RETURN(const Content content, FindContent(source, source.text, notation.expect()));
  RETURN_IF_ERROR(RefuseEmptyBrackets(source, content.tokens));
  ASSIGN_OR_RETURN(Word word, ReadContent(source, content, alphabet, notation, length));
  const size_t found = word.values.size() / alphabet.values_per_symbol();
  if (found != length) {
    return CountError(
        source, content,
        absl::StrCat("found ", Counted(found, "symbol"), ", but a word of this code has ", length,
                     found > 0 && found < length ? "; write ? for a lost one" : ""));
  }
  return word;
}

absl::StatusOr<std::vector<std::vector<uint64_t>>> ParseLists(const Source& source,
                                                              const Alphabet& alphabet, Base base,
                                                              size_t length) {
  return ReadPositions<std::vector<uint64_t>>(source, base, length, [&](Tokens tokens, Base used) {
    return ReadList(source, tokens, alphabet, used);
  });
}

absl::StatusOr<std::vector<WeightedList>> ParseWeights(const Source& source,
                                                       const Alphabet& alphabet, Base base,
                                                       size_t length) {
  return ReadPositions<WeightedList>(source, base, length, [&](Tokens tokens, Base used) {
    return ReadWeightedList(source, tokens, alphabet, used);
  });
}

}  // namespace listdec::cli
