#include "server/handlers/convert.h"

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "common/status_macros.h"
#include "listdec/alphabet.h"
#include "listdec/payload.h"

namespace listdec::server {
namespace {

// The enumerations convert by number.
static_assert(kAlgorithmNames.size() == v1::Algorithm_ARRAYSIZE);
static_assert(static_cast<int>(Guarantee::kProbabilistic) == v1::Guarantee_MAX);
static_assert(static_cast<int>(Slices::kPlanes) == v1::Slices_MAX);

absl::StatusOr<Algorithm> ReadAlgorithm(const char* name, int algorithm) {
  if (v1::Algorithm_IsValid(algorithm)) return static_cast<Algorithm>(algorithm);
  return absl::InvalidArgumentError(
      absl::StrCat(name, " is ", algorithm, ", which is not an Algorithm (0 to ", v1::Algorithm_MAX,
                   "); leave it unset to let the server choose"));
}

}  // namespace

absl::StatusOr<SoftOptions> FromProto(const v1::SoftDecodeRequest& request) {
  ASSIGN_OR_RETURN(const Algorithm algorithm, ReadAlgorithm("algorithm", request.algorithm()));
  SoftOptions out = {.algorithm = algorithm, .include_codewords = request.include_codewords()};
  if (request.has_min_score()) out.min_score = request.min_score();
  return out;
}

absl::StatusOr<DecodeOptions> FromProto(const v1::DecodeOptions& options) {
  ASSIGN_OR_RETURN(const Algorithm algorithm,
                   ReadAlgorithm("options.algorithm", options.algorithm()));
  DecodeOptions out = {.algorithm = algorithm,
                       .include_codewords = options.include_codewords(),
                       .nearest = options.nearest()};
  if (options.has_max_errors()) out.max_errors = options.max_errors();
  if (options.has_side_information()) {
    out.side_information = {ToVector(options.side_information().point()),
                            ToVector(options.side_information().values())};
  }
  return out;
}

absl::StatusOr<LocalQuestion> FromProto(const v1::LocalQuestion& question) {
  if (!v1::Slices_IsValid(question.slices())) {
    return absl::InvalidArgumentError(
        absl::StrCat("slices is ", question.slices(), ", but must be from 0 to ", v1::Slices_MAX));
  }
  LocalQuestion out = {.index = question.position(),
                       .slices = static_cast<Slices>(question.slices()),
                       .seed = question.seed()};
  if (question.has_message_index()) {
    out.goal = LocalQuestion::Goal::kMessageElement;
    out.index = question.message_index();
  } else if (question.find_advice()) {
    out.goal = LocalQuestion::Goal::kAdvice;
  } else if (!question.has_position()) {
    return absl::InvalidArgumentError(
        "question has no goal; set position, message_index or find_advice");
  }
  if (question.has_max_errors()) out.max_errors = question.max_errors();
  if (const v1::LocalAdvice& advice = question.advice(); question.has_advice()) {
    out.advice = {advice.position(), ToVector(advice.symbol()), advice.max_errors()};
  }
  return out;
}

CodeInfo FromProto(const v1::Code& code) {
  return {.spec = FromProto(code.spec()).value_or(CodeSpec()),
          .field_size = code.field_size(),
          .values_per_element = code.values_per_element(),
          .length = code.length(),
          .symbol_width = code.symbol_width(),
          .message_length = code.message_length(),
          .unique_radius = code.unique_radius(),
          .default_radius = code.default_radius(),
          .max_radius = code.max_radius(),
          .bytes_per_element = code.bytes_per_element()};
}

DecodeResult FromProto(const v1::ListDecodeResponse& response) {
  const v1::DecodeReport& report = response.report();
  DecodeResult result = {.candidates = {},
                         .radius = report.radius(),
                         .algorithm = static_cast<Algorithm>(report.algorithm()),
                         .guarantee = static_cast<Guarantee>(report.guarantee()),
                         .chance_candidates = report.chance_candidates()};
  for (const v1::Candidate& candidate : response.candidates()) {
    result.candidates.push_back({.message = ToVector(candidate.message()),
                                 .error_positions = ToVector(candidate.error_positions()),
                                 .codeword = ToVector(candidate.codeword())});
  }
  return result;
}

std::vector<uint64_t> Unpacked(std::string_view bytes, const CodeInfo& code) {
  std::vector<uint64_t> values;
  Alphabet::Make(code.field_size, code.values_per_element, 1)->ReadRaw(bytes, values);
  return values;
}

v1::DecodeOptions ToProto(const DecodeOptions& options) {
  v1::DecodeOptions out;
  if (options.max_errors) out.set_max_errors(*options.max_errors);
  out.set_algorithm(static_cast<v1::Algorithm>(options.algorithm));
  out.set_include_codewords(options.include_codewords);
  if (options.side_information)
    *out.mutable_side_information() = ToProto(*options.side_information);
  out.set_nearest(options.nearest);
  return out;
}

v1::Code ToProto(const std::string& name, const CodeInfo& info) {
  v1::Code out;
  out.set_name(name);
  *out.mutable_spec() = ToProto(info.spec);
  out.set_length(info.length);
  out.set_symbol_width(info.symbol_width);
  out.set_message_length(info.message_length);
  out.set_unique_radius(info.unique_radius);
  out.set_default_radius(info.default_radius);
  out.set_max_radius(info.max_radius);
  out.set_field_size(info.field_size);
  out.set_values_per_element(info.values_per_element);
  out.set_bytes_per_element(info.bytes_per_element);
  if (const auto format = PayloadFormat::Of(info); format.ok())
    out.set_payload_capacity(format->capacity());
  return out;
}

v1::SideInformation ToProto(const SideInformation& side) {
  v1::SideInformation out;
  Assign(side.point, *out.mutable_point());
  Assign(side.values, *out.mutable_values());
  return out;
}

void Fill(Candidate candidate, v1::Candidate& out) {
  Assign(candidate.message, *out.mutable_message());
  Assign(candidate.error_positions, *out.mutable_error_positions());
  Assign(candidate.codeword, *out.mutable_codeword());
  out.set_score(candidate.score);
  out.set_chance(candidate.chance);
  if (candidate.message.empty()) {
    out.set_packed_message(std::move(candidate.packed_message));
    if (!candidate.packed_codeword.empty())
      out.set_packed_codeword(std::move(candidate.packed_codeword));
  }
}

v1::RadiusPlan ToProto(const DecodePlan& plan) {
  v1::RadiusPlan out;
  out.set_max_errors(plan.radius);
  out.set_algorithm(static_cast<v1::Algorithm>(plan.algorithm));
  out.set_guarantee(static_cast<v1::Guarantee>(plan.guarantee));
  out.set_predicted_seconds(plan.cost.seconds);
  out.set_chance_candidates(plan.chance_candidates);
  return out;
}

v1::LocalResult ToProto(const LocalResult& result, uint64_t seed) {
  v1::LocalResult out;
  Assign(result.value, *out.mutable_value());
  for (const LocalAdvice& advice : result.advice) {
    v1::LocalAdvice& added = *out.add_advice();
    added.set_position(advice.position);
    Assign(advice.symbol, *added.mutable_symbol());
    added.set_max_errors(advice.max_errors);
  }
  out.set_queries(result.queries);
  out.set_guarantee(v1::GUARANTEE_PROBABILISTIC);
  out.set_max_errors(result.max_errors);
  out.set_slices(static_cast<v1::Slices>(result.slices));
  out.set_seed(seed);
  return out;
}

void FillReport(const DecodeResult& result, std::chrono::nanoseconds compute_time,
                v1::DecodeReport& out) {
  out.set_radius(result.radius);
  out.set_algorithm(static_cast<v1::Algorithm>(result.algorithm));
  out.set_guarantee(static_cast<v1::Guarantee>(result.guarantee));
  out.set_chance_candidates(result.chance_candidates);
  // A coarse clock may not have ticked, and callers divide by this.
  const int64_t nanoseconds = std::max<int64_t>(compute_time.count(), 1);
  out.mutable_compute_time()->set_seconds(nanoseconds / std::nano::den);
  out.mutable_compute_time()->set_nanos(static_cast<int32_t>(nanoseconds % std::nano::den));
}

}  // namespace listdec::server
