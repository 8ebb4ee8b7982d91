// The one place that recognises the form of a text, and turns its data into tokens.
#ifndef LISTDEC_CLIENT_CLI_TEXT_CONTENT_H_
#define LISTDEC_CLIENT_CLI_TEXT_CONTENT_H_

#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "client/cli/text/element.h"
#include "client/cli/text/tokens.h"
#include "common/source.h"

namespace listdec::cli {

struct Content {
  // The command writes JSON in decimal, whatever its flags.
  Base BaseFor(Base given) const { return is_json ? Base::kDecimal : given; }

  // A view of the source.
  std::string_view text;
  bool has_title = false;
  bool is_json = false;
  std::vector<Token> tokens = {};
};

// Lists have none of the forms of forms/forms.h, since their colons and quotes mean other things.
enum class Expect : uint8_t { kLists, kWord, kBase64 };

// Whether it is mostly words.
bool IsTitle(std::string_view line);

// `text` is a view of the source. Leaves out leading lines of mostly words, a declaration, and all
// of a JSON object but the member that holds the data.
absl::StatusOr<Content> FindContent(const Source& source, std::string_view text, Expect expect);

}  // namespace listdec::cli

#endif  // LISTDEC_CLIENT_CLI_TEXT_CONTENT_H_
