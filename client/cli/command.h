// A subcommand. To add one, define it under commands/, declare it here and list it in cli.cc.
#ifndef LISTDEC_CLIENT_CLI_COMMAND_H_
#define LISTDEC_CLIENT_CLI_COMMAND_H_

#include <vector>

#include "absl/status/statusor.h"
#include "client/cli/cli.h"
#include "common/flags.h"

namespace listdec::cli {

struct Command {
  const char* name;
  // One line, for the list of commands.
  const char* summary;
  // What follows the name in the usage line.
  const char* synopsis;
  const char* description;
  // Shell commands, one on each line. A test runs them.
  const char* examples;
  // Apart from those that every command takes.
  std::vector<Flag> flags;
  size_t max_operands = 0;
  // An error is printed, and exits with ExitStatus::kError.
  absl::StatusOr<ExitStatus> (*run)(const Arguments&, const Environment&);
};

Command CodesCommand();
Command DescribeCommand();
Command EncodeCommand();
Command CorruptCommand();
Command DecodeCommand();
Command RecoverCommand();
Command SoftCommand();
Command IdentifyCommand();
Command CombineCommand();
Command ReceiveCommand();
Command ScanCommand();
Command LocalCommand();
Command ProtectCommand();
Command RestoreCommand();
Command ShardsCommand();
Command DesignCommand();
Command SimulateCommand();
Command HealthCommand();
Command LoadCommand();
Command CompletionCommand();

// In the order of the help.
std::vector<Command> AllCommands();

// Its own, then those that every command takes.
std::vector<Flag> FlagsOf(const Command& command);

// Every command takes these, and those in connection_flags.h.
inline constexpr Flag kJsonFlag = {"--json", "", "print one JSON object"};
inline constexpr Flag kHelpFlag = {"--help", "", "print this help", "-h"};

inline constexpr Flag kCodeFlag = {
    "--code", "CODE", "a name, a description such as 'rs(n=255,k=127,field=2^8)', or a file"};
inline constexpr Flag kHexFlag = {"--hex", "", "read and print elements in hexadecimal"};
inline constexpr Flag kDecimalFlag = {"--decimal", "",
                                      "read numbers with leading zeros as decimal"};
inline constexpr Flag kBase64Flag = {"--base64", "", "the input is bytes in base 64"};
inline constexpr Flag kPackedFlag = {
    "--packed", "msb|lsb", "the bytes hold elements bit to bit, from their highest or lowest bit"};
inline constexpr Flag kOutputFlag = {"--output", "OUT", "or -o OUT: the file to write", "-o"};
inline constexpr Flag kPayloadFlag = {"--payload", "",
                                      "a message is bytes, with a length and a checksum"};
inline constexpr Flag kKeyFileFlag = {"--key-file", "FILE",
                                      "as --payload, with a MAC under the bytes of this file"};
inline constexpr Flag kMaxErrorsFlag = {
    "--max-errors", "N", "the radius, not counting erasures (default: what is quick)"};
inline constexpr Flag kNearestFlag = {"--nearest", "",
                                      "stop at the first radius that holds a codeword"};
inline constexpr Flag kAlgorithmFlag = {
    "--algorithm", "NAME", "such as berlekamp-welch or guruswami-sudan (default: auto)"};
inline constexpr Flag kRawFlag = {"--raw", "", "read and write binary frames, in place of text"};
inline constexpr Flag kWordFlag = {"--word", "SYMBOLS", "the word itself, in place of FILE"};

}  // namespace listdec::cli

#endif  // LISTDEC_CLIENT_CLI_COMMAND_H_
