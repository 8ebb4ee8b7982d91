// Regular expressions over bytes, through RE2, which takes linear time on any input.
#ifndef LISTDEC_CLIENT_CLI_TEXT_PATTERN_H_
#define LISTDEC_CLIENT_CLI_TEXT_PATTERN_H_

#include <initializer_list>
#include <memory>
#include <string_view>

namespace re2 {
class RE2;
}  // namespace re2

namespace listdec::cli {

class Pattern {
 public:
  explicit Pattern(const char* expression);

  // If `text` starts with a match, removes that, and sets each of `groups` to a view of it.
  bool Take(std::string_view& text, std::initializer_list<std::string_view*> groups = {}) const;
  bool Starts(std::string_view text) const { return Take(text); }
  bool Matches(std::string_view text, std::initializer_list<std::string_view*> groups = {}) const;

 private:
  bool Match(std::string_view& text, bool whole,
             std::initializer_list<std::string_view*> groups) const;

  std::shared_ptr<const re2::RE2> expression_;
};

// Removes the first line of `text` and its line end, and returns that line.
std::string_view TakeLine(std::string_view& text);

}  // namespace listdec::cli

#endif  // LISTDEC_CLIENT_CLI_TEXT_PATTERN_H_
