#include "common/source.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"

namespace listdec {

absl::Status Source::Error(const std::string& reason) const {
  return absl::InvalidArgumentError(absl::StrCat(name, ": ", reason));
}

absl::Status Source::ErrorAt(std::string_view place, const std::string& reason) const {
  size_t line = 1;
  size_t column = 1;
  for (const char byte : std::string_view(text.data(), place.data())) {
    if (byte == '\n') {
      ++line;
      column = 1;
    } else if ((byte & 0xC0) != 0x80) {
      ++column;
    }
  }
  return absl::InvalidArgumentError(absl::StrCat(name, ":", line, ":", column, ": ", reason));
}

bool SkipBlanks(std::string_view& text) {
  bool passed_line_end = false;
  while (!text.empty()) {
    passed_line_end |= text[0] == '\n';
    size_t size = LeadingSpaceSize(text);
    if (text[0] == '#' || text.starts_with("//")) size = std::min(text.find('\n'), text.size());
    // One that is never closed stays, and so is an error.
    if (const size_t end = text.starts_with("/*") ? text.find("*/", 2) : std::string_view::npos;
        end != std::string_view::npos)
      size = end + 2;
    if (size == 0) break;
    text.remove_prefix(size);
  }
  return passed_line_end;
}

size_t LeadingSpaceSize(std::string_view text) {
  if (text.empty()) return 0;
  if (absl::ascii_isspace(text[0])) return 1;
  // Text copied from a web page holds the first two; files joined with cat hold byte-order marks.
  for (const std::string_view space : {"\u00A0", "\u202F", "\uFEFF"}) {
    if (text.starts_with(space)) return space.size();
  }
  return 0;
}

}  // namespace listdec
