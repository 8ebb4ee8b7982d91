#include "client/cli/text/json_members.h"

#include <algorithm>
#include <array>
#include <streambuf>

#include "common/json.h"
#include "common/source.h"

namespace listdec::cli {
namespace {

constexpr std::array kDataNames = {"codeword", "word", "received", "message", "lists", "weights"};

// Hands the parser one character at a time, so that its place is known. On the way it mends what
// people and Python add to JSON: comments, a comma after the last member, and values such as None.
class Feed final : public std::streambuf {
 public:
  explicit Feed(std::string_view text) : rest_(text) {}

  std::string_view& rest() { return rest_; }

 private:
  int_type uflow() override {
    if (!in_string_) SkipBlanks(rest_);
    if (rest_.empty()) return traits_type::eof();
    char next = rest_[0];
    rest_.remove_prefix(1);
    if (in_string_) {
      in_string_ = escaped_ || next != '"';
      escaped_ = !escaped_ && next == '\\';
    } else if (next == '"') {
      in_string_ = true;
    } else if (next == ',') {
      SkipBlanks(rest_);
      if (rest_.starts_with('}') || rest_.starts_with(']')) next = ' ';
    } else if (kMarks.find(next) == std::string_view::npos) {
      rest_.remove_prefix(std::min(rest_.find_first_of(kMarks), rest_.size()));
      next = '0';
    }
    return traits_type::to_int_type(next);
  }

  static constexpr std::string_view kMarks = "{}[]:,\"#\n";

  std::string_view rest_;
  bool in_string_ = false;
  bool escaped_ = false;
};

}  // namespace

std::string_view Bracketed(std::string_view text) {
  const char opener = text[0];
  const char closer = opener == '(' ? ')' : opener == '[' ? ']' : '}';
  int depth = 0;
  for (std::string_view rest = text; !rest.empty(); SkipBlanks(rest)) {
    depth += (rest[0] == opener) - (rest[0] == closer);
    rest.remove_prefix(1);
    if (depth == 0) return text.substr(0, text.size() - rest.size());
  }
  return text;
}

JsonMembers FindMembers(std::string_view text) {
  JsonMembers members;
  Feed feed(text);
  std::string_view& rest = feed.rest();
  const auto on_array = [&](const std::string& name) {
    const bool is_data = std::ranges::count(kDataNames, name) > 0;
    if (!is_data && name != "erasures") return;
    const std::string_view array = Bracketed({rest.data() - 1, rest.size() + 1});
    (is_data ? members.data : members.erasures).push_back(array);
    // The parser sees an empty array.
    rest.remove_prefix(std::max<size_t>(array.size(), 2) - 2);
  };
  while (!members.fault && rest.starts_with('{')) {
    if (!ScanJson(feed, on_array)) members.fault = rest;
    rest.remove_prefix(std::min(rest.find('{'), rest.size()));
  }
  return members;
}

}  // namespace listdec::cli
