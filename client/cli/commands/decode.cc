// `listdec decode`, `listdec recover` and `listdec soft`.
#include <algorithm>
#include <filesystem>
#include <ostream>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "client/cli/command.h"
#include "client/cli/frames.h"
#include "client/cli/input.h"
#include "client/cli/progress.h"
#include "client/cli/results.h"
#include "client/cli/service.h"
#include "client/cli/text/message_text.h"
#include "client/cli/text/parse_word.h"
#include "common/atomic_file.h"
#include "common/printable.h"
#include "common/status_macros.h"

namespace listdec::cli {
namespace {

constexpr Flag kCodewordsFlag = {"--codewords", "", "also print each codeword"};
constexpr Flag kTextFlag = {"--text", "", "also print each message as text"};
constexpr Flag kListsFlag = {"--lists", "LISTS", "the lists themselves, in place of FILE"};

constexpr Flag kWeightsFlag = {"--weights", "WEIGHTS", "the weights themselves, in place of FILE"};
constexpr Flag kMinScoreFlag = {"--min-score", "X",
                                "list every codeword from this score on (default: what is quick)"};
constexpr Flag kSideFlag = {"--side-information", "FILE",
                            "list only the message that encode wrote this for"};

absl::StatusOr<v1::SideInformation> ReadSideInformation(const std::string& path,
                                                        const ChosenCode& code, Base base) {
  ASSIGN_OR_RETURN(const Source source, ReadFile(path));
  ASSIGN_OR_RETURN(const std::vector<uint64_t> values,
                   ParseMessage(source, code.alphabet, {base}, 1 + code.info.symbol_width()));
  const auto point_end = values.begin() + code.info.values_per_element();
  v1::SideInformation side;
  side.mutable_point()->Assign(values.begin(), point_end);
  side.mutable_values()->Assign(point_end, values.end());
  return side;
}

absl::StatusOr<v1::DecodeOptions> ReadOptions(const Arguments& arguments) {
  ASSIGN_OR_RETURN(v1::DecodeOptions options, ReadDecodeOptions(arguments));
  options.set_include_codewords(arguments.Has(kCodewordsFlag));
  ASSIGN_OR_RETURN(const std::optional<std::string> key, ReadPayloadKey(arguments));
  if (key) options.mutable_payload()->set_key(*key);
  if (std::error_code missing;
      std::filesystem::equivalent(arguments.Value(kKeyFileFlag).value_or(""),
                                  arguments.Value(kOutputFlag).value_or(""), missing)) {
    return absl::InvalidArgumentError("--output is the key file; choose another");
  }
  if (key || !arguments.Has(kOutputFlag)) return options;
  return absl::InvalidArgumentError("--output writes a payload; add --payload or --key-file");
}

ResultStyle StyleOf(const Arguments& arguments) {
  const bool payload = arguments.Has(kPayloadFlag) || arguments.Has(kKeyFileFlag);
  return {
      .base = BaseOf(arguments), .text = arguments.Has(kTextFlag) && !payload, .payload = payload};
}

template <typename Method, typename Request>
auto CallWithProgress(const ChosenCode& code, Method method, const Request& request,
                      const Environment& environment) {
  const Progress progress(environment, "decoding");
  return code.service.Call(method, request);
}

absl::Status FillRequest(const Source& source, const ChosenCode& code, const Notation& notation,
                         v1::ListDecodeRequest& request) {
  ASSIGN_OR_RETURN(const Word word, ParseWord(source, code.alphabet, notation, code.info.length()));
  request.mutable_received()->Assign(word.values.begin(), word.values.end());
  request.mutable_erasures()->Assign(word.erasures.begin(), word.erasures.end());
  return absl::OkStatus();
}

absl::Status FillRequest(const Source& source, const ChosenCode& code, const Notation& notation,
                         v1::ListRecoverRequest& request) {
  ASSIGN_OR_RETURN(const auto lists,
                   ParseLists(source, code.alphabet, notation.base, code.info.length()));
  for (const std::vector<uint64_t>& list : lists) {
    request.add_lists()->mutable_symbols()->Assign(list.begin(), list.end());
  }
  return absl::OkStatus();
}

template <typename Response>
absl::StatusOr<ExitStatus> Print(const Response& response, const ChosenCode& code,
                                 const ResultStyle& style, const Arguments& arguments,
                                 const Environment& environment) {
  const Candidates& list = response.candidates();
  const auto format = arguments.Has(kJsonFlag) ? ResultsJson : FormatResults;
  environment.out << format(list, response.report(), code.alphabet, style);
  if (!style.payload) return list.empty() ? ExitStatus::kNoneFound : ExitStatus::kSuccess;
  const auto verified = std::ranges::count_if(list, &v1::Candidate::has_payload);
  if (verified > 1) environment.err << "listdec: several payloads verify, so none is chosen\n";
  if (verified != 1) return ExitStatus::kNoneFound;
  if (const std::optional<std::string> path = arguments.Value(kOutputFlag)) {
    ASSIGN_OR_RETURN(const auto file, AtomicFile::Create(*path, 0666));
    RETURN_IF_ERROR(
        file->Write(std::ranges::find_if(list, &v1::Candidate::has_payload)->payload()));
    RETURN_IF_ERROR(file->Commit());
  }
  return ExitStatus::kSuccess;
}

// With nearly all of them spent on erasures, any word has no errors.
bool HasChecksToSpare(const ChosenCode& code, int64_t erasures) {
  constexpr int64_t kEnoughBits = 10;
  const int64_t spare =
      (code.info.length() - erasures) * code.info.symbol_width() - code.info.message_length();
  return erasures == 0 ||
         spare * static_cast<int64_t>(code.alphabet.bits_per_element()) >= kEnoughBits;
}

// It is only advice, so a server that cannot give it is no error.
void SuggestConvention(const ChosenCode& code, const v1::ListDecodeRequest& failed,
                       const Environment& environment) {
  if (!code.info.spec().has_cyclic_reed_solomon() && !code.info.spec().has_bch()) return;
  v1::IdentifyRequest request;
  *request.mutable_near() = code.info.spec();
  v1::SampleWord& word = *request.add_words();
  *word.mutable_symbols() = failed.received();
  *word.mutable_erasures() = failed.erasures();
  const absl::StatusOr<v1::IdentifyResponse> response =
      code.service.Call(&Client::Identify, request);
  if (!response.ok() || response->codes().empty()) return;
  const v1::IdentifiedCode& fitting = response->codes(0);
  if (fitting.changes().empty()) return;
  environment.err << Printable(absl::StrCat("listdec: with ", absl::StrJoin(fitting.changes(), ","),
                                            " the word has ", Counted(fitting.errors(0), "error"),
                                            "; try --code '", fitting.description(), "'"))
                  << '\n';
}

template <typename Request, typename Method>
absl::StatusOr<ExitStatus> FindCodewords(Method method, const Flag& inline_flag,
                                         const Arguments& arguments,
                                         const Environment& environment) {
  ResultStyle style = StyleOf(arguments);
  ASSIGN_OR_RETURN(const Notation notation, ReadNotation(arguments));
  Request request;
  ASSIGN_OR_RETURN(*request.mutable_options(), ReadOptions(arguments));
  ASSIGN_OR_RETURN(const ChosenCode code, ChosenCode::Open(arguments, environment));
  if (arguments.Has(kRawFlag)) return DecodeFrames(code, request.options(), arguments, environment);
  if (style.text) RETURN_IF_ERROR(CheckHoldsBytes(code.alphabet));
  *request.mutable_code() = code.reference;
  ASSIGN_OR_RETURN(const Source source, ReadInput(arguments, inline_flag, environment));
  // After the input, since the command before this in a pipe may be writing the file.
  if (const std::optional<std::string> path = arguments.Value(kSideFlag)) {
    ASSIGN_OR_RETURN(*request.mutable_options()->mutable_side_information(),
                     ReadSideInformation(*path, code, style.base));
  }
  RETURN_IF_ERROR(FillRequest(source, code, notation, request));

  ASSIGN_OR_RETURN(const auto response, CallWithProgress(code, method, request, environment));
  constexpr bool kIsWord = std::is_same_v<Request, v1::ListDecodeRequest>;
  if constexpr (kIsWord) style.trusts_no_errors = HasChecksToSpare(code, request.erasures_size());
  ASSIGN_OR_RETURN(const ExitStatus status, Print(response, code, style, arguments, environment));
  if constexpr (kIsWord) {
    if (response.candidates().empty()) SuggestConvention(code, request, environment);
  }
  return status;
}

absl::StatusOr<ExitStatus> Decode(const Arguments& arguments, const Environment& environment) {
  RETURN_IF_ERROR(CheckFrameFlags(arguments));
  return FindCodewords<v1::ListDecodeRequest>(&Client::ListDecode, kWordFlag, arguments,
                                              environment);
}

absl::StatusOr<ExitStatus> Recover(const Arguments& arguments, const Environment& environment) {
  return FindCodewords<v1::ListRecoverRequest>(&Client::ListRecover, kListsFlag, arguments,
                                               environment);
}

absl::StatusOr<ExitStatus> Soft(const Arguments& arguments, const Environment& environment) {
  ResultStyle style = StyleOf(arguments);
  ASSIGN_OR_RETURN(const v1::DecodeOptions options, ReadOptions(arguments));
  v1::SoftDecodeRequest request;
  if (options.has_payload()) *request.mutable_payload() = options.payload();
  request.set_algorithm(options.algorithm());
  request.set_include_codewords(options.include_codewords());
  if (const std::optional<std::string> text = arguments.Value(kMinScoreFlag)) {
    const std::optional<double> score = ParseReal(*text);
    if (!score)
      return absl::InvalidArgumentError("--min-score is " + Excerpt(*text) +
                                        ", but must be a number such as 7.5");
    request.set_min_score(*score);
  }
  ASSIGN_OR_RETURN(const ChosenCode code, ChosenCode::Open(arguments, environment));
  if (style.text) RETURN_IF_ERROR(CheckHoldsBytes(code.alphabet));
  *request.mutable_code() = code.reference;
  ASSIGN_OR_RETURN(const Source source, ReadInput(arguments, kWeightsFlag, environment));
  ASSIGN_OR_RETURN(const auto lists,
                   ParseWeights(source, code.alphabet, style.base, code.info.length()));
  for (const WeightedList& list : lists) {
    v1::WeightedSymbols& position = *request.add_positions();
    position.mutable_symbols()->Assign(list.symbols.begin(), list.symbols.end());
    position.mutable_weights()->Assign(list.weights.begin(), list.weights.end());
  }
  ASSIGN_OR_RETURN(const auto response,
                   CallWithProgress(code, &Client::SoftDecode, request, environment));
  style.min_score = response.min_score();
  return Print(response, code, style, arguments, environment);
}

}  // namespace

Command SoftCommand() {
  return {
      .name = "soft",
      .summary = "list the codewords whose symbols weigh the most",
      .synopsis = "--code CODE [FLAG...] [FILE | --weights WEIGHTS]",
      .description =
          "Lists codewords by the total weight of their symbols, highest first. FILE or standard\n"
          "input has SYMBOL:WEIGHT pairs, with one position on each line or in each pair of [];\n"
          "? is a position with none. Exits with 0 if it finds a codeword, 1 if none, and 2 on "
          "an\nerror.",
      .examples =
          "listdec soft --code 'rs(n=5,k=2,field=11)' \\\n"
          "  --weights '[3:0.9 1:0.1] [4:0.4 9:0.6] [5:1] ? [7:0.3 0:0.7]'",
      .flags = {kCodeFlag, kMinScoreFlag, kAlgorithmFlag, kCodewordsFlag, kTextFlag, kWeightsFlag,
                kHexFlag, kDecimalFlag, kPayloadFlag, kKeyFileFlag, kOutputFlag},
      .max_operands = 1,
      .run = Soft,
  };
}

Command DecodeCommand() {
  return {
      .name = "decode",
      .summary = "list every codeword near a word",
      .synopsis = "--code CODE [FLAG...] [FILE | --word SYMBOLS]",
      .description =
          "Lists the codewords within a radius of a word, nearest first. The word is read from "
          "FILE\n"
          "or standard input, as a list of numbers or as programs print an array or bytes, with ?\n"
          "for an erasure. Exits with 0 if it finds a codeword, 1 if none, and 2 on an error.\n"
          "With --raw it decodes a stream of binary frames, and leaves out those that it cannot "
          "trust.",
      .examples =
          "seq 999 | listdec encode --code dvb-204-188 --raw --payload |\n"
          "  listdec corrupt --code dvb-204-188 --raw --errors 9 --seed 1 |\n"
          "  listdec decode --code dvb-204-188 --raw --payload | tail -n 1\n"
          "echo '3 4 5 ? 0 8 0 10' | listdec decode --code 'rs(n=8,k=2,field=11)' --max-errors 2\n"
          "listdec encode --code qr-26-9 --text 'Hi there!' |\n"
          "  listdec corrupt --code qr-26-9 --errors 11 --seed 1 |\n"
          "  listdec decode --code qr-26-9 --max-errors 11 --text",
      .flags = {kCodeFlag,      kMaxErrorsFlag,  kNearestFlag, kAlgorithmFlag, kSideFlag,
                kCodewordsFlag, kTextFlag,       kWordFlag,    kHexFlag,       kDecimalFlag,
                kBase64Flag,    kPackedFlag,     kPayloadFlag, kKeyFileFlag,   kOutputFlag,
                kRawFlag,       kInterleaveFlag, kMarkerFlag,  kMaxChanceFlag, kShortenedTailFlag},
      .max_operands = 1,
      .run = Decode,
  };
}

Command RecoverCommand() {
  return {
      .name = "recover",
      .summary = "list every codeword that fits several choices at each position",
      .synopsis = "--code CODE [FLAG...] [FILE | --lists LISTS]",
      .description =
          "Lists the codewords that take their symbols from the given lists, at all but a few\n"
          "positions. FILE or standard input has one list on each line, or one in each pair of "
          "[];\n"
          "? erases a position. Exits with 0 if it finds a codeword, 1 if none, and 2 on an error.",
      .examples =
          "listdec recover --code 'rs(n=8,k=2,field=11)' --max-errors 1 \\\n"
          "  --lists '[3 1] [4 3] [5] [6 7] ? [8 0] [9 2] [10 4]'",
      .flags = {kCodeFlag, kMaxErrorsFlag, kNearestFlag, kAlgorithmFlag, kSideFlag, kCodewordsFlag,
                kTextFlag, kListsFlag, kHexFlag, kDecimalFlag, kPayloadFlag, kKeyFileFlag,
                kOutputFlag},
      .max_operands = 1,
      .run = Recover,
  };
}

}  // namespace listdec::cli
