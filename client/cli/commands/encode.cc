// `listdec encode`.
#include <ostream>

#include "client/cli/command.h"
#include "client/cli/input.h"
#include "client/cli/service.h"
#include "client/cli/text/format_word.h"
#include "client/cli/text/json.h"
#include "client/cli/text/message_text.h"
#include "client/cli/text/parse_word.h"
#include "core/status_macros.h"

namespace listdec::cli {
namespace {

constexpr Flag kMessageFlag = {"--message", "ELEMENTS", "the message itself, in place of FILE"};
constexpr Flag kTextFlag = {"--text", "TEXT",
                            "the message as text: one byte in each element, then zeros"};

absl::StatusOr<std::vector<uint64_t>> ReadMessage(const Arguments& arguments,
                                                  const Environment& environment,
                                                  const ChosenCode& code) {
  if (const std::optional<std::string> text = arguments.Value(kTextFlag)) {
    if (arguments.Has(kMessageFlag) || !arguments.operands().empty()) {
      return absl::InvalidArgumentError(
          "give only one of --text, --message and FILE, and put quotes around a text with spaces");
    }
    return TextToMessage(*text, code.alphabet, code.info.message_length());
  }
  ASSIGN_OR_RETURN(const Source source, ReadInput(arguments, kMessageFlag, environment));
  return ParseMessage(source, code.alphabet, BaseOf(arguments), code.info.message_length());
}

absl::StatusOr<ExitStatus> Encode(const Arguments& arguments, const Environment& environment) {
  ASSIGN_OR_RETURN(const ChosenCode code, ChosenCode::Open(arguments, environment));
  ASSIGN_OR_RETURN(const std::vector<uint64_t> message, ReadMessage(arguments, environment, code));
  v1::EncodeRequest request;
  *request.mutable_code() = code.reference;
  request.mutable_message()->Assign(message.begin(), message.end());
  ASSIGN_OR_RETURN(const v1::EncodeResponse response, code.service.Call(&Client::Encode, request));

  const Word codeword = {.values = {response.codeword().begin(), response.codeword().end()}};
  if (arguments.Has(kJsonFlag)) {
    environment.out << JsonObject({{"codeword", WordJson(codeword, code.alphabet)}}) << '\n';
  } else {
    environment.out << FormatWord(codeword, code.alphabet, BaseOf(arguments)) << '\n';
  }
  return ExitStatus::kSuccess;
}

}  // namespace

Command EncodeCommand() {
  return {
      .name = "encode",
      .summary = "turn a message into a codeword",
      .synopsis = "--code CODE [FLAG...] [FILE | --message ELEMENTS | --text TEXT]",
      .description =
          "Prints the codeword of a message. The message is read from FILE or standard input, as\n"
          "numbers separated by spaces, commas, semicolons or lines.",
      .examples =
          "listdec encode --code qr-26-9 --text 'Hi there!'\n"
          "echo 3 1 | listdec encode --code 'rs(n=8,k=2,field=11)'",
      .flags = {kCodeFlag, kMessageFlag, kTextFlag, kHexFlag},
      .max_operands = 1,
      .run = Encode,
  };
}

}  // namespace listdec::cli
