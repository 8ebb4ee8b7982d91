// Finds the data in a text: without a title, or what a program printed around it.
#ifndef LISTDEC_CLIENT_CLI_TEXT_CONTENT_H_
#define LISTDEC_CLIENT_CLI_TEXT_CONTENT_H_

#include <string_view>

#include "client/cli/text/source.h"

namespace listdec::cli {

struct Content {
  // A view of the source.
  std::string_view text;
  bool has_title = false;
};

// Leaves out leading lines of mostly words, an assignment such as `w :=`, a call around a list such
// as `array([...], dtype=uint8)`, and all of a JSON object but the member that holds the data.
Content FindContent(const Source& source);

}  // namespace listdec::cli

#endif  // LISTDEC_CLIENT_CLI_TEXT_CONTENT_H_
