// Input text with its name, so that errors can point into it.
#ifndef LISTDEC_COMMON_SOURCE_H_
#define LISTDEC_COMMON_SOURCE_H_

#include <string>
#include <string_view>

#include "absl/status/status.h"

namespace listdec {

struct Source {
  // "NAME: reason", for a fault of the text as a whole.
  absl::Status Error(const std::string& reason) const;
  // "NAME:LINE:COLUMN: reason". `place` must be a view of `text`. Columns count characters from 1.
  absl::Status ErrorAt(std::string_view place, const std::string& reason) const;

  // A path, a flag or "<stdin>".
  std::string name;
  // As DecodeText returns it.
  std::string text;
};

// Removes spaces, and comments after # or // or within /* */, from the front of `text`. Returns
// whether it passed a line end.
bool SkipBlanks(std::string_view& text);

// The size in bytes of the space that starts `text`, or 0. Knows Unicode's no-break spaces.
size_t LeadingSpaceSize(std::string_view text);

}  // namespace listdec

#endif  // LISTDEC_COMMON_SOURCE_H_
