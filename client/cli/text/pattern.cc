#include "client/cli/text/pattern.h"

#include <algorithm>
#include <vector>

#include "re2/re2.h"

namespace listdec::cli {

Pattern::Pattern(const char* expression)
    : expression_(std::make_shared<RE2>(expression, RE2::Latin1)) {}

bool Pattern::Take(std::string_view& text, std::initializer_list<std::string_view*> groups) const {
  return Match(text, false, groups);
}

bool Pattern::Matches(std::string_view text,
                      std::initializer_list<std::string_view*> groups) const {
  return Match(text, true, groups);
}

bool Pattern::Match(std::string_view& text, bool whole,
                    std::initializer_list<std::string_view*> groups) const {
  std::vector<re2::StringPiece> parts(1 + groups.size());
  if (!expression_->Match({text.data(), text.size()}, 0, text.size(),
                          whole ? RE2::ANCHOR_BOTH : RE2::ANCHOR_START, parts.data(),
                          static_cast<int>(parts.size())))
    return false;
  for (size_t i = 1; std::string_view* const group : groups) {
    // One that took no part still lies in the text, so that an error can point there.
    *group = parts[i].data() == nullptr ? text.substr(0, 0)
                                        : std::string_view(parts[i].data(), parts[i].size());
    ++i;
  }
  text.remove_prefix(parts[0].size());
  return true;
}

std::string_view TakeLine(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  return line;
}

}  // namespace listdec::cli
