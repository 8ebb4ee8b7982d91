#include "client/cli/results.h"

#include <algorithm>
#include <span>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "client/cli/command.h"
#include "client/cli/text/format_word.h"
#include "client/cli/text/message_text.h"
#include "client/cli/text/table.h"
#include "common/json.h"
#include "common/printable.h"
#include "common/status_macros.h"
#include "google/protobuf/util/json_util.h"

namespace listdec::cli {
namespace {

// Below this, a candidate is hardly ever there by chance.
constexpr double kNotableChance = 1e-3;

std::string Hyphenated(std::string name) {
  absl::AsciiStrToLower(&name);
  std::ranges::replace(name, '_', '-');
  return name;
}

// Drops the first word, which repeats the enum's name. A value newer than this program has no name.
std::string ShortName(const std::string& enum_value_name) {
  if (enum_value_name.empty()) return "unknown";
  return Hyphenated(enum_value_name.substr(enum_value_name.find('_') + 1));
}

std::string GuaranteeName(v1::Guarantee guarantee) {
  return ShortName(v1::Guarantee_Name(guarantee));
}

Word CodewordOf(const v1::Candidate& candidate) {
  return {.values = {candidate.codeword().begin(), candidate.codeword().end()}};
}

std::string FormatCandidate(const v1::Candidate& candidate, const Alphabet& alphabet,
                            const ResultStyle& style) {
  Table rows;
  if (candidate.has_payload()) rows.push_back({"payload", Quoted(candidate.payload())});
  if (style.text) {
    const std::optional<std::string> text = MessageToText(ViewOf(candidate.message()), alphabet);
    rows.push_back({"text", text ? Quoted(*text) : "none: an element is above 255"});
  }
  if (!style.payload)
    rows.push_back({"message", FormatMessage(ViewOf(candidate.message()), alphabet, style.base)});
  if (!candidate.error_positions().empty()) {
    rows.push_back({"errors at", absl::StrJoin(candidate.error_positions(), " ")});
  }
  if (style.min_score)
    rows.push_back({"chance", absl::StrFormat("%.3g that this was sent", candidate.chance())});
  if (!candidate.codeword().empty()) {
    rows.push_back({"codeword", FormatWord(CodewordOf(candidate), alphabet, style.base)});
  }
  return FormatTable(rows, "  ");
}

Json CandidateJson(const v1::Candidate& candidate, const Alphabet& alphabet,
                   const ResultStyle& style) {
  Json object = Json::Object({{"message", MessageJson(ViewOf(candidate.message()), alphabet)},
                              {"error_positions", Json::Array(candidate.error_positions())}});
  if (style.payload) {
    object.Set("payload",
               candidate.has_payload() ? absl::Base64Escape(candidate.payload()) : Json());
  }
  if (style.min_score) {
    object.Set("score", candidate.score());
    object.Set("chance", candidate.chance());
  }
  if (style.text) {
    const std::optional<std::string> text = MessageToText(ViewOf(candidate.message()), alphabet);
    object.Set("text", text ? *text : Json());
  }
  if (!candidate.codeword().empty())
    object.Set("codeword", WordJson(CodewordOf(candidate), alphabet));
  return object;
}

}  // namespace

std::string FormatSeconds(double seconds) {
  if (seconds < 1e-3) return absl::StrFormat("%.3g us", 1e6 * seconds);
  return seconds < 1 ? absl::StrFormat("%.3g ms", 1e3 * seconds)
                     : absl::StrFormat("%.3g s", seconds);
}

std::string AlgorithmName(v1::Algorithm algorithm) {
  return algorithm == v1::ALGORITHM_UNSPECIFIED ? "auto" : ShortName(v1::Algorithm_Name(algorithm));
}

std::vector<std::string> AlgorithmNames() {
  std::vector<std::string> names;
  // The last is no choice of these commands.
  for (int i = 0; i < v1::ALGORITHM_ORDERED_STATISTICS; ++i)
    names.push_back(AlgorithmName(static_cast<v1::Algorithm>(i)));
  return names;
}

absl::StatusOr<v1::Algorithm> ParseAlgorithm(const std::string& name) {
  const std::string wanted = Hyphenated(name);
  for (int i = 0; i <= v1::Algorithm_MAX; ++i) {
    const auto algorithm = static_cast<v1::Algorithm>(i);
    if (wanted == AlgorithmName(algorithm) || wanted == Hyphenated(v1::Algorithm_Name(algorithm)))
      return algorithm;
  }
  return absl::InvalidArgumentError(absl::StrCat("--algorithm is ", Excerpt(name),
                                                 ", but must be one of ",
                                                 absl::StrJoin(AlgorithmNames(), ", ")));
}

absl::StatusOr<v1::DecodeOptions> ReadDecodeOptions(const Arguments& arguments) {
  ASSIGN_OR_RETURN(const auto max_errors, arguments.Number<uint32_t>(kMaxErrorsFlag));
  ASSIGN_OR_RETURN(const v1::Algorithm algorithm,
                   ParseAlgorithm(arguments.Value(kAlgorithmFlag).value_or("auto")));
  v1::DecodeOptions options;
  if (max_errors) options.set_max_errors(*max_errors);
  options.set_algorithm(algorithm);
  options.set_nearest(arguments.Has(kNearestFlag));
  return options;
}

double ComputeSeconds(const v1::DecodeReport& report) {
  return static_cast<double>(report.compute_time().seconds()) +
         report.compute_time().nanos() * 1e-9;
}

absl::StatusOr<Json> ProtoJson(const google::protobuf::Message& message) {
  google::protobuf::util::JsonPrintOptions options;
  options.preserve_proto_field_names = true;
  options.always_print_primitive_fields = true;
  std::string json;
  const auto status = google::protobuf::util::MessageToJsonString(message, &json, options);
  if (!status.ok()) return absl::InternalError("cannot print JSON: " + status.ToString());
  return Json::Parse(json);
}

std::string FormatResults(const Candidates& candidates, const v1::DecodeReport& report,
                          const Alphabet& alphabet, const ResultStyle& style) {
  std::string text = absl::StrCat(
      candidates.empty() ? "no codeword" : Counted(candidates.size(), "codeword"),
      style.min_score ? absl::StrCat(" (complete from a score of ", *style.min_score, ", ")
                      : absl::StrCat(" within ", Counted(report.radius(), "error"), " (",
                                     GuaranteeName(report.guarantee()), " list, "),
      AlgorithmName(report.algorithm()), ")\n");
  if (!candidates.empty() && !style.payload && report.chance_candidates() >= kNotableChance &&
      !(style.trusts_no_errors && candidates[0].error_positions().empty())) {
    absl::StrAppendFormat(&text,
                          "caution: a random word has %.2g codewords this near, on average\n",
                          report.chance_candidates());
  }
  if (style.payload && !candidates.empty() &&
      std::ranges::none_of(candidates, &v1::Candidate::has_payload)) {
    text += "none holds a payload that verifies\n";
  }
  int number = 0;
  for (const v1::Candidate& candidate : candidates) {
    ++number;
    if (style.payload && !candidate.has_payload()) continue;
    absl::StrAppend(&text, "candidate ", number, ": ",
                    style.min_score ? absl::StrCat("score ", candidate.score(), ", ") : "",
                    Counted(candidate.error_positions_size(), "error"),
                    style.payload ? ", verified\n" : "\n",
                    FormatCandidate(candidate, alphabet, style));
  }
  return text;
}

std::string ResultsJson(const Candidates& candidates, const v1::DecodeReport& report,
                        const Alphabet& alphabet, const ResultStyle& style) {
  Json entries = Json::Array();
  for (const v1::Candidate& candidate : candidates)
    entries.Append(CandidateJson(candidate, alphabet, style));
  Json summary = style.min_score ? Json::Object({{"min_score", *style.min_score}})
                                 : Json::Object({{"radius", report.radius()}});
  summary.Set("algorithm", AlgorithmName(report.algorithm()));
  summary.Set("guarantee", GuaranteeName(report.guarantee()));
  summary.Set("compute_seconds", ComputeSeconds(report));
  if (!style.min_score) summary.Set("chance_candidates", report.chance_candidates());
  return Json::Object({{"candidates", entries}, {"report", summary}}).Line();
}

}  // namespace listdec::cli
