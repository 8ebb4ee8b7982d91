#include "client/cli/results.h"

#include <algorithm>
#include <span>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "client/cli/text/format_word.h"
#include "client/cli/text/json.h"
#include "client/cli/text/message_text.h"
#include "client/cli/text/printable.h"
#include "client/cli/text/table.h"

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

template <typename T>
std::span<const T> View(const google::protobuf::RepeatedField<T>& field) {
  return {field.data(), static_cast<size_t>(field.size())};
}

Word CodewordOf(const v1::Candidate& candidate) {
  return {.values = {candidate.codeword().begin(), candidate.codeword().end()}};
}

std::string FormatCandidate(const v1::Candidate& candidate, const Alphabet& alphabet,
                            const ResultStyle& style) {
  Table rows;
  if (style.text) {
    const std::optional<std::string> text = MessageToText(View(candidate.message()), alphabet);
    rows.push_back({"text", text ? Quoted(*text) : "none: an element is above 255"});
  }
  rows.push_back({"message", FormatMessage(View(candidate.message()), alphabet, style.base)});
  if (!candidate.error_positions().empty()) {
    rows.push_back({"errors at", absl::StrJoin(candidate.error_positions(), " ")});
  }
  if (!candidate.codeword().empty()) {
    rows.push_back({"codeword", FormatWord(CodewordOf(candidate), alphabet, style.base)});
  }
  return FormatTable(rows, "  ");
}

std::string CandidateJson(const v1::Candidate& candidate, const Alphabet& alphabet,
                          const ResultStyle& style) {
  JsonMembers members = {{"message", MessageJson(View(candidate.message()), alphabet)},
                         {"error_positions", JsonArray(View(candidate.error_positions()))}};
  if (style.min_score) members.emplace_back("score", absl::StrFormat("%.17g", candidate.score()));
  if (style.text) {
    const std::optional<std::string> text = MessageToText(View(candidate.message()), alphabet);
    members.emplace_back("text", text ? JsonString(*text) : "null");
  }
  if (!candidate.codeword().empty()) {
    members.emplace_back("codeword", WordJson(CodewordOf(candidate), alphabet));
  }
  return JsonObject(members);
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

absl::StatusOr<v1::Algorithm> ParseAlgorithm(const std::string& name) {
  const google::protobuf::EnumDescriptor& values = *v1::Algorithm_descriptor();
  const std::string wanted = Hyphenated(name);
  std::vector<std::string> names;
  for (int i = 0; i < values.value_count(); ++i) {
    const auto algorithm = static_cast<v1::Algorithm>(values.value(i)->number());
    names.push_back(AlgorithmName(algorithm));
    if (wanted == names.back() || wanted == Hyphenated(values.value(i)->name())) return algorithm;
  }
  return absl::InvalidArgumentError(absl::StrCat(
      "--algorithm is ", Excerpt(name), ", but must be one of ", absl::StrJoin(names, ", ")));
}

std::string FormatResults(const Candidates& candidates, const v1::DecodeReport& report,
                          const Alphabet& alphabet, const ResultStyle& style) {
  std::string text = absl::StrCat(
      candidates.empty() ? "no codeword" : Counted(candidates.size(), "codeword"),
      style.min_score ? absl::StrCat(" (complete from a score of ", *style.min_score, ", ")
                      : absl::StrCat(" within ", Counted(report.radius(), "error"), " (",
                                     GuaranteeName(report.guarantee()), " list, "),
      AlgorithmName(report.algorithm()), ")\n");
  if (!candidates.empty() && report.chance_candidates() >= kNotableChance) {
    absl::StrAppendFormat(&text,
                          "caution: a random word has %.2g codewords this near, on average\n",
                          report.chance_candidates());
  }
  int number = 0;
  for (const v1::Candidate& candidate : candidates) {
    absl::StrAppend(&text, "candidate ", ++number, ": ",
                    style.min_score ? absl::StrCat("score ", candidate.score(), ", ") : "",
                    Counted(candidate.error_positions_size(), "error"), "\n",
                    FormatCandidate(candidate, alphabet, style));
  }
  return text;
}

std::string ResultsJson(const Candidates& candidates, const v1::DecodeReport& report,
                        const Alphabet& alphabet, const ResultStyle& style) {
  std::vector<std::string> entries;
  for (const v1::Candidate& candidate : candidates) {
    entries.push_back(CandidateJson(candidate, alphabet, style));
  }
  const double seconds =
      static_cast<double>(report.compute_time().seconds()) + report.compute_time().nanos() * 1e-9;
  JsonMembers summary = {
      style.min_score
          ? JsonMembers::value_type("min_score", absl::StrFormat("%.17g", *style.min_score))
          : JsonMembers::value_type("radius", absl::StrCat(report.radius())),
      {"algorithm", JsonString(AlgorithmName(report.algorithm()))},
      {"guarantee", JsonString(GuaranteeName(report.guarantee()))},
      {"compute_seconds", absl::StrCat(seconds)}};
  if (!style.min_score)
    summary.emplace_back("chance_candidates", absl::StrCat(report.chance_candidates()));
  return JsonObject({{"candidates", JsonArray(entries)}, {"report", JsonObject(summary)}}) + '\n';
}

}  // namespace listdec::cli
