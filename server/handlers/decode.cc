// ListDecode and ListRecover, alone and in batches; SoftDecode and DecodeBits.
#include <chrono>
#include <span>
#include <utility>
#include <vector>

#include "common/status_macros.h"
#include "listdec/payload.h"
#include "server/handlers/batch.h"
#include "server/handlers/convert.h"
#include "server/handlers/request_handler.h"
#include "server/handlers/with_code.h"

namespace listdec::server {
namespace {

using Lists = std::vector<std::span<const uint64_t>>;

Received ReceivedOf(const v1::ListDecodeRequest& request, Lists& /*storage*/) {
  Received received = Received::Word(ViewOf(request.received()), ViewOf(request.erasures()));
  if (!request.packed_received().empty()) received.packed_word = request.packed_received();
  return received;
}

Received ReceivedOf(const v1::ListRecoverRequest& request, Lists& storage) {
  storage.reserve(request.lists_size());
  for (const v1::SymbolList& list : request.lists()) storage.push_back(ViewOf(list.symbols()));
  return Received::Lists(storage);
}

bool AreAlike(const v1::ListDecodeRequest& a, const v1::ListDecodeRequest& b) {
  return a.erasures().empty() && b.erasures().empty() && a.received_size() == b.received_size() &&
         a.packed_received().size() == b.packed_received().size();
}

bool AreAlike(const v1::ListRecoverRequest& /*a*/, const v1::ListRecoverRequest& /*b*/) {
  return false;
}

template <typename Options, typename Response>
absl::Status AddCandidates(std::vector<Candidate>& candidates, const Code& code,
                           const Options& options, const Budget& budget, Response& response) {
  for (Candidate& candidate : candidates) Fill(std::move(candidate), *response.add_candidates());
  if (!options.has_payload()) return absl::OkStatus();
  ASSIGN_OR_RETURN(const PayloadFormat format, PayloadFormat::Of(code.info()));
  for (v1::Candidate& added : *response.mutable_candidates()) {
    RETURN_IF_ERROR(budget.Check());
    const std::vector<uint64_t> message = added.message().empty()
                                              ? Unpacked(added.packed_message(), code.info())
                                              : ToVector(added.message());
    if (auto payload = format.Unpack(message, options.payload().key())) {
      added.set_payload(*std::move(payload));
    }
  }
  return absl::OkStatus();
}

// A plan is the worst case, but most words are lightly damaged. So a costly decoding is first tried
// at a small radius, and only a word that fails the trial is charged in full.
template <typename Request, typename Response>
class Decode final : public WorkOnCode<Request, Response> {
  using Base = WorkOnCode<Request, Response>;
  using Base::code_, Base::request_, Base::response_;

 public:
  Decode(const Code& code, const Request& request, Response& response)
      : Decode(code, request, response, request.options()) {}
  // With the options of its batch.
  Decode(const Code& code, const Request& request, Response& response,
         const v1::DecodeOptions& options)
      : Base(code, request, response), given_options_(options) {}

  // Most words of a batch are like the one before, which has just been planned. Planning a short
  // one takes a tenth as long as decoding it, and decoding checks its elements too.
  void TakePlanIfLike(const Decode& before) {
    if (!before.plan_.has_value() || before.plan_->cost.seconds > kInlineSeconds ||
        &before.code_ != &code_ || &before.given_options_ != &given_options_ ||
        !AreAlike(before.request_, request_))
      return;
    options_ = before.options_;
    plan_ = before.plan_;
  }

  Next Step(const Budget& budget) override {
    Lists lists;
    const Received received = ReceivedOf(request_, lists);
    if (!std::exchange(announced_, true))
      return plan_.has_value() ? this->DemandOf(plan_->cost, options_.packed)
                               : Plan(received, budget);

    const auto start = std::chrono::steady_clock::now();
    ASSIGN_OR_RETURN(DecodeResult result,
                     code_.Decode(received, trial_.value_or(options_), budget));
    compute_time_ += std::chrono::steady_clock::now() - start;

    if (trial_.has_value()) {
      trial_.reset();
      if (result.candidates.empty()) {
        return Demand{.seconds = plan_->cost.seconds, .scratch_bytes = plan_->cost.bytes};
      }
      if (!options_.nearest) {
        result.radius = plan_->radius;
        result.chance_candidates = plan_->chance_candidates;
      }
    }
    RETURN_IF_ERROR(AddCandidates(result.candidates, code_, given_options_, budget, response_));
    FillReport(result, compute_time_, *response_.mutable_report());
    return kDone;
  }

 private:
  Next Plan(const Received& received, const Budget& budget) {
    ASSIGN_OR_RETURN(options_, FromProto(given_options_));
    options_.packed = received.packed_word.has_value();
    if (given_options_.has_payload()) RETURN_IF_ERROR(PayloadFormat::Of(code_.info()).status());
    ASSIGN_OR_RETURN(plan_, code_.Plan(received, options_, budget));
    if (plan_->cost.seconds > kInlineSeconds && plan_->trial_radius.has_value()) {
      trial_ = options_;
      trial_->max_errors = plan_->trial_radius;
      if (plan_->trial_algorithm != Algorithm::kUnspecified)
        trial_->algorithm = plan_->trial_algorithm;
      ASSIGN_OR_RETURN(const DecodePlan plan, code_.Plan(received, *trial_, budget));
      return this->DemandOf(plan.cost, options_.packed);
    }
    return this->DemandOf(plan_->cost, options_.packed);
  }

  const v1::DecodeOptions& given_options_;
  DecodeOptions options_;
  std::optional<DecodePlan> plan_;
  bool announced_ = false;
  // Set while the trial is the next step.
  std::optional<DecodeOptions> trial_;
  std::chrono::nanoseconds compute_time_{};
};

using ListDecode = Decode<v1::ListDecodeRequest, v1::ListDecodeResponse>;
using ListRecover = Decode<v1::ListRecoverRequest, v1::ListRecoverResponse>;

class SoftDecode final : public WorkOnCode<v1::SoftDecodeRequest, v1::SoftDecodeResponse> {
 public:
  using WorkOnCode::WorkOnCode;

  Next Step(const Budget& budget) override {
    std::vector<WeightedSymbols> positions;
    size_t weights = 0;
    for (const v1::WeightedSymbols& position : request_.positions()) {
      weights +=
          positions
              .emplace_back(WeightedSymbols{ViewOf(position.symbols()), ViewOf(position.weights())})
              .weights.size();
    }
    // Planning tries many roundings of the weights, which is too slow for the network thread.
    if (!std::exchange(announced_, true))
      return Demand{.seconds = 1e-3 + 1e-6 * static_cast<double>(weights)};
    ASSIGN_OR_RETURN(const SoftOptions options, FromProto(request_));
    if (!std::exchange(planned_, true)) {
      if (request_.has_payload()) RETURN_IF_ERROR(PayloadFormat::Of(code_.info()).status());
      ASSIGN_OR_RETURN(const Cost cost, code_.PlanSoft(positions, options, budget));
      return DemandOf(cost);
    }
    const auto start = std::chrono::steady_clock::now();
    ASSIGN_OR_RETURN(SoftResult result, code_.SoftDecode(positions, options, budget));
    FillReport({.candidates = {}, .algorithm = result.algorithm},
               std::chrono::steady_clock::now() - start, *response_.mutable_report());
    RETURN_IF_ERROR(AddCandidates(result.candidates, code_, request_, budget, response_));
    response_.set_min_score(result.min_score);
    return kDone;
  }

 private:
  bool announced_ = false;
  bool planned_ = false;
};

class DecodeBits final : public WorkOnCode<v1::DecodeBitsRequest, v1::DecodeBitsResponse> {
 public:
  using WorkOnCode::WorkOnCode;

  Next Step(const Budget& budget) override {
    BitOptions options = {.include_codewords = request_.include_codewords()};
    if (request_.has_effort()) options.effort = request_.effort();
    if (request_.max_candidates() != 0) options.max_candidates = request_.max_candidates();
    if (!std::exchange(planned_, true)) {
      if (request_.has_payload()) RETURN_IF_ERROR(PayloadFormat::Of(code_.info()).status());
      ASSIGN_OR_RETURN(const Cost cost, code_.PlanBits(ViewOf(request_.llrs()), options));
      return DemandOf(cost);
    }
    const auto start = std::chrono::steady_clock::now();
    ASSIGN_OR_RETURN(std::vector<Candidate> candidates,
                     code_.DecodeBits(ViewOf(request_.llrs()), options, budget));
    FillReport({.candidates = {},
                .algorithm = Algorithm::kOrderedStatistics,
                .guarantee = Guarantee::kProbabilistic},
               std::chrono::steady_clock::now() - start, *response_.mutable_report());
    RETURN_IF_ERROR(AddCandidates(candidates, code_, request_, budget, response_));
    return kDone;
  }

 private:
  bool planned_ = false;
};

}  // namespace

std::vector<Method> DecodeMethods() {
  constexpr auto kWords =
      Batch<ListDecode, v1::BatchListDecodeRequest, v1::BatchListDecodeResponse>;
  constexpr auto kLists =
      Batch<ListRecover, v1::BatchListRecoverRequest, v1::BatchListRecoverResponse>;
  return {Unary("ListDecode", WithCode<ListDecode>), Unary("BatchListDecode", kWords),
          Pipelined("StreamListDecode", kWords),     Unary("ListRecover", WithCode<ListRecover>),
          Unary("BatchListRecover", kLists),         Pipelined("StreamListRecover", kLists),
          Unary("SoftDecode", WithCode<SoftDecode>), Unary("DecodeBits", WithCode<DecodeBits>)};
}

}  // namespace listdec::server
