// `listdec completion`.
#include <ostream>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "client/cli/command.h"
#include "client/cli/results.h"

namespace listdec::cli {
namespace {

// Only the built-in codes, so that a key press never waits for a server.
constexpr const char* kListCodes =
    "env LISTDEC_SERVER= listdec codes 2>/dev/null | tail -n +2 | cut -d' ' -f1";

std::string ForBash() {
  std::string names;
  std::string cases;
  for (const Command& command : AllCommands()) {
    absl::StrAppend(&names, command.name, " ");
    absl::StrAppend(&cases, "    ", command.name, ") flags='");
    for (const Flag& flag : FlagsOf(command)) absl::StrAppend(&cases, flag.name, " ");
    cases += "' ;;\n";
  }
  return absl::StrCat(R"(_listdec() {
  local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD-1]} flags= choices=
  [[ $word != = ]] || word=
  [[ $before != = ]] || before=${COMP_WORDS[COMP_CWORD-2]}
  case ${COMP_WORDS[1]} in
)",
                      cases, R"(  esac
  if ((COMP_CWORD == 1)); then
    choices=')",
                      names, R"('
  elif [[ $before == --code ]]; then
    choices=$()",
                      kListCodes, R"sh()
  elif [[ $before == --algorithm ]]; then
    choices=')sh",
                      absl::StrJoin(AlgorithmNames(), " "), R"sh('
  elif [[ $word == -* ]]; then
    choices=$flags
  fi
  COMPREPLY=($(compgen -W "$choices" -- "$word"))
}
complete -o default -F _listdec listdec
)sh");
}

std::string ForFish() {
  const auto quoted = [](const char* text) {
    return absl::StrCat("'", absl::StrReplaceAll(text, {{"'", "\\'"}}), "'");
  };
  std::string script;
  for (const Command& command : AllCommands()) {
    absl::StrAppend(&script, "complete -c listdec -n __fish_use_subcommand -f -a ", command.name,
                    " -d ", quoted(command.summary), "\n");
    for (const Flag& flag : FlagsOf(command)) {
      absl::StrAppend(&script, "complete -c listdec -n '__fish_seen_subcommand_from ", command.name,
                      "' -l ", flag.name + 2, flag.takes_value() ? " -r" : "", " -d ",
                      quoted(flag.help), "\n");
    }
  }
  return absl::StrCat(script, "complete -c listdec -l code -r -a \"(", kListCodes, ")\"\n",
                      "complete -c listdec -l algorithm -x -a '",
                      absl::StrJoin(AlgorithmNames(), " "), "'\n");
}

absl::StatusOr<ExitStatus> Completion(const Arguments& arguments, const Environment& environment) {
  const std::string shell = arguments.operands().empty() ? "" : arguments.operands()[0];
  if (shell != "bash" && shell != "zsh" && shell != "fish") {
    return absl::InvalidArgumentError("name the shell: bash, zsh or fish");
  }
  if (shell == "zsh")
    environment.out << "autoload -U compinit bashcompinit; compinit; bashcompinit\n";
  environment.out << (shell == "fish" ? ForFish() : ForBash());
  return ExitStatus::kSuccess;
}

}  // namespace

Command CompletionCommand() {
  return {
      .name = "completion",
      .summary = "print a script that completes commands, flags and code names",
      .synopsis = "bash | zsh | fish",
      .description =
          "In bash or zsh, put 'source <(listdec completion SHELL)' in the start-up file. In "
          "fish,\n"
          "put 'listdec completion fish | source'.",
      .examples = "listdec completion bash | tail -n 1",
      .flags = {},
      .max_operands = 1,
      .run = Completion,
  };
}

}  // namespace listdec::cli
