// Names algorithms, and prints a decoder's list.
#ifndef LISTDEC_CLIENT_CLI_RESULTS_H_
#define LISTDEC_CLIENT_CLI_RESULTS_H_

#include <optional>
#include <span>
#include <string>

#include "absl/status/statusor.h"
#include "client/cli/text/element.h"
#include "common/flags.h"
#include "common/json.h"
#include "common/repeated_field.h"
#include "listdec/v1/listdec.pb.h"

namespace listdec::cli {

// Such as "12.5 ms".
std::string FormatSeconds(double seconds);

// ALGORITHM_GURUSWAMI_SUDAN is "guruswami-sudan", and ALGORITHM_UNSPECIFIED is "auto".
std::string AlgorithmName(v1::Algorithm algorithm);

std::vector<std::string> AlgorithmNames();

// From --max-errors, --nearest and --algorithm.
absl::StatusOr<v1::DecodeOptions> ReadDecodeOptions(const Arguments& arguments);

double ComputeSeconds(const v1::DecodeReport& report);

// Under the fields' own names.
absl::StatusOr<Json> ProtoJson(const google::protobuf::Message& message);

// Takes those names and the enum's own, in either case.
absl::StatusOr<v1::Algorithm> ParseAlgorithm(const std::string& name);

using Candidates = google::protobuf::RepeatedPtrField<v1::Candidate>;

struct ResultStyle {
  Base base = Base::kDecimal;
  // Adds each message as text.
  bool text = false;
  // Whether the candidates were checked for a payload.
  bool payload = false;
  // Set for soft decoding, which has scores in place of a radius.
  std::optional<double> min_score = {};
  // Whether a candidate without errors is no fluke, and so needs no caution.
  bool trusts_no_errors = false;
};

// Both end with a line end.
std::string FormatResults(const Candidates& candidates, const v1::DecodeReport& report,
                          const Alphabet& alphabet, const ResultStyle& style);
std::string ResultsJson(const Candidates& candidates, const v1::DecodeReport& report,
                        const Alphabet& alphabet, const ResultStyle& style);

}  // namespace listdec::cli

#endif  // LISTDEC_CLIENT_CLI_RESULTS_H_
