// What programs write around a list: its name, its type and the call that makes it.
#ifndef LISTDEC_CLIENT_CLI_TEXT_DECLARATION_H_
#define LISTDEC_CLIENT_CLI_TEXT_DECLARATION_H_

#include <string_view>

namespace listdec::cli {

// Without a start such as `w :=` or `static const uint8_t frame[91] =`.
std::string_view WithoutAssignment(std::string_view text);

// Also without `array(...)`, `new byte[]`, `vec!` and their like, if nothing that follows could be
// data.
std::string_view WithoutDeclaration(std::string_view text);

}  // namespace listdec::cli

#endif  // LISTDEC_CLIENT_CLI_TEXT_DECLARATION_H_
