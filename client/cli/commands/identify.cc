// `listdec identify`.
#include <ostream>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "client/cli/command.h"
#include "client/cli/input.h"
#include "client/cli/progress.h"
#include "client/cli/service.h"
#include "client/cli/text/parse_samples.h"
#include "client/cli/text/table.h"
#include "common/json.h"
#include "common/printable.h"
#include "common/status_macros.h"
#include "listdec/identify.h"

namespace listdec::cli {
namespace {

constexpr Flag kFieldFlag = {"--field", "F", "the field, if it is known, such as 2^10 or 929"};
constexpr Flag kLengthFlag = {"--length", "N", "cut the input into words of this many symbols"};
constexpr Flag kBinaryFlag = {"--raw", "", "with --length: the input is binary"};

// Bytes and runs of digits are cut into elements by the field's size. Without one, they are bytes
// if they can be.
absl::StatusOr<std::vector<Word>> ReadWords(const Arguments& arguments,
                                            const Environment& environment) {
  ASSIGN_OR_RETURN(const Notation notation, ReadNotation(arguments));
  ASSIGN_OR_RETURN(const Alphabet alphabet,
                   Alphabet::Of({arguments.Value(kFieldFlag).value_or("256")}));
  std::optional<size_t> length;
  if (const std::optional<std::string> text = arguments.Value(kLengthFlag)) {
    ASSIGN_OR_RETURN(length, ParseNumber(kLengthFlag.name, *text, 3, IdentifyOptions::kMaxLength));
  }
  if (arguments.Has(kBinaryFlag)) {
    if (!length) return absl::InvalidArgumentError("--raw needs --length");
    ASSIGN_OR_RETURN(ByteInput input, ByteInput::Open(arguments, environment));
    ASSIGN_OR_RETURN(const std::string bytes, input.Read(IdentifyOptions::kMaxWords * *length *
                                                         alphabet.bytes_per_element()));
    return CutIntoWords({alphabet.ReadRawWord(bytes, bytes.size() / alphabet.bytes_per_element())},
                        *length, input.name());
  }
  ASSIGN_OR_RETURN(const Source source, ReadInput(arguments, kWordFlag, environment));
  absl::StatusOr<std::vector<Word>> words = ParseSamples(source, alphabet, notation, length);
  if (words.ok() || arguments.Has(kFieldFlag)) return words;
  // In hexadecimal three digits are then one element, and not part of a run.
  return ParseSamples(source, *Alphabet::Make(absl::StrCat(IdentifyOptions::kMaxFieldSize), 1, 1),
                      notation, length);
}

std::string Describe(const v1::IdentifyResponse& response) {
  if (response.codes().empty())
    return "no cyclic Reed-Solomon or BCH code fits; more words, or one without errors, may help\n";
  const v1::IdentifiedCode& best = response.codes(0);
  Table rows = {{"code", Printable(best.description())}};
  if (!best.name().empty()) rows.push_back({"name", Printable(best.name())});
  rows.push_back({"errors", absl::StrJoin(best.errors(), " ", [](std::string* out, int32_t errors) {
                    *out += errors < 0 ? "-" : std::to_string(errors);
                  })});
  rows.push_back(
      {"chance", best.chance() < 1e-99
                     ? "below 1e-99 that this is a coincidence"
                     : absl::StrFormat("%.2g that this is a coincidence", best.chance())});
  if (response.codes_size() > 1)
    rows.push_back(
        {"or", Printable(response.codes(1).description()) + ", with the message at the other end"});
  if (std::ranges::count(best.errors(), -1) + 1 == best.errors_size())
    rows.push_back({"caution", "one word may have a root too many by chance; give a second"});
  return FormatTable(rows, "");
}

Json JsonOf(const v1::IdentifyResponse& response) {
  Json codes = Json::Array();
  for (const v1::IdentifiedCode& code : response.codes()) {
    Json errors = Json::Array();
    for (const int32_t count : code.errors())
      errors.Append(count < 0 ? Json() : Json(static_cast<uint32_t>(count)));
    codes.Append(Json::Object({{"code", code.description()},
                               {"name", code.name().empty() ? Json() : Json(code.name())},
                               {"chance", code.chance()},
                               {"errors", errors}}));
  }
  return Json::Object({{"codes", codes}});
}

absl::StatusOr<ExitStatus> Identify(const Arguments& arguments, const Environment& environment) {
  RETURN_IF_ERROR(arguments.CheckAtMostOne({kBinaryFlag, kBase64Flag, kHexFlag}));
  ASSIGN_OR_RETURN(std::vector<Word> words, ReadWords(arguments, environment));
  words.resize(std::min(words.size(), IdentifyOptions::kMaxWords));
  v1::IdentifyRequest request;
  request.set_field_order(arguments.Value(kFieldFlag).value_or(""));
  for (const Word& word : words) {
    v1::SampleWord& added = *request.add_words();
    added.mutable_symbols()->Assign(word.values.begin(), word.values.end());
    added.mutable_erasures()->Assign(word.erasures.begin(), word.erasures.end());
  }
  ASSIGN_OR_RETURN(const Service service, Service::Open(arguments, environment));
  ASSIGN_OR_RETURN(const v1::IdentifyResponse response, [&] {
    const Progress progress(environment, "searching");
    return service.Call(&Client::Identify, request);
  }());
  environment.out << (arguments.Has(kJsonFlag) ? JsonOf(response).Line() : Describe(response));
  return response.codes().empty() ? ExitStatus::kNoneFound : ExitStatus::kSuccess;
}

}  // namespace

Command IdentifyCommand() {
  return {
      .name = "identify",
      .summary = "name the code that made some words",
      .synopsis = "[FLAG...] [FILE]",
      .description =
          "Finds the field, the roots and the layout of the Reed-Solomon or BCH code that made a "
          "few\n"
          "words, which may have a few errors, and prints it as --code takes it. Give a word on "
          "each\n"
          "line or in each paragraph; the first 64 are used. Exits with 1 if no code fits.",
      .examples =
          "for text in one two; do listdec encode --code qr-26-9 --text $text; done | listdec "
          "identify",
      .flags = {kFieldFlag, kLengthFlag, kBinaryFlag, kHexFlag, kDecimalFlag, kBase64Flag},
      .max_operands = 1,
      .run = Identify,
  };
}

}  // namespace listdec::cli
