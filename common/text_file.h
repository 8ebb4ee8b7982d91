// Reads text however an editor saved it.
#ifndef LISTDEC_COMMON_TEXT_FILE_H_
#define LISTDEC_COMMON_TEXT_FILE_H_

#include <string>
#include <string_view>

#include "absl/status/statusor.h"

namespace listdec {

// Returns `bytes` as UTF-8 with no byte-order mark and with '\n' for every line ending. Takes
// UTF-8, and UTF-16 of either byte order that starts with a mark. Broken UTF-16 and NUL characters
// are INVALID_ARGUMENT, with a message that starts "SOURCE:LINE: ".
absl::StatusOr<std::string> DecodeText(std::string_view bytes, const std::string& source);

// DecodeText of a file or a pipe. Every error message starts with `path`.
absl::StatusOr<std::string> ReadTextFile(const std::string& path);

}  // namespace listdec

#endif  // LISTDEC_COMMON_TEXT_FILE_H_
