// The forms of a word that are more than a list of numbers. Each has one function, in a file of its
// own, and one line in kForms.
#ifndef LISTDEC_CLIENT_CLI_TEXT_FORMS_FORMS_H_
#define LISTDEC_CLIENT_CLI_TEXT_FORMS_FORMS_H_

#include <array>
#include <optional>
#include <vector>

#include "client/cli/text/tokens.h"

namespace listdec::cli {

// Empty unless `text`, a view of the source, is in that form.
using FormTokens = std::optional<absl::StatusOr<std::vector<Token>>>;

// The output of xxd, hexdump and od.
FormTokens ReadDump(const Source& source, std::string_view text);
// b'..' and bytearray(b'..'), as Python has them.
FormTokens ReadByteString(const Source& source, std::string_view text);
// aa:bb:cc, and Node's <Buffer aa bb cc>.
FormTokens ReadHexPairs(const Source& source, std::string_view text);
// "Columns 1 through 8", as MATLAB and Octave break a long row.
FormTokens ReadColumns(const Source& source, std::string_view text);

inline constexpr std::array kForms = {ReadDump, ReadByteString, ReadHexPairs, ReadColumns};

// Digits are base 64 too, so only a flag chooses this.
absl::StatusOr<std::vector<Token>> ReadBase64(const Source& source, std::string_view text);

}  // namespace listdec::cli

#endif  // LISTDEC_CLIENT_CLI_TEXT_FORMS_FORMS_H_
