#include "client/cli/text/content.h"

#include <algorithm>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_split.h"
#include "client/cli/text/declaration.h"
#include "client/cli/text/forms/forms.h"
#include "client/cli/text/json_members.h"
#include "client/cli/text/pattern.h"
#include "common/status_macros.h"

namespace listdec::cli {
namespace {

constexpr size_t kNone = std::string_view::npos;

// Generous, so that a slip of the finger gives an error and not a title.
bool LooksLikeValue(absl::string_view word) {
  return IsErasureMark({word.data(), word.size()}) ||
         absl::ascii_isdigit(word[word[0] == '-' && word.size() > 1 ? 1 : 0]) ||
         std::ranges::all_of(
             word, [](char c) { return absl::ascii_isxdigit(c) || c == '?' || c == '.'; });
}

size_t CountWords(std::string_view array, bool (*counts)(absl::string_view)) {
  const std::vector<absl::string_view> words =
      absl::StrSplit(absl::string_view(array.data(), array.size()), absl::ByAnyChar("[], \t\n"),
                     absl::SkipEmpty());
  return std::ranges::count_if(words, counts);
}

// Narrows an object to the one member that holds data, if it has any.
absl::Status EnterObject(const Source& source, Content& content) {
  const auto [found, erasure_lists, fault] = FindMembers(content.text);
  if (found.empty()) return absl::OkStatus();
  if (fault) return source.ErrorAt(*fault, "the object is not JSON up to here");
  if (found.size() > 1)
    return source.ErrorAt(found[1], "the object holds a second array of data; leave only one");
  const size_t nulls = CountWords(found[0], [](absl::string_view word) { return word == "null"; });
  for (const std::string_view erasures : erasure_lists) {
    if (CountWords(erasures, [](absl::string_view /*word*/) { return true; }) <= nulls) continue;
    return source.ErrorAt(erasures,
                          "this list of erasures is not read; write null for each erased symbol");
  }
  content.text = found[0];
  content.is_json = true;
  return absl::OkStatus();
}

// Returns whether `content` starts with a title, which it then loses.
bool DropTitle(Content& content) {
  std::string_view rest = content.text;
  const std::string_view line = TakeLine(rest);
  SkipBlanks(rest);
  if (rest.empty() || !IsTitle(line)) return false;
  content.has_title = content.has_title || line.find_first_not_of(",; \t") != kNone;
  content.text = rest;
  return true;
}

}  // namespace

bool IsTitle(std::string_view line) {
  line = line.substr(0, std::min(line.find('#'), line.find("//")));
  if (line.find_first_of("[{") != kNone || line.find("Of(") != kNone) return false;
  size_t words = 0;
  size_t values = 0;
  bool starts_with_word = false;
  for (const absl::string_view word :
       absl::StrSplit(absl::string_view(line.data(), line.size()), absl::ByAnyChar(" \t,;:()\"'"),
                      absl::SkipEmpty())) {
    if (words + values == 0) starts_with_word = !LooksLikeValue(word);
    ++(LooksLikeValue(word) ? values : words);
  }
  // A row of separators is a spreadsheet's blank line.
  return words + values == 0 ? line.find('(') == kNone : words + starts_with_word > values;
}

absl::StatusOr<Content> FindContent(const Source& source, std::string_view text, Expect expect) {
  Content content = {text};
  if (expect == Expect::kBase64) {
    ASSIGN_OR_RETURN(content.tokens, ReadBase64(source, text));
    return content;
  }
  SkipBlanks(content.text);
  do {
    for (size_t i = 0; i < kForms.size() && expect == Expect::kWord; ++i) {
      FormTokens tokens = kForms[i](source, content.text);
      if (!tokens) continue;
      ASSIGN_OR_RETURN(content.tokens, *std::move(tokens));
      return content;
    }
  } while (DropTitle(content));
  if (content.text.starts_with('{')) RETURN_IF_ERROR(EnterObject(source, content));
  content.text = WithoutDeclaration(content.text);
  ASSIGN_OR_RETURN(content.tokens, Tokenize(source, content.text));
  return content;
}

}  // namespace listdec::cli
