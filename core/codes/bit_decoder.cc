#include "core/codes/bit_decoder.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <numbers>

#include "absl/strings/str_cat.h"
#include "common/status_macros.h"
#include "core/cancellation.h"
#include "core/codes/rank.h"
#include "core/field/random.h"
#include "core/plan/planned_code.h"
#include "core/solve/ordered_statistics.h"

namespace listdec {
namespace {

static_assert(BitOptions::kMaxEffort == kMaxSearchLevel);

// A codeword that is this many nats less likely than another, or than chance, is dropped.
constexpr float kWindow = 12;
// The search ends once all that it has not seen weighs this little beside what it has found.
constexpr double kNegligible = 1e-4;
constexpr int kCoverageSamples = 200;
// Larger ratios, up to infinity, count as this.
constexpr float kMaxCost = 1000;

struct BitShape {
  explicit BitShape(const CodeInfo& code)
      : bits(std::countr_zero(std::stoull(code.field_size))),
        columns(bits * code.length),
        rank(bits * (code.length - code.message_length)) {}

  size_t bits;
  size_t columns;
  size_t rank;
};

// When the bits leave nearly as much unknown as the checks resolve, wrong pairs of patterns look
// as cheap as right ones, and many must be completed. From the `BitsCost` benchmarks.
double CrowdingOf(const Code& code, std::span<const float> llrs) {
  std::vector<float> costs(llrs.size());
  std::ranges::transform(llrs, costs.begin(), [](float llr) { return std::abs(llr); });
  const double load =
      Uncertainty(costs).entropy / (Real(BitShape(code.info()).rank) * std::numbers::ln2);
  return std::clamp(25 * load - 15, 1.0, 12.0);
}

Cost CostAt(const Code& code, uint32_t effort) {
  const BitShape shape(code.info());
  // A column holds whole elements, which for some fields doubles its size.
  const size_t padded = shape.bits == 1
                            ? shape.rank
                            : shape.rank / shape.bits * std::bit_ceil((shape.bits + 7) / 8) * 8;
  const double checks = effort == 0 ? 0 : Real(shape.columns) * (32 + Real(padded) / 8);
  return Cost{code.EncodeCost().seconds * 20 +
                  1e-9 * (Real(shape.columns) * (30 + kCoverageSamples) + checks),
              checks + 32 * Real(shape.columns)} +
         (effort == 0 ? Cost() : PredictOrderedStatistics(shape.columns, padded, effort));
}

absl::StatusOr<uint32_t> ChooseEffort(const Code& code, std::span<const float> llrs,
                                      const BitOptions& options) {
  const Planner& planner = PlannerOf(code);
  if (!Inside(code).has_bit_checks()) {
    return absl::InvalidArgumentError(
        absl::StrCat("code is ", planner.name(), " over a field of ", code.info().field_size,
                     " elements, but decoding bits needs a BCH code, or a Reed-Solomon code over "
                     "GF(2^m) that has parity"));
  }
  if (const BitShape shape(code.info()); llrs.size() != shape.columns) {
    return absl::InvalidArgumentError(absl::StrCat("llrs has ", llrs.size(),
                                                   " values, but must have ", shape.columns,
                                                   ": one for each bit of a word"));
  }
  if (const auto bad = std::ranges::find_if(llrs, [](float llr) { return std::isnan(llr); });
      bad != llrs.end()) {
    return absl::InvalidArgumentError(
        absl::StrCat("llrs[", bad - llrs.begin(), "] is NaN; give 0 for an unknown bit"));
  }
  if (options.effort > BitOptions::kMaxEffort) {
    return absl::InvalidArgumentError(absl::StrCat(
        "effort is ", *options.effort, ", but must be from 0 to ", BitOptions::kMaxEffort));
  }
  const Limits& limits = planner.limits();
  const double seconds =
      options.effort ? limits.max_seconds : std::min(limits.default_seconds, limits.max_seconds);
  uint32_t effort = options.effort.value_or(BitOptions::kMaxEffort);
  for (; effort > 0; --effort) {
    const Cost cost = CostAt(code, effort);
    if (cost.seconds <= seconds && cost.bytes <= Real(limits.max_memory_bytes)) break;
  }
  if (effort == options.effort.value_or(effort)) return effort;
  return absl::OutOfRangeError(absl::StrCat("effort is ", *options.effort,
                                            ", but this server decodes the bits of ",
                                            planner.name(), " with an effort of up to ", effort));
}

// A word's weight is the product of its bits' probabilities, so all words weigh 1 together. Of
// those that the search has not seen, one in 2^rank is a codeword. A candidate's chance is its
// share of the weight of all codewords.
class BitDecoder {
 public:
  BitDecoder(const Code& code, std::span<const float> llrs)
      : code_(code), shape_(code.info()), word_(code.info().length) {
    for (size_t j = 0; j < llrs.size(); ++j) {
      costs_.push_back(std::min(std::abs(llrs[j]), kMaxCost));
      if (llrs[j] > 0) Flip(word_, j);
    }
    base_cost_ = Uncertainty(costs_).base_cost;
    unseen_cost_ = Real(shape_.rank) * std::numbers::ln2 - base_cost_;
  }

  absl::Status DecodeOrdinarily() {
    const uint32_t radius = std::min(code_.info().unique_radius, code_.info().max_radius);
    ASSIGN_OR_RETURN(
        const DecodeResult result,
        code_.Decode(Received::Word(word_), {.max_errors = radius, .include_codewords = true},
                     CurrentBudget()));
    for (const Candidate& candidate : result.candidates) {
      std::vector<uint32_t> flips;
      for (uint32_t j = 0; j < shape_.columns; ++j) {
        if (Has(candidate.codeword, j) != Has(word_, j)) flips.push_back(j);
      }
      Add(flips);
    }
    return absl::OkStatus();
  }

  void Search(uint32_t effort) {
    if (effort == 0 || IsSettled(1)) return;
    const BitColumns checks = Inside(code_).BitChecks();
    std::vector<uint64_t> target(checks.size());
    for (size_t j = 0; j < shape_.columns; ++j) {
      if (Has(word_, j)) checks.AddTo(target.data(), j);
    }
    const BitProblem problem = {.columns = checks,
                                .rank = shape_.rank,
                                .costs = costs_,
                                .target = target,
                                .max_cost = static_cast<float>(unseen_cost_) + kWindow,
                                .window = kWindow};
    for (uint32_t level = 1; level <= effort && !IsSettled(unseen_); ++level) {
      OrderedStatistics round(problem, level);
      for (const Flips& flips : round.Run()) Add(flips.columns);
      if (!found_.empty() && !IsSettled(1)) unseen_ = std::min(unseen_, UnseenShare(round));
    }
  }

  absl::StatusOr<std::vector<Candidate>> List(const BitOptions& options) const {
    std::multimap<double, const std::vector<uint32_t>*> by_cost;
    for (const auto& [flips, cost] : found_) by_cost.emplace(cost, &flips);
    std::vector<Candidate> list;
    const double total = list_weight() + unseen_ * std::exp(least_cost_ - unseen_cost_);
    for (const auto& [cost, flips] : by_cost) {
      if (list.size() == options.max_candidates || cost > least_cost_ + kWindow) break;
      std::vector<uint64_t> codeword = word_;
      for (const uint32_t j : *flips) Flip(codeword, j);
      ASSIGN_OR_RETURN(
          DecodeResult result,
          code_.Decode(Received::Word(codeword),
                       {.max_errors = 0, .include_codewords = options.include_codewords},
                       CurrentBudget()));
      for (Candidate& candidate : result.candidates) {
        for (uint32_t i = 0; i < codeword.size(); ++i) {
          if (codeword[i] != word_[i]) candidate.error_positions.push_back(i);
        }
        candidate.score = -cost - base_cost_;
        candidate.chance = std::exp(least_cost_ - cost) / total;
        list.push_back(std::move(candidate));
      }
    }
    Rank(list, code_.info());
    return list;
  }

 private:
  uint64_t Mask(size_t j) const { return uint64_t{1} << (shape_.bits - 1 - j % shape_.bits); }
  bool Has(const std::vector<uint64_t>& word, size_t j) const {
    return (word[j / shape_.bits] & Mask(j)) != 0;
  }
  void Flip(std::vector<uint64_t>& word, size_t j) const { word[j / shape_.bits] ^= Mask(j); }

  void Add(const std::vector<uint32_t>& flips) {
    double cost = 0;
    for (const uint32_t j : flips) cost += costs_[j];
    found_[flips] = cost;
    least_cost_ = std::min(least_cost_, cost);
  }

  // Beside that of the likeliest.
  double list_weight() const {
    double weight = 0;
    for (const auto& [flips, cost] : found_) weight += std::exp(least_cost_ - cost);
    return weight;
  }

  bool IsSettled(double unseen) const {
    return unseen * std::exp(least_cost_ - unseen_cost_) < kNegligible * list_weight();
  }

  // By drawing errors as the input predicts them.
  double UnseenShare(const OrderedStatistics& round) {
    if (thresholds_.empty()) {
      for (const float cost : costs_)
        thresholds_.push_back(static_cast<uint64_t>(0x1p63 / (1 + std::exp(cost))));
    }
    // Seeing no miss leaves room for a fraction of one.
    double misses = 0.1;
    std::vector<uint32_t> errors;
    for (int sample = 0; sample < kCoverageSamples; ++sample) {
      errors.clear();
      for (uint32_t j = 0; j < thresholds_.size(); ++j) {
        if (random_.Next() >> 1 < thresholds_[j]) errors.push_back(j);
      }
      misses += round.Covers(errors) ? 0 : 1;
      PollBudget();
    }
    return misses / kCoverageSamples;
  }

  const Code& code_;
  BitShape shape_;
  std::vector<uint64_t> word_;
  std::vector<float> costs_;
  double base_cost_;
  // That of one codeword as heavy as 2^-rank of all words.
  double unseen_cost_;
  double unseen_ = 1;
  // The cost of each codeword, by its flips.
  std::map<std::vector<uint32_t>, double> found_;
  double least_cost_ = INFINITY;
  std::vector<uint64_t> thresholds_;
  Random random_{1};
};

}  // namespace

absl::StatusOr<Cost> PlanBitsOf(const Code& code, std::span<const float> llrs,
                                const BitOptions& options) {
  ASSIGN_OR_RETURN(const uint32_t effort, ChooseEffort(code, llrs, options));
  ASSIGN_OR_RETURN(const DecodePlan ordinary,
                   code.PlanWord({std::min(code.info().unique_radius, code.info().max_radius)}));
  Cost search = CostAt(code, effort);
  if (effort > 0) search.seconds *= CrowdingOf(code, llrs);
  return search + ordinary.cost;
}

absl::StatusOr<std::vector<Candidate>> DecodeBitsOf(const Code& code, std::span<const float> llrs,
                                                    const BitOptions& options) {
  ASSIGN_OR_RETURN(const uint32_t effort, ChooseEffort(code, llrs, options));
  BitDecoder decoder(code, llrs);
  RETURN_IF_ERROR(decoder.DecodeOrdinarily());
  decoder.Search(effort);
  return decoder.List(options);
}

}  // namespace listdec
