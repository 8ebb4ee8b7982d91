// Each line of a dump is an offset, some bytes and perhaps the same as text. The offsets must agree
// with the bytes, which tells the radix and shows a line that is missing.
#include <algorithm>
#include <charconv>

#include "client/cli/text/forms/forms.h"
#include "client/cli/text/pattern.h"
#include "common/printable.h"
#include "common/status_macros.h"

namespace listdec::cli {
namespace {

// Bounds what the * of repeated lines may stand for.
constexpr size_t kMaxRepeatedBytes = 1 << 24;

struct Line {
  std::string_view offset;
  // Those of xxd have several bytes each.
  std::vector<std::string_view> fields = {};
  // Only of xxd.
  std::string_view characters = {};
  bool is_repeated = false;
  std::vector<Token> bytes = {};
};

std::optional<uint64_t> NumberOf(std::string_view digits, int radix) {
  uint64_t value = 0;
  const auto [end, error] = std::from_chars(digits.begin(), digits.end(), value, radix);
  return error == std::errc() && end == digits.end() ? std::optional(value) : std::nullopt;
}

// Empty unless the line starts with an offset.
std::optional<Line> SplitLine(std::string_view text, bool has_colon) {
  static const Pattern xxd(R"(\s*(?:0x)?([[:xdigit:]]{4,16}):\s+(.*?)(?:  (.*))?)");
  static const Pattern others(R"(\s*([[:xdigit:]]{6,16})(?:\s+([^|>]*)(?:[|>].*)?)?)");
  static const Pattern field(R"(\s*(\S+))");
  Line line;
  std::string_view fields;
  if (!(has_colon ? xxd.Matches(text, {&line.offset, &fields, &line.characters})
                  : others.Matches(text, {&line.offset, &fields})))
    return std::nullopt;
  for (std::string_view next; field.Take(fields, {&next});) line.fields.push_back(next);
  return line;
}

// Plain numbers may look like one line of od, but not like two.
bool IsDump(std::string_view text, bool has_colon) {
  static const Pattern with_characters(R"(.* [|>].*[|<]\s*)");
  const std::string_view first_text = TakeLine(text);
  const std::optional<Line> first = SplitLine(first_text, has_colon);
  if (!first || first->fields.empty()) return false;
  if (has_colon || with_characters.Matches(first_text)) return true;
  const std::string_view second_text = TakeLine(text);
  const std::optional<Line> second = SplitLine(second_text, false);
  return first->offset.starts_with("00") && first->fields[0].size() < first->offset.size() &&
         (second_text == "*" || (second && second->offset.size() == first->offset.size() &&
                                 second->offset != first->offset));
}

// xxd -e shows each group backwards, which only the text column gives away.
absl::Status CheckByteOrder(const Source& source, const std::vector<Line>& lines) {
  int64_t forwards = 0;
  bool is_symmetric = true;
  for (const Line& line : lines) {
    const size_t group = line.fields.empty() ? 1 : std::max<size_t>(1, line.fields[0].size() / 2);
    // A short line is padded before its text.
    const size_t padding = line.characters.size() - line.bytes.size();
    if (line.characters.size() < line.bytes.size() ||
        line.characters.find_first_not_of(' ') < padding || line.bytes.size() % group != 0 ||
        group == 1)
      continue;
    for (size_t i = 0; i < line.bytes.size(); ++i) {
      const uint8_t other = line.bytes[i - i % group + group - 1 - i % group].byte;
      const auto shown = static_cast<uint8_t>(line.characters[padding + i]);
      forwards += (line.bytes[i].byte == shown ? 1 : 0) - (other == shown ? 1 : 0);
      is_symmetric = is_symmetric && other == line.bytes[i].byte;
    }
  }
  // Its groups have four bytes, where the usual ones have two.
  if (forwards > 0 || (forwards == 0 && (is_symmetric || lines[0].fields[0].size() != 8)))
    return absl::OkStatus();
  return source.ErrorAt(lines[0].fields[0],
                        "these groups may be backwards, as from xxd -e; use plain xxd");
}

absl::Status ReadGroups(const Source& source, std::vector<Line>& lines) {
  static const Pattern hex(R"((?:[[:xdigit:]]{2}|\?\?)+)");
  static const Pattern bits("[01]{8}");
  const Line& first = lines[0];
  const bool is_binary =
      std::ranges::all_of(first.fields, [](std::string_view each) { return bits.Matches(each); }) &&
      first.characters.size() - std::ranges::count(first.characters, ' ') <= first.fields.size() &&
      (first.fields.size() != 4 || !first.characters.empty());
  for (Line& line : lines) {
    for (const std::string_view field : line.fields) {
      if (!(is_binary ? bits : hex).Matches(field))
        return source.ErrorAt(
            field, Excerpt(field) + " is not whole bytes in hexadecimal; keep the dump's spacing");
      if (is_binary) line.bytes.push_back(Token::Byte(field, *NumberOf(field, 2)));
      for (size_t at = 0; at < field.size() && !is_binary; at += 2)
        line.bytes.push_back(Token::HexByte(field.substr(at, 2)));
    }
  }
  return is_binary ? absl::OkStatus() : CheckByteOrder(source, lines);
}

// Hexadecimal is two digits and a space; octal is always three digits; decimal is aligned right.
absl::StatusOr<int> RadixOfFields(const Source& source, const std::vector<Line>& lines) {
  bool is_hex = true;
  bool is_three = true;
  bool shows_octal = false;
  bool shows_decimal = false;
  for (const Line& line : lines) {
    for (const std::string_view field : line.fields) {
      if (field.size() > (field[0] == '-' ? 4 : 3))
        return source.ErrorAt(field,
                              "this dump shows numbers of several bytes, in the machine's order; "
                              "use hexdump -C or od -tx1");
      is_hex = is_hex && field.size() == 2 && field[0] != '-' &&
               (line.fields.size() == 1 || line.fields[1].data() <= line.fields[0].data() + 3);
      is_three = is_three && (field.size() == 3 || field == "??");
      shows_octal = shows_octal || field[0] == '0' || NumberOf(field, 10) > 255;
      shows_decimal = shows_decimal || field.find_first_of("-89") != std::string_view::npos;
    }
  }
  if (is_hex) return 16;
  if (!is_three || shows_decimal) return 10;
  if (shows_octal) return 8;
  return source.ErrorAt(lines[0].fields[0], "this dump may be in octal or in decimal; use od -tx1");
}

absl::Status ReadFields(const Source& source, std::vector<Line>& lines) {
  ASSIGN_OR_RETURN(const int radix, RadixOfFields(source, lines));
  for (Line& line : lines) {
    for (const std::string_view field : line.fields) {
      const bool is_negative = field[0] == '-';
      const std::optional<uint64_t> value = NumberOf(field.substr(is_negative ? 1 : 0), radix);
      if (field != "??" && value.value_or(256) > (is_negative ? 128 : 255))
        return source.ErrorAt(field, Excerpt(field) + " is not a byte; use hexdump -C or od -tx1");
      line.bytes.push_back(value ? Token::Byte(field, is_negative ? 256 - *value : *value)
                                 : Token::HexByte(field));
    }
  }
  return absl::OkStatus();
}

// With offsets in that radix.
absl::StatusOr<std::vector<Token>> Join(const Source& source, const std::vector<Line>& lines,
                                        int radix) {
  std::vector<Token> bytes;
  for (size_t i = 0; i < lines.size(); ++i) {
    const Line& line = lines[i];
    uint64_t size = line.bytes.size();
    if (i + 1 < lines.size()) {
      const std::optional<uint64_t> from = NumberOf(line.offset, radix);
      const std::optional<uint64_t> to = NumberOf(lines[i + 1].offset, radix);
      const uint64_t step = from && to > from ? *to - *from : 0;
      if (step == 0 || size == 0 || (line.is_repeated ? step % size != 0 : step != size))
        return source.ErrorAt(lines[i + 1].offset,
                              "this offset does not follow from the bytes before it; a line or a "
                              "byte is missing or extra");
      size = step;
    }
    if (line.is_repeated &&
        (i + 1 == lines.size() || size > kMaxRepeatedBytes || bytes.size() > kMaxRepeatedBytes))
      return source.ErrorAt(
          line.offset, "the * after this line needs a later offset, within 16 MiB; dump with -v");
    for (size_t j = 0; j < size; ++j) bytes.push_back(line.bytes[j % line.bytes.size()]);
  }
  return bytes;
}

absl::StatusOr<std::vector<Token>> Read(const Source& source, std::string_view text,
                                        bool has_colon) {
  std::vector<Line> lines;
  for (SkipBlanks(text); !text.empty(); SkipBlanks(text)) {
    const std::string_view next = TakeLine(text);
    if (next[0] == '*' && next.find_first_not_of("* \t") == std::string_view::npos &&
        !lines.empty()) {
      lines.back().is_repeated = true;
    } else if (std::optional<Line> line = SplitLine(next, has_colon)) {
      lines.push_back(*std::move(line));
    } else {
      return source.ErrorAt(next, "this line of the dump has no offset; start a comment with #");
    }
  }
  RETURN_IF_ERROR(has_colon ? ReadGroups(source, lines) : ReadFields(source, lines));
  // Only od has seven digits, apart from hexdump -b. Failing that, the first error is the
  // likeliest.
  const bool is_od = lines[0].offset.size() == 7 && !has_colon;
  const bool may_be_hexdump =
      is_od && lines[0].fields[0].size() == 3 && lines[0].fields[0][0] != '-';
  std::optional<absl::StatusOr<std::vector<Token>>> best;
  for (const int radix : is_od ? std::array{8, 10, 16} : std::array{16, 10, 8}) {
    if (is_od && radix == 16 && !may_be_hexdump) break;
    absl::StatusOr<std::vector<Token>> bytes = Join(source, lines, radix);
    if (!best || (!best->ok() && bytes.ok())) best = std::move(bytes);
  }
  return *std::move(best);
}

}  // namespace

FormTokens ReadDump(const Source& source, std::string_view text) {
  for (const bool has_colon : {true, false}) {
    if (IsDump(text, has_colon)) return Read(source, text, has_colon);
  }
  return std::nullopt;
}

}  // namespace listdec::cli
