// Lines up rows of ASCII text in columns.
#ifndef LISTDEC_CLIENT_CLI_TEXT_TABLE_H_
#define LISTDEC_CLIENT_CLI_TEXT_TABLE_H_

#include <string>
#include <vector>

namespace listdec::cli {

using Table = std::vector<std::vector<std::string>>;

// Each row becomes a line that starts with `indent`.
std::string FormatTable(const Table& table, const std::string& indent = "");

}  // namespace listdec::cli

#endif  // LISTDEC_CLIENT_CLI_TEXT_TABLE_H_
