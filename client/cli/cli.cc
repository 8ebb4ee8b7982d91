#include "client/cli/cli.h"

#include <algorithm>
#include <array>
#include <ostream>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "client/cli/command.h"
#include "client/cli/connection_flags.h"
#include "client/cli/text/table.h"
#include "common/printable.h"
#include "common/status_macros.h"

namespace listdec::cli {
namespace {

constexpr std::array kCommonFlags = {kJsonFlag,    kHelpFlag,          kServerFlag,   kTimeoutFlag,
                                     kRetriesFlag, kTlsFlag,           kTlsCaFlag,    kTlsCertFlag,
                                     kTlsKeyFlag,  kTlsServerNameFlag, kTokenFileFlag};

std::string ProgramHelp() {
  Table commands;
  for (const Command& command : AllCommands()) commands.push_back({command.name, command.summary});
  return absl::StrCat(R"(Usage: listdec COMMAND [FLAG...] [FILE]
       listdec --version

Finds every codeword near a damaged word.

Commands:
)",
                      FormatTable(commands, "  "), R"(
Example:
  listdec encode --code qr-26-9 --text 'Hi there!' |
    listdec corrupt --code qr-26-9 --errors 11 --seed 1 |
    listdec decode --code qr-26-9 --max-errors 11 --text

Commands call the server that --server or LISTDEC_SERVER names; with neither, all but health
work in this process. Each flag about the connection has such a variable, as in LISTDEC_TLS_CA.
Exit status: 0 for success; 1 for bad news, such as no codeword or lost data; 2 for an error.
'listdec COMMAND --help' describes a command.
)");
}

std::string CommandHelp(const Command& command) {
  Table flags;
  for (const Flag& flag : FlagsOf(command)) {
    flags.push_back({absl::StrCat(flag.name, " ", flag.value_name), flag.help});
  }
  std::string help =
      absl::StrCat("Usage: listdec ", command.name, " ", command.synopsis, "\n\n",
                   command.description, "\n\nFlags:\n", FormatTable(flags, "  "), "\nExamples:\n");
  for (const absl::string_view line : absl::StrSplit(command.examples, '\n')) {
    absl::StrAppend(&help, "  ", line, "\n");
  }
  return help;
}

// The common flags may come before the command's name.
size_t CountLeadingFlags(std::span<const std::string> words) {
  size_t count = 0;
  while (count < words.size()) {
    const std::string& word = words[count];
    const Flag* flag = FindFlag(kCommonFlags, word.substr(0, word.find('=')));
    if (flag == nullptr) break;
    count += flag->takes_value() && word == flag->name ? 2 : 1;
  }
  return count;
}

absl::Status NoSuchCommand(const std::string& reason) {
  const auto append_name = [](std::string* text, const Command& command) { *text += command.name; };
  return absl::InvalidArgumentError(absl::StrCat(reason, "; start with one of ",
                                                 absl::StrJoin(AllCommands(), ", ", append_name),
                                                 ", or see 'listdec --help'"));
}

absl::StatusOr<ExitStatus> RunCommand(const Command& command, std::span<const std::string> words,
                                      const Environment& environment) {
  ASSIGN_OR_RETURN(const Arguments arguments, Arguments::Parse(words, FlagsOf(command)));
  if (arguments.Has(kHelpFlag)) {
    environment.out << CommandHelp(command);
    return ExitStatus::kSuccess;
  }
  if (arguments.operands().size() > command.max_operands) {
    return absl::InvalidArgumentError(
        absl::StrCat("unexpected argument ", Excerpt(arguments.operands()[command.max_operands]),
                     "; usage: listdec ", command.name, " ", command.synopsis));
  }
  return command.run(arguments, environment);
}

absl::StatusOr<ExitStatus> Dispatch(std::vector<std::string> words,
                                    const Environment& environment) {
  if (!words.empty() && (words[0] == "help" || words[0] == "-h")) words[0] = kHelpFlag.name;
  if (words.size() == 1 && (words[0] == kHelpFlag.name || words[0] == "--version")) {
    environment.out << (words[0] == kHelpFlag.name ? ProgramHelp()
                                                   : "listdec " LISTDEC_VERSION "\n");
    return ExitStatus::kSuccess;
  }
  const size_t index = CountLeadingFlags(words);
  if (index >= words.size()) return NoSuchCommand("the command is missing");
  for (const Command& command : AllCommands()) {
    if (words[index] != command.name) continue;
    words.erase(words.begin() + static_cast<std::ptrdiff_t>(index));
    return RunCommand(command, words, environment);
  }
  return NoSuchCommand(Excerpt(words[index]) + " is not a command");
}

}  // namespace

std::vector<Command> AllCommands() {
  return {CodesCommand(),    DescribeCommand(), EncodeCommand(), CorruptCommand(),
          DecodeCommand(),   RecoverCommand(),  SoftCommand(),   IdentifyCommand(),
          CombineCommand(),  ReceiveCommand(),  ScanCommand(),   LocalCommand(),
          ProtectCommand(),  RestoreCommand(),  ShardsCommand(), DesignCommand(),
          SimulateCommand(), HealthCommand(),   LoadCommand(),   CompletionCommand()};
}

std::vector<Flag> FlagsOf(const Command& command) {
  std::vector<Flag> flags = command.flags;
  flags.insert(flags.end(), kCommonFlags.begin(), kCommonFlags.end());
  return flags;
}

ExitStatus Run(std::span<const std::string> words, const Environment& environment) {
  absl::StatusOr<ExitStatus> result = Dispatch({words.begin(), words.end()}, environment);
  if (result.ok() && !environment.out.flush()) {
    result = absl::DataLossError("cannot write to standard output");
  }
  if (result.ok()) return *result;
  std::string reason(result.status().message());
  if (reason.empty()) reason = absl::StatusCodeToString(result.status().code());
  environment.err << "listdec: " + Printable(reason) + "\n";
  return ExitStatus::kError;
}

}  // namespace listdec::cli
