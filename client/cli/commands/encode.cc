// `listdec encode`.
#include <fstream>
#include <ostream>

#include "absl/strings/str_cat.h"
#include "client/cli/command.h"
#include "client/cli/frames.h"
#include "client/cli/input.h"
#include "client/cli/service.h"
#include "client/cli/text/format_word.h"
#include "client/cli/text/message_text.h"
#include "client/cli/text/parse_word.h"
#include "common/binary_file.h"
#include "common/json.h"
#include "common/status_macros.h"

namespace listdec::cli {
namespace {

constexpr Flag kMessageFlag = {"--message", "ELEMENTS", "the message itself, in place of FILE"};
constexpr Flag kTextFlag = {"--text", "TEXT",
                            "the message as text: one byte in each element, then zeros"};

constexpr Flag kRawOutputFlag = {"--raw-output", "", "write the codeword in binary"};
constexpr Flag kSideOutFlag = {"--write-side-information", "FILE",
                               "also write a random point and derivatives there, for decode"};
constexpr Flag kSeedFlag = {"--seed", "N", "picks that point (default: a fresh random one)"};

// In values. Proxies may refuse a message much longer than this.
constexpr size_t kLongWord = 1 << 18;

absl::Status WriteSideInformation(const std::string& path, const v1::SideInformation& side,
                                  const Alphabet& alphabet, Base base) {
  std::vector<uint64_t> values(side.point().begin(), side.point().end());
  values.insert(values.end(), side.values().begin(), side.values().end());
  std::ofstream file(path);
  if (file << FormatMessage(values, alphabet, base) << '\n' << std::flush) return absl::OkStatus();
  return FileError("write", path);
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
  ASSIGN_OR_RETURN(const Notation notation, ReadNotation(arguments));
  return ParseMessage(source, code.alphabet, notation, code.info.message_length());
}

absl::StatusOr<std::string> ReadPayload(const Arguments& arguments, const Environment& environment,
                                        const ChosenCode& code) {
  if (arguments.Has(kMessageFlag) || (arguments.Has(kTextFlag) && !arguments.operands().empty())) {
    return absl::InvalidArgumentError(
        "a payload comes from only one of --text, FILE and standard input");
  }
  if (std::optional<std::string> text = arguments.Value(kTextFlag)) return *std::move(text);
  ASSIGN_OR_RETURN(ByteInput input, ByteInput::Open(arguments, environment));
  const size_t capacity = code.info.payload_capacity();
  ASSIGN_OR_RETURN(std::string bytes, input.Read(capacity + 1));
  if (bytes.size() <= capacity) return bytes;
  return absl::InvalidArgumentError(
      absl::StrCat(input.name(), " is longer than this code's payload of ", capacity,
                   " bytes; add --raw to write several words"));
}

absl::StatusOr<std::vector<uint64_t>> CodewordOf(const ChosenCode& code, const Arguments& arguments,
                                                 const Environment& environment) {
  ASSIGN_OR_RETURN(const auto seed, arguments.Number<uint64_t>(kSeedFlag));
  ASSIGN_OR_RETURN(const std::optional<std::string> key, ReadPayloadKey(arguments));
  const std::optional<std::string> path = arguments.Value(kSideOutFlag);
  v1::EncodeRequest request;
  *request.mutable_code() = code.reference;
  if (key) {
    ASSIGN_OR_RETURN(*request.mutable_payload()->mutable_data(),
                     ReadPayload(arguments, environment, code));
    request.mutable_payload()->set_key(*key);
  } else {
    ASSIGN_OR_RETURN(const std::vector<uint64_t> message,
                     ReadMessage(arguments, environment, code));
    if (!path && code.info.length() * code.alphabet.values_per_symbol() > kLongWord) {
      return code.service.Call(&Client::EncodeInChunks, code.reference, message);
    }
    request.mutable_message()->Assign(message.begin(), message.end());
  }
  request.set_include_side_information(path.has_value());
  if (seed) request.set_side_information_seed(*seed);
  ASSIGN_OR_RETURN(const v1::EncodeResponse response, code.service.Call(&Client::Encode, request));
  if (path) {
    RETURN_IF_ERROR(
        WriteSideInformation(*path, response.side_information(), code.alphabet, BaseOf(arguments)));
  }
  return std::vector<uint64_t>(response.codeword().begin(), response.codeword().end());
}

absl::StatusOr<ExitStatus> Encode(const Arguments& arguments, const Environment& environment) {
  RETURN_IF_ERROR(CheckFrameFlags(arguments));
  RETURN_IF_ERROR(arguments.CheckAtMostOne({kRawFlag, kRawOutputFlag, kJsonFlag}));
  for (const Flag& bytes : {kTextFlag, kPayloadFlag, kKeyFileFlag})
    RETURN_IF_ERROR(arguments.CheckAtMostOne({kBase64Flag, bytes}));
  ASSIGN_OR_RETURN(const ChosenCode code, ChosenCode::Open(arguments, environment));
  if (arguments.Has(kRawFlag)) return EncodeFrames(code, arguments, environment);
  Word codeword;
  ASSIGN_OR_RETURN(codeword.values, CodewordOf(code, arguments, environment));
  if (arguments.Has(kRawOutputFlag)) {
    std::string bytes;
    code.alphabet.AppendRaw(codeword.values, bytes);
    ASSIGN_OR_RETURN(const Notation notation, ReadNotation(arguments));
    if (notation.packed) {
      Packing packing(code.alphabet, *notation.packed);
      bytes = packing.Pack(bytes);
      bytes += packing.Finish();
    }
    environment.out << bytes;
  } else if (arguments.Has(kJsonFlag)) {
    environment.out << Json::Object({{"codeword", WordJson(codeword, code.alphabet)}}).Line();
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
          "numbers separated by spaces, commas, semicolons or lines. With --payload it is any "
          "bytes,\n"
          "and with --raw the input and the output are streams of binary frames.",
      .examples =
          "listdec encode --code qr-26-9 --text 'Hi there!'\n"
          "echo 3 1 | listdec encode --code 'rs(n=8,k=2,field=11)'\n"
          "side=$(mktemp) code='folded(n=8,k=4,folding=4,field=257)'\n"
          "word=$(listdec encode --code $code --text Hi --write-side-information $side)\n"
          "listdec decode --code $code --word \"$word\" --side-information $side --text && rm "
          "$side",
      .flags = {kCodeFlag, kMessageFlag, kTextFlag, kSideOutFlag, kSeedFlag, kHexFlag, kDecimalFlag,
                kBase64Flag, kPackedFlag, kPayloadFlag, kKeyFileFlag, kRawOutputFlag, kRawFlag,
                kInterleaveFlag, kMarkerFlag, kShortenedTailFlag},
      .max_operands = 1,
      .run = Encode,
  };
}

}  // namespace listdec::cli
