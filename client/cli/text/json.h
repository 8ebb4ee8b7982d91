// Builds JSON text. The values of arrays and objects are given as JSON text themselves.
#ifndef LISTDEC_CLIENT_CLI_TEXT_JSON_H_
#define LISTDEC_CLIENT_CLI_TEXT_JSON_H_

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace listdec::cli {

using JsonMembers = std::vector<std::pair<std::string, std::string>>;

// A string, or null if `text` is not UTF-8.
std::string JsonString(std::string_view text);

std::string JsonArray(std::span<const std::string> values);
std::string JsonArray(std::span<const uint32_t> numbers);
std::string JsonObject(const JsonMembers& members);

}  // namespace listdec::cli

#endif  // LISTDEC_CLIENT_CLI_TEXT_JSON_H_
