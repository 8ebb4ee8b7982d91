// `listdec encode`.
#include <ostream>

#include <cerrno>
#include <cstring>
#include <fstream>

#include "absl/strings/str_cat.h"
#include "client/cli/command.h"
#include "client/cli/input.h"
#include "client/cli/service.h"
#include "client/cli/text/format_word.h"
#include "client/cli/text/json.h"
#include "client/cli/text/message_text.h"
#include "client/cli/text/parse_word.h"
#include "client/cli/text/printable.h"
#include "core/status_macros.h"

namespace listdec::cli {
namespace {

constexpr Flag kMessageFlag = {"--message", "ELEMENTS", "the message itself, in place of FILE"};
constexpr Flag kTextFlag = {"--text", "TEXT",
                            "the message as text: one byte in each element, then zeros"};

constexpr Flag kSideOutFlag = {"--write-side-information", "FILE",
                               "also write a random point and derivatives there, for decode"};
constexpr Flag kSeedFlag = {"--seed", "N", "picks that point (default: a fresh random one)"};

absl::Status WriteSideInformation(const std::string& path, const v1::SideInformation& side,
                                  const Alphabet& alphabet, Base base) {
  std::vector<uint64_t> values(side.point().begin(), side.point().end());
  values.insert(values.end(), side.values().begin(), side.values().end());
  std::ofstream file(path);
  if (file << FormatMessage(values, alphabet, base) << '\n' << std::flush) return absl::OkStatus();
  return absl::InvalidArgumentError(
      absl::StrCat("cannot write ", Quoted(path), ": ", std::strerror(errno)));
}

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
  request.set_include_side_information(arguments.Has(kSideOutFlag));
  ASSIGN_OR_RETURN(const auto seed, arguments.Number<uint64_t>(kSeedFlag));
  if (seed) request.set_side_information_seed(*seed);
  ASSIGN_OR_RETURN(const v1::EncodeResponse response, code.service.Call(&Client::Encode, request));
  if (const std::optional<std::string> path = arguments.Value(kSideOutFlag)) {
    RETURN_IF_ERROR(
        WriteSideInformation(*path, response.side_information(), code.alphabet, BaseOf(arguments)));
  }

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
          "echo 3 1 | listdec encode --code 'rs(n=8,k=2,field=11)'\n"
          "side=$(mktemp) code='folded(n=8,k=4,folding=4,field=257)'\n"
          "word=$(listdec encode --code $code --text Hi --write-side-information $side)\n"
          "listdec decode --code $code --word \"$word\" --side-information $side --text && rm "
          "$side",
      .flags = {kCodeFlag, kMessageFlag, kTextFlag, kSideOutFlag, kSeedFlag, kHexFlag},
      .max_operands = 1,
      .run = Encode,
  };
}

}  // namespace listdec::cli
