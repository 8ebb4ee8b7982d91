#include "client/cli/text/tokens.h"

#include <charconv>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "client/cli/text/pattern.h"
#include "common/printable.h"
#include "common/status_macros.h"

namespace listdec::cli {
namespace {

constexpr std::string_view kOpeners = "([{";
constexpr std::string_view kClosers = ")]}";
constexpr std::string_view kSeparators = ",;";
constexpr std::string_view kValueEnds = "([{)]},;#";

bool IsAmong(char character, std::string_view set) {
  return set.find(character) != std::string_view::npos;
}

bool EndsValue(std::string_view rest) {
  const size_t space = LeadingSpaceSize(rest);
  // A no-break space before a digit may group thousands. Kept in the value, it gives an error.
  if (rest.starts_with("//") || rest.starts_with("/*")) return true;
  if (space > 1 && space < rest.size() && absl::ascii_isdigit(rest[space])) return false;
  return space > 0 || IsAmong(rest[0], kValueEnds);
}

// `rest` starts with neither a blank nor a separator.
Token TakeToken(std::string_view& rest) {
  // As NumPy and galois show one element, and as C, Java and Kotlin convert one.
  static const Pattern wrapped(R"((?:(?:np|numpy)\.\w+|GF)\(([\w.+-]+)(?:, order=[\d^]+)?\))");
  static const Pattern cast(R"(\((?:byte|short|int|u?int\d+_t|(?:unsigned )?char)\) *([\w-]+))");
  static const Pattern converted(R"((0x[[:xdigit:]]+)\.toByte\(\))");
  Token token;
  if ((IsAmong(rest[0], "nG") && wrapped.Take(rest, {&token.text})) ||
      (rest[0] == '(' && cast.Take(rest, {&token.text})) ||
      (rest.starts_with("0x") && rest.substr(0, 7).find('.') != std::string_view::npos &&
       converted.Take(rest, {&token.text})))
    return token;
  size_t size = 1;
  if (IsAmong(rest[0], kOpeners)) {
    token.kind = Token::Kind::kOpen;
  } else if (IsAmong(rest[0], kClosers)) {
    token.kind = Token::Kind::kClose;
  } else {
    while (size < rest.size() && !EndsValue(rest.substr(size))) ++size;
  }
  token.text = rest.substr(0, size);
  rest.remove_prefix(size);
  token.text = Unquoted(token.text);
  if (IsErasureMark(token.text)) token.kind = Token::Kind::kErasure;
  return token;
}

absl::Status CheckBrackets(const Source& source, const std::vector<Token>& tokens) {
  std::vector<std::string_view> open;
  for (const Token& token : tokens) {
    if (token.kind == Token::Kind::kOpen) open.push_back(token.text);
    if (token.kind != Token::Kind::kClose) continue;
    if (open.empty()) return source.ErrorAt(token.text, Quoted(token.text) + " closes nothing");
    if (kOpeners.find(open.back()) != kClosers.find(token.text)) {
      return source.ErrorAt(
          token.text, absl::StrCat(Quoted(token.text), " does not match ", Quoted(open.back())));
    }
    open.pop_back();
  }
  if (open.empty()) return absl::OkStatus();
  return source.ErrorAt(open.back(), Quoted(open.back()) + " is never closed");
}

}  // namespace

Token Token::HexByte(std::string_view digits) {
  uint8_t byte = 0;
  std::from_chars(digits.begin(), digits.end(), byte, 16);
  return {digits, digits[0] == '?' ? Kind::kErasedByte : Kind::kByte, false, byte};
}

std::span<const Token> FirstGroup(std::span<const Token> tokens) {
  size_t size = 0;
  size_t depth = 0;
  do {
    depth += tokens[size].kind == Token::Kind::kOpen;
    depth -= tokens[size].kind == Token::Kind::kClose;
    ++size;
  } while (depth > 0 && size < tokens.size());
  return tokens.first(size);
}

bool IsErasureMark(std::string_view text) {
  return text == "?" || text == "null" || text == "None" || text == "NaN" || text == "nan";
}

std::string_view Unquoted(std::string_view text) {
  const bool quoted =
      text.size() > 2 && IsAmong(text[0], "\"'") && text.find(text[0], 1) == text.size() - 1;
  return quoted ? text.substr(1, text.size() - 2) : text;
}

absl::StatusOr<std::vector<Token>> Tokenize(const Source& source, std::string_view rest) {
  std::vector<Token> tokens;
  bool starts_line = true;
  // Spreadsheets pad rows with separators, so only those between two values of a line count.
  int separators = 0;
  std::string_view last_separator;
  while (true) {
    starts_line |= SkipBlanks(rest);
    if (rest.empty()) break;
    // MATLAB's comment, and its mark that a line goes on.
    if (static const Pattern skipped(R"(%.*|\.\.\. *\n)");
        IsAmong(rest[0], "%.") && skipped.Take(rest)) {
      continue;
    }
    if (IsAmong(rest[0], kSeparators)) {
      ++separators;
      last_separator = rest.substr(0, 1);
      rest.remove_prefix(1);
      continue;
    }
    if (separators > 1 && !starts_line) {
      return source.ErrorAt(last_separator,
                            "a value is missing between two separators; write ? for an erasure");
    }
    tokens.push_back(TakeToken(rest));
    tokens.back().starts_line = starts_line;
    starts_line = false;
    separators = 0;
  }
  RETURN_IF_ERROR(CheckBrackets(source, tokens));
  return tokens;
}

}  // namespace listdec::cli
