#include "core/codes/family.h"

#include <algorithm>
#include <tuple>
#include <utility>

#include "absl/strings/str_cat.h"
#include "common/error_details.h"
#include "common/status_macros.h"
#include "core/cancellation.h"
#include "core/codes/bit_decoder.h"
#include "core/codes/finder.h"
#include "core/codes/rank.h"
#include "core/codes/read_input.h"
#include "core/codes/soft_input.h"
#include "core/field/random.h"
#include "core/field/wire.h"
#include "core/multivariate/local_decoder.h"
#include "core/plan/planned_code.h"
#include "core/plan/soft_planner.h"

namespace listdec {
namespace {

template <Field F>
class CodeOf final : public PlannedCode {
 public:
  CodeOf(std::shared_ptr<const F> field, std::unique_ptr<const Family<F>> family, CodeSpec spec,
         const Outline& outline, const Limits& limits)
      : field_(std::move(field)),
        family_(std::move(family)),
        decoders_(family_->MakeDecoders()),
        limits_(limits),
        has_side_information_(outline.has_side_information),
        has_bit_checks_(outline.has_bit_checks),
        encode_cost_(PredictEncode(outline)),
        planner_({.name = outline.name,
                  .length = outline.length,
                  .determining_positions = outline.determining_positions,
                  .overhead = encode_cost_ + encode_cost_,
                  .bits = {.message = field_->info().bits *
                                      (outline.message_length - outline.dependent_elements),
                           .symbol = field_->info().bits * outline.symbol_width}},
                 MethodsOf(decoders_), limits),
        local_(family_->Local(*this)) {
    const FieldInfo& described = field_->info();
    const Shape word = Shape::OfWord(outline.length);
    const auto at_least_zero = [](int64_t radius) {
      return static_cast<uint32_t>(std::max<int64_t>(0, radius));
    };
    info_ = {.spec = std::move(spec),
             .field_size = ToDecimal(described.size),
             .values_per_element = static_cast<uint32_t>(described.size.size()),
             .length = outline.length,
             .symbol_width = outline.symbol_width,
             .message_length = outline.message_length,
             .unique_radius = at_least_zero(planner_.UniqueRadius(word)),
             .default_radius = at_least_zero(planner_.DefaultRadius(word, Algorithm::kUnspecified)),
             .max_radius = at_least_zero(
                 planner_.LargestRadius(word, Algorithm::kUnspecified, limits.max_seconds)),
             .table_bytes = static_cast<uint64_t>(outline.build.bytes),
             .bytes_per_element = static_cast<uint32_t>(described.packed_bytes)};
  }

  const CodeInfo& info() const override { return info_; }

  const Planner& planner() const override { return planner_; }
  bool has_bit_checks() const override { return has_bit_checks_; }
  BitColumns BitChecks() const override { return family_->BitChecks(); }

  Cost EncodeCost() const override { return encode_cost_; }

  absl::StatusOr<std::vector<uint64_t>> Encode(std::span<const uint64_t> message,
                                               const Budget& budget) const override {
    return Guarded(budget, [&]() -> absl::StatusOr<std::vector<uint64_t>> {
      ASSIGN_OR_RETURN(const Vector<F> elements, ReadMessage(message));
      return Export(family_->Encode(elements));
    });
  }

  absl::StatusOr<std::string> EncodePacked(std::string_view message,
                                           const Budget& budget) const override {
    return Guarded(budget, [&]() -> absl::StatusOr<std::string> {
      RETURN_IF_ERROR(CheckPackedCount(field_->info(), "packed_message", message.size(),
                                       info_.message_length, "the code's message length"));
      ASSIGN_OR_RETURN(Vector<F> elements, FromWire(*field_, "packed_message", message));
      RETURN_IF_ERROR(Import(elements));
      return ExportPacked(family_->Encode(elements));
    });
  }

  absl::StatusOr<SideInformation> MakeSideInformation(std::span<const uint64_t> message,
                                                      uint64_t seed,
                                                      const Budget& budget) const override {
    return Guarded(budget, [&]() -> absl::StatusOr<SideInformation> {
      RETURN_IF_ERROR(CheckHasSideInformation());
      ASSIGN_OR_RETURN(const Vector<F> elements, ReadMessage(message));
      const Vector<F> point = Random(seed).Elements(*field_, 1);
      return SideInformation{Export(point),
                             Export(family_->SideValuesOf(elements, point[0], info_.symbol_width))};
    });
  }

  absl::StatusOr<DecodePlan> Plan(const Received& received, const DecodeOptions& options,
                                  const Budget& budget) const override {
    return Guarded(budget, [&]() -> absl::StatusOr<DecodePlan> {
      ASSIGN_OR_RETURN(const Observation<F> input, ReadInApiBasis(received, options));
      return PlanShape(input.shape(), options);
    });
  }

  absl::StatusOr<DecodePlan> PlanWord(const DecodeOptions& options) const override {
    return PlanShape(Shape::OfWord(info_.length), options);
  }

  absl::StatusOr<DecodeResult> Decode(const Received& received, const DecodeOptions& options,
                                      const Budget& budget) const override {
    return Guarded(budget, [&]() -> absl::StatusOr<DecodeResult> {
      ASSIGN_OR_RETURN(Observation<F> input, ReadInApiBasis(received, options));
      family_->FromApiBasis(input.symbols);
      const Shape shape = input.shape();
      ASSIGN_OR_RETURN(const listdec::Plan plan, planner_.Choose(shape, options));
      if (options.nearest) return RunNearest(input, plan, options);
      if (const std::optional<listdec::Plan> trial = planner_.Trial(shape, plan, options)) {
        DecodeResult alone = Run(input, *trial, options);
        alone.radius = plan.radius;
        alone.chance_candidates = plan.chance_candidates;
        if (!alone.candidates.empty()) return alone;
      }
      DecodeResult result = Run(input, plan, options);
      if (result.candidates.empty() && result.guarantee != Guarantee::kComplete)
        Retreat(input, plan, options, result);
      return result;
    });
  }

  absl::StatusOr<Cost> PlanSoft(std::span<const WeightedSymbols> positions,
                                const SoftOptions& options, const Budget& budget) const override {
    return Guarded(budget, [&]() -> absl::StatusOr<Cost> {
      ASSIGN_OR_RETURN(const auto input, SoftInput<F>::Read(*field_, info_, limits_, positions));
      ASSIGN_OR_RETURN(const SoftPlan soft,
                       PlanWeights(planner_, input.weights, input.symbols.starts, options));
      // SoftDecode plans again.
      return Nanos(1e3 * Real(input.weights.size())) + (soft.plan ? soft.plan->offer.cost : Cost{});
    });
  }

  absl::StatusOr<SoftResult> SoftDecode(std::span<const WeightedSymbols> positions,
                                        const SoftOptions& options,
                                        const Budget& budget) const override {
    return Guarded(budget, [&]() -> absl::StatusOr<SoftResult> {
      ASSIGN_OR_RETURN(auto input, SoftInput<F>::Read(*field_, info_, limits_, positions));
      family_->FromApiBasis(input.symbols.symbols);
      ASSIGN_OR_RETURN(SoftPlan soft,
                       PlanWeights(planner_, input.weights, input.symbols.starts, options));
      if (!soft.plan) return SoftResult{{}, soft.min_score, options.algorithm};
      const size_t most = MaxCandidates(options.include_codewords);
      std::vector<Vector<F>> messages =
          FinderOf(most).Find(input.WithLevels(soft.levels), *soft.plan).value();
      SoftResult result = {{}, soft.min_score, decoders_[soft.plan->method]->algorithm()};
      for (Vector<F>& message : messages) {
        PollBudget();
        Vector<F> codeword = family_->Encode(message);
        Candidate& candidate = result.candidates.emplace_back();
        input.Judge(codeword, planner_.bits(), candidate);
        candidate.message = Export(std::move(message));
        if (options.include_codewords) candidate.codeword = Export(std::move(codeword));
      }
      Rank(result.candidates, info_);
      input.ShareChances(planner_.bits(), soft.min_score, result.candidates);
      if (result.candidates.size() > most) {
        if (result.candidates[most].score >= soft.min_score)
          return planner_.SearchFailed({}, *soft.plan, {SearchTooLong::Reason::kCandidates}, most);
        result.candidates.resize(most);
      }
      return result;
    });
  }

  absl::StatusOr<Cost> PlanBits(std::span<const float> llrs,
                                const BitOptions& options) const override {
    return PlanBitsOf(*this, llrs, options);
  }

  absl::StatusOr<std::vector<Candidate>> DecodeBits(std::span<const float> llrs,
                                                    const BitOptions& options,
                                                    const Budget& budget) const override {
    return Guarded(budget, [&] { return DecodeBitsOf(*this, llrs, options); });
  }

  Cost StartLocalCost() const override { return local_ ? PredictLocalStart(*local_) : Cost{}; }

  absl::StatusOr<std::unique_ptr<LocalDecoder>> StartLocal(const LocalQuestion& question,
                                                           const Budget& budget) const override {
    if (local_) return Guarded(budget, [&] { return StartLocalDecoder(*local_, question); });
    return absl::InvalidArgumentError(
        absl::StrCat("code is ", planner_.name(),
                     ", but local decoding needs a multivariate_multiplicity code"));
  }

 private:
  Cost PredictEncode(const Outline& outline) const {
    const double elements = static_cast<double>(outline.length) * outline.symbol_width;
    const auto limbs = static_cast<double>(field_->info().size.size());
    return {1e-9 * (family_->EncodeNanos(outline) + elements * limbs),
            outline.scratch_bytes_per_value * elements * limbs};
  }

  absl::StatusOr<Vector<F>> ReadMessage(std::span<const uint64_t> message) const {
    RETURN_IF_ERROR(CheckCount(field_->info(), "message", message.size(), info_.message_length,
                               "the code's message length"));
    ASSIGN_OR_RETURN(Vector<F> elements, FromWire(*field_, "message", message));
    RETURN_IF_ERROR(Import(elements));
    return elements;
  }

  absl::Status Import(Vector<F>& message) const {
    family_->FromApiBasis(message);
    return family_->CheckMessage(message);
  }

  absl::StatusOr<Observation<F>> ReadInApiBasis(const Received& received,
                                                const DecodeOptions& options) const {
    ASSIGN_OR_RETURN(Observation<F> input, ReadInput(*field_, info_, limits_, received));
    if (options.side_information) {
      RETURN_IF_ERROR(CheckHasSideInformation());
      ASSIGN_OR_RETURN(input.side, ReadSideInformation(*field_, info_, *options.side_information));
    }
    return input;
  }

  absl::Status CheckHasSideInformation() const {
    if (has_side_information_) return absl::OkStatus();
    return absl::InvalidArgumentError(absl::StrCat(
        "side_information is for folded and multiplicity codes, but this is ", planner_.name()));
  }

  // A list that side information has thinned is no longer every codeword within the radius.
  static Guarantee GuaranteeOf(const DecodeOptions& options, bool complete) {
    return complete && !options.side_information ? Guarantee::kComplete : Guarantee::kProbabilistic;
  }

  static bool IsComplete(const listdec::Plan& plan) {
    return plan.offer.guarantee == Guarantee::kComplete;
  }

  absl::StatusOr<DecodePlan> PlanShape(const Shape& shape, const DecodeOptions& options) const {
    ASSIGN_OR_RETURN(const listdec::Plan plan, planner_.Choose(shape, options));
    DecodePlan result = {.radius = static_cast<uint32_t>(plan.radius),
                         .algorithm = decoders_[plan.method]->algorithm(),
                         .guarantee = GuaranteeOf(options, planner_.IsSure(shape, plan)),
                         .cost = plan.offer.cost,
                         .chance_candidates = plan.chance_candidates};
    if (const std::optional<listdec::Plan> trial = planner_.Trial(shape, plan, options)) {
      result.trial_radius = trial->radius;
    }
    if (!IsComplete(plan) && plan.offer.searches) result.cost.seconds += plan.search_seconds;
    if (!options.nearest || IsComplete(plan)) return result;
    // As RunNearest does.
    if (const std::optional<listdec::Plan> sure = planner_.LargestComplete(shape, plan)) {
      result.cost = {result.cost.seconds + sure->offer.cost.seconds,
                     std::max(result.cost.bytes, sure->offer.cost.bytes)};
      if (!plan.named && !plan.offer.searches)
        std::tie(result.trial_radius, result.trial_algorithm) =
            std::pair(result.radius, result.algorithm);
    }
    return result;
  }

  // A probabilistic method is quick, and what it finds is the nearest. If it finds nothing, the
  // complete ones go as far as they can, so that a larger radius never loses what a smaller one
  // finds.
  DecodeResult RunNearest(const Observation<F>& input, const listdec::Plan& last,
                          const DecodeOptions& options) const {
    if (IsComplete(last)) return StepOutwards(input, last, options);
    const std::optional<listdec::Plan> sure = planner_.LargestComplete(input.shape(), last);
    if (sure) {
      const listdec::Plan unique = planner_.NextStep(input.shape(), -1, *sure, options.algorithm);
      DecodeResult near = Nearest(input, Run(input, unique, options));
      if (!near.candidates.empty()) return near;
    }
    DecodeResult likely = Nearest(input, Run(input, last, options));
    if (!sure || !likely.candidates.empty() || likely.guarantee == Guarantee::kComplete)
      return likely;
    DecodeResult near = StepOutwards(input, *sure, options);
    return near.candidates.empty() ? likely : near;
  }

  DecodeResult StepOutwards(const Observation<F>& input, const listdec::Plan& last,
                            const DecodeOptions& options) const {
    for (int64_t done = -1;;) {
      const listdec::Plan step = planner_.NextStep(input.shape(), done, last, options.algorithm);
      DecodeResult result = Nearest(input, Run(input, step, options));
      done = step.radius;
      if (!result.candidates.empty() || done == last.radius) return result;
    }
  }

  // Shrinks the radius to the first candidate's errors.
  DecodeResult Nearest(const Observation<F>& input, DecodeResult result) const {
    if (result.candidates.empty()) return result;
    result.radius = result.candidates[0].error_positions.size();
    result.chance_candidates = planner_.Chance(input.shape(), result.radius);
    std::erase_if(result.candidates, [&](const Candidate& candidate) {
      return candidate.error_positions.size() > result.radius;
    });
    return result;
  }

  // Adds to the empty result of a probabilistic plan what a complete one finds for a like cost.
  void Retreat(const Observation<F>& input, const listdec::Plan& plan, const DecodeOptions& options,
               DecodeResult& result) const {
    if (planner_.IsSure(input.shape(), plan)) return;
    const std::optional<listdec::Plan> sure = planner_.Retreat(input.shape(), plan);
    if (!sure) return;
    DecodeResult near = Run(input, *sure, options);
    if (near.candidates.empty()) return;
    result.candidates = std::move(near.candidates);
    result.algorithm = near.algorithm;
  }

  // The longest list that fits the limits.
  size_t MaxCandidates(bool with_codewords) const {
    // A value is held by the search, by the result and by a server's response, and takes up to 10
    // bytes on the wire.
    constexpr uint64_t kBytesPerValue = 36;
    const uint64_t elements =
        info_.message_length + (with_codewords ? uint64_t{info_.length} * info_.symbol_width : 0);
    const uint64_t each =
        kBytesPerValue * (elements * info_.values_per_element + (info_.length + 1) / 2);
    return std::clamp<uint64_t>(limits_.max_memory_bytes / each, 1, limits_.max_candidates);
  }

  Finder<F> FinderOf(size_t max_candidates) const {
    return {*family_, decoders_, planner_, info_.message_length, max_candidates};
  }

  DecodeResult Run(const Observation<F>& input, listdec::Plan plan,
                   const DecodeOptions& options) const {
    const size_t most = MaxCandidates(options.include_codewords);
    std::optional<std::vector<Vector<F>>> messages = FinderOf(most).Find(input, plan);
    DecodeResult result = {
        .candidates = {},
        .radius = static_cast<uint32_t>(plan.radius),
        .algorithm = decoders_[plan.method]->algorithm(),
        .guarantee = GuaranteeOf(options, messages && (IsComplete(plan) || plan.offer.searches)),
        .chance_candidates = plan.chance_candidates};
    if (!messages) return result;
    // If the list may be too long: the errors of each codeword within the radius.
    std::vector<size_t> distances;
    std::ranges::sort(*messages);
    messages->erase(std::ranges::unique(*messages).begin(), messages->end());
    for (Vector<F>& message : *messages) {
      if (messages->size() > 1) PollBudget();
      Vector<F> codeword = family_->Encode(message);
      std::vector<uint32_t> errors = ErrorPositions(input, codeword);
      if (std::ssize(errors) > plan.radius) continue;
      if (input.side && family_->SideValuesOf(message, input.side->point,
                                              input.side->values.size()) != input.side->values)
        continue;
      if (messages->size() > most) distances.push_back(errors.size());
      if (result.candidates.size() == most) continue;
      Candidate& candidate = result.candidates.emplace_back();
      candidate.error_positions = std::move(errors);
      if (options.packed) {
        candidate.packed_message = ExportPacked(std::move(message));
        if (options.include_codewords)
          candidate.packed_codeword = ExportPacked(std::move(codeword));
      } else {
        candidate.message = Export(std::move(message));
        if (options.include_codewords) candidate.codeword = Export(std::move(codeword));
      }
    }
    Rank(result.candidates, info_);
    if (distances.size() > most) {
      std::ranges::sort(distances);
      // The radius that holds few enough is just below that of the first candidate too many.
      const size_t errors = distances[most];
      Abandon(WithMaxRadius(
          absl::OutOfRangeError(absl::StrCat(
              distances.size(), " codewords are within ", plan.radius,
              " errors, but a list may hold ", most,
              errors > 0 ? absl::StrCat("; max_errors of ", errors - 1, " would work") : "")),
          static_cast<int64_t>(errors) - 1));
    }
    return result;
  }

  std::vector<uint32_t> ErrorPositions(const Observation<F>& input,
                                       const Vector<F>& codeword) const {
    std::vector<uint32_t> errors(input.length);
    size_t count = 0;
    if (input.width == 1 && input.starts.empty()) {
      count = field_->kernels().FindDifferences(errors.data(), codeword.data(),
                                                input.symbols.data(), input.length);
    } else {
      for (uint32_t i = 0; i < input.length; ++i) {
        if (input.count(i) > 0 && !input.Lists(i, {&codeword[i * input.width], input.width}))
          errors[count++] = i;
      }
    }
    errors.resize(count);
    return errors;
  }

  std::vector<uint64_t> Export(Vector<F> elements) const {
    family_->ToApiBasis(elements);
    return ToWire(*field_, elements);
  }

  std::string ExportPacked(Vector<F> elements) const {
    family_->ToApiBasis(elements);
    return ToPacked(*field_, elements);
  }

  std::shared_ptr<const F> field_;
  std::unique_ptr<const Family<F>> family_;
  Decoders<F> decoders_;
  Limits limits_;
  bool has_side_information_;
  bool has_bit_checks_;
  Cost encode_cost_;
  Planner planner_;
  std::optional<LocalContext> local_;
  CodeInfo info_;
};

}  // namespace

template <Field F>
std::shared_ptr<const Code> MakeCodeOf(std::shared_ptr<const F> field,
                                       std::unique_ptr<const Family<F>> family, CodeSpec spec,
                                       const Outline& outline, const Limits& limits) {
  return std::make_shared<CodeOf<F>>(std::move(field), std::move(family), std::move(spec), outline,
                                     limits);
}

#define INSTANTIATE(F)                                                                        \
  template std::shared_ptr<const Code> MakeCodeOf(std::shared_ptr<const F>,                   \
                                                  std::unique_ptr<const Family<F>>, CodeSpec, \
                                                  const Outline&, const Limits&)
LISTDEC_FOR_EACH_FIELD(INSTANTIATE);

}  // namespace listdec
