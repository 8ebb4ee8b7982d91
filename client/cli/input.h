// Finds a command's input: in a flag, in a file or on standard input.
#ifndef LISTDEC_CLIENT_CLI_INPUT_H_
#define LISTDEC_CLIENT_CLI_INPUT_H_

#include "absl/status/statusor.h"
#include "client/cli/alphabet.h"
#include "client/cli/cli.h"
#include "client/cli/flags.h"
#include "client/cli/text/source.h"

namespace listdec::cli {

// The value of `inline_flag`, or else the file that the operand names, or else standard input.
absl::StatusOr<Source> ReadInput(const Arguments& arguments, const Flag& inline_flag,
                                 const Environment& environment);

absl::StatusOr<Source> ReadFile(const std::string& path);

// As --hex chooses.
Base BaseOf(const Arguments& arguments);

}  // namespace listdec::cli

#endif  // LISTDEC_CLIENT_CLI_INPUT_H_
