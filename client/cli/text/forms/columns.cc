// A row that MATLAB or Octave has broken into blocks, each under the numbers of its columns.
#include "absl/strings/str_cat.h"
#include "client/cli/text/forms/forms.h"
#include "client/cli/text/pattern.h"
#include "common/status_macros.h"

namespace listdec::cli {
namespace {

const Pattern& Heading() {
  static const Pattern heading(R"(Columns? (\d+)(?: (?:through|and) (\d+))?:?[ \t]*\n)");
  return heading;
}

absl::StatusOr<std::vector<Token>> Read(const Source& source, std::string_view text) {
  std::vector<Token> row;
  for (std::string_view first, last; Heading().Take(text, {&first, &last}); SkipBlanks(text)) {
    SkipBlanks(text);
    const bool starts_right = first == std::to_string(row.size() + 1);
    ASSIGN_OR_RETURN(const std::vector<Token> block, Tokenize(source, TakeLine(text)));
    row.insert(row.end(), block.begin(), block.end());
    if (!starts_right || (last.empty() ? first : last) != std::to_string(row.size()))
      return source.ErrorAt(
          first, absl::StrCat("these columns do not match the numbers, of which there are ",
                              row.size(), " up to here"));
  }
  if (text.empty() || text.starts_with(">>")) return row;
  return source.ErrorAt(text, "a block of columns has a second row; print the word as one row");
}

}  // namespace

FormTokens ReadColumns(const Source& source, std::string_view text) {
  return Heading().Starts(text) ? FormTokens(Read(source, text)) : std::nullopt;
}

}  // namespace listdec::cli
