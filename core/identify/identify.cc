#include "listdec/identify.h"

#include <bit>
#include <cmath>
#include <numeric>
#include <set>

#include "absl/strings/str_cat.h"
#include "common/status_macros.h"
#include "core/cancellation.h"
#include "core/codes/dual_basis.h"
#include "core/identify/bch_search.h"
#include "core/identify/describe.h"
#include "core/identify/neighbours.h"
#include "core/identify/root_search.h"
#include "listdec/code.h"

namespace listdec {
namespace {

using identify::Evidence;
using identify::Finding;
using identify::LogField;
using identify::RootSearch;
using identify::Sample;

constexpr uint32_t kMaxPrime = 1023;
constexpr uint32_t kMaxBchSize = 1 << 14;
// A field is tried unless it is this unlikely to give no larger symbol.
constexpr double kMinPlausibility = 1e-3;
// For each of the three stages. Bytes need less.
constexpr double kMaxStageNanos = 8e9;
constexpr double kMaxByteStageNanos = 2.5e8;

absl::Status Check(std::span<const SampleWord> words) {
  if (words.empty() || words.size() > IdentifyOptions::kMaxWords) {
    return absl::InvalidArgumentError(absl::StrCat("words has ", words.size(),
                                                   " entries, but must have from 1 to ",
                                                   IdentifyOptions::kMaxWords));
  }
  const size_t length = words[0].symbols.size();
  for (size_t w = 0; w < words.size(); ++w) {
    const auto& [symbols, erasures] = words[w];
    if (symbols.size() != length || length < 3 || length > IdentifyOptions::kMaxLength) {
      return absl::InvalidArgumentError(absl::StrCat(
          "words[", w, "] has ", symbols.size(),
          " symbols, but all must have the same number, from 3 to ", IdentifyOptions::kMaxLength,
          w > 0 ? absl::StrCat("; the first has ", length) : ""));
    }
    if (const uint64_t largest = std::ranges::max(symbols);
        largest >= IdentifyOptions::kMaxFieldSize) {
      return absl::InvalidArgumentError(absl::StrCat("words[", w, "] holds ", largest,
                                                     ", but symbols must be below ",
                                                     IdentifyOptions::kMaxFieldSize));
    }
    if (!erasures.empty() && std::ranges::max(erasures) >= length) {
      return absl::InvalidArgumentError(absl::StrCat("words[", w, "].erasures holds ",
                                                     std::ranges::max(erasures),
                                                     ", but positions go from 0 to ", length - 1));
    }
  }
  return absl::OkStatus();
}

class Search {
 public:
  static absl::StatusOr<Search> Make(std::span<const SampleWord> words,
                                     const IdentifyOptions& options) {
    RETURN_IF_ERROR(Check(words));
    Search search(words);
    if (options.near) {
      RETURN_IF_ERROR(search.TakeNear(*options.near));
    } else if (!options.field_order.empty()) {
      RETURN_IF_ERROR(search.TakeField(options.field_order));
    } else {
      search.GuessFields();
    }
    return search;
  }

  double PredictNanos() const {
    if (near_ && !is_bch())
      return identify::NeighbourNanos(near_field_, std::get<CyclicReedSolomonSpec>(near_->family),
                                      samples_.size());
    double nanos = 1e6;
    for (const uint32_t size : bch_sizes_)
      nanos += identify::BchNanos(size, length_, samples_.size(), NearErrors());
    for (const Stage stage : kStages) {
      for (const auto& [field, words] : PlanStage(stage))
        nanos += StageNanos(stage, field.size, words);
    }
    return nanos;
  }

  std::vector<IdentifiedCode> Run() const {
    if (samples_.empty()) return {};
    if (near_ && !is_bch()) {
      auto found = identify::FindNeighbour(samples_, near_field_,
                                           std::get<CyclicReedSolomonSpec>(near_->family),
                                           IdentifiedCode::kMaxChance);
      return found ? std::vector{Report(found->first, found->second, 0)}
                   : std::vector<IdentifiedCode>();
    }
    const double tries = std::log(CountHypotheses());
    const double min_nats = tries - std::log(IdentifiedCode::kMaxChance);
    for (const uint32_t size : bch_sizes_) {
      if (const auto found = identify::FindBch(samples_, size, NearErrors(), min_nats))
        return {Report(found->spec, found->evidence, tries)};
    }
    for (const Stage stage : kStages) {
      for (const auto& [field, words] : PlanStage(stage)) {
        const LogField logs = *LogField::Make(field.size, field.modulus);
        RootSearch search(logs, identify::InBasis(samples_, field.is_dual), words, min_nats);
        std::optional<Finding> finding = (search.*stage)();
        if (!finding) continue;
        finding->is_dual = field.is_dual;
        std::vector<IdentifiedCode> codes;
        for (const CodeSpec& spec : identify::SpecsOf(*finding, length_))
          codes.push_back(Report(spec, finding->evidence, tries));
        return codes;
      }
    }
    return {};
  }

 private:
  using Stage = std::optional<Finding> (RootSearch::*)();
  static constexpr std::array<Stage, 3> kStages = {&RootSearch::Usual, &RootSearch::WithGap,
                                                   &RootSearch::Unusual};

  struct FieldGuess {
    uint32_t size;
    uint32_t modulus = 0;
    bool is_dual = false;
  };

  // A word of one value fits too many codes, and a repeated one says nothing new.
  explicit Search(std::span<const SampleWord> words)
      : length_(words[0].symbols.size()), given_(words.size()) {
    std::set<identify::Symbols> seen;
    for (size_t w = 0; w < words.size(); ++w) {
      Sample sample = {{words[w].symbols.rbegin(), words[w].symbols.rend()}, {}};
      for (const uint32_t position : std::set(words[w].erasures.begin(), words[w].erasures.end()))
        sample.coefficients[sample.erasures.emplace_back(length_ - 1 - position)] = 0;
      const auto [least, most] = std::ranges::minmax(sample.coefficients);
      if (least == most || !seen.insert(sample.coefficients).second) continue;
      largest_ = std::max<uint32_t>(largest_, most);
      samples_.push_back(std::move(sample));
      indices_.push_back(w);
    }
  }

  bool is_bch() const { return near_ && std::holds_alternative<BchSpec>(near_->family); }
  std::optional<uint32_t> NearErrors() const {
    return is_bch() ? std::optional(std::get<BchSpec>(near_->family).errors) : std::nullopt;
  }

  absl::Status TakeNear(const CodeSpec& near) {
    near_ = near;
    const auto* const cyclic = std::get_if<CyclicReedSolomonSpec>(&near.family);
    ASSIGN_OR_RETURN(near_field_, ParseFieldOrder(near.field));
    const uint32_t length = cyclic != nullptr ? cyclic->length
                            : is_bch()        ? std::get<BchSpec>(near.family).length
                                              : 0;
    const bool is_known_kind =
        near_field_.characteristic == 2 ? near_field_.degree > 1 : near_field_.degree == 1;
    if (length != length_ || !is_known_kind ||
        near_field_.HasAtLeast((is_bch() ? kMaxBchSize : IdentifyOptions::kMaxFieldSize) + 1) ||
        largest_ >= (is_bch() ? 2 : near_field_.size[0]) ||
        (cyclic != nullptr && (cyclic->generator >= near_field_.size[0]))) {
      return absl::InvalidArgumentError(
          "near must be a bch code over at most 2^14 elements, or a cyclic_reed_solomon code over "
          "a binary or prime field of at most 4096, "
          "with the words' length and symbols");
    }
    RETURN_IF_ERROR(BuildCost(near).status());
    ASSIGN_OR_RETURN(near_field_, ResolveField(near.field));
    near_->field = near_field_.spec;
    if (is_bch()) bch_sizes_.push_back(near_field_.size[0]);
    if (near_field_.degree == 1) near_->field.modulus = near_field_.spec.modulus = 0;
    return absl::OkStatus();
  }

  absl::Status TakeField(const std::string& order) {
    const absl::StatusOr<FieldInfo> field = ParseFieldOrder({order});
    const uint64_t size = field.ok() && !field->HasAtLeast(kMaxBchSize + 1) ? field->size[0] : 0;
    if (size > length_ && size > largest_) {
      if (largest_ <= 1 && std::has_single_bit(size)) bch_sizes_.push_back(size);
      if (largest_ > 1 && size <= IdentifyOptions::kMaxFieldSize) AddField(size);
    }
    if (!bch_sizes_.empty() || !fields_.empty()) return absl::OkStatus();
    return absl::InvalidArgumentError(
        absl::StrCat("field_order is \"", order.substr(0, 20),
                     "\", but must be a prime or a power of two above both the length, ", length_,
                     ", and the largest symbol, ", largest_, ", and at most ",
                     largest_ <= 1 ? kMaxBchSize : IdentifyOptions::kMaxFieldSize));
  }

  void GuessFields() {
    const uint32_t least = std::max<uint32_t>(largest_, length_) + 1;
    if (largest_ <= 1) {
      // Shortening seldom takes more than three quarters.
      for (uint32_t size = std::bit_ceil(least);
           size <= std::min(4 * std::bit_ceil(least), kMaxBchSize); size *= 2)
        bch_sizes_.push_back(size);
      return;
    }
    // A message may be small numbers, but the parity of a word is a few random symbols at least.
    const auto is_plausible = [&](uint32_t size) {
      return std::pow(static_cast<double>(least) / size, 4 * samples_.size()) > kMinPlausibility;
    };
    for (uint32_t size = std::bit_ceil(least); size <= IdentifyOptions::kMaxFieldSize &&
                                               (size == std::bit_ceil(least) || is_plausible(size));
         size *= 2)
      AddField(size);
    for (uint32_t size = least | 1; size <= kMaxPrime && is_plausible(size); size += 2)
      AddField(size);
    // The likeliest size first.
    std::ranges::stable_sort(
        fields_, {}, [&](const FieldGuess& field) { return field.size != std::bit_ceil(least); });
  }

  // Most people use a primitive modulus, and most of those one with few terms.
  void AddField(uint32_t size) {
    if (!std::has_single_bit(size)) {
      if (LogField::Make(size, 0)) fields_.push_back({size});
      return;
    }
    std::vector<uint32_t> moduli = LogField::Moduli(size);
    std::ranges::stable_sort(moduli, {}, [](uint32_t modulus) { return std::popcount(modulus); });
    for (const uint32_t modulus : moduli) {
      fields_.push_back({size, modulus});
      if (modulus == kCcsdsModulus) fields_.push_back({size, modulus, true});
    }
  }

  double StageNanos(Stage stage, uint32_t size, size_t words) const {
    return RootSearch::SpectraNanos(size, length_, words) +
           (stage == &RootSearch::Usual     ? RootSearch::UsualNanos(size, words)
            : stage == &RootSearch::WithGap ? RootSearch::GapNanos(size, length_, words)
                                            : RootSearch::UnusualNanos(size, words));
  }

  // Each field with the number of words to search in it. Short of time, the likelier size keeps its
  // fields and takes fewer words; then the last fields go.
  std::vector<std::pair<FieldGuess, size_t>> PlanStage(Stage stage) const {
    std::vector<std::pair<FieldGuess, size_t>> plan;
    if (fields_.empty()) return plan;
    double left = fields_[0].size <= 256 ? kMaxByteStageNanos : kMaxStageNanos;
    const auto likeliest =
        static_cast<double>(std::ranges::count(fields_, fields_[0].size, &FieldGuess::size));
    size_t words = std::min(samples_.size(), RootSearch::kMaxSearched);
    while (words > 1 && likeliest * StageNanos(stage, fields_[0].size, words) > left) --words;
    for (const FieldGuess& field : fields_) {
      if (stage == &RootSearch::WithGap && length_ + 1 >= field.size) continue;
      if ((left -= StageNanos(stage, field.size, words)) < 0 && !plan.empty()) break;
      plan.emplace_back(field, words);
    }
    return plan;
  }

  // Every step, first root and number of roots, with and without a gap.
  double CountHypotheses() const {
    double count = 1;
    for (const FieldGuess& field : fields_)
      count += 1.5 * field.size * field.size * static_cast<double>(length_);
    for (const uint32_t size : bch_sizes_) count += static_cast<double>(size * length_);
    return count;
  }

  IdentifiedCode Report(const CodeSpec& spec, const Evidence& evidence, double tries) const {
    IdentifiedCode code = {spec, identify::DescriptionOf(spec), identify::ListedNameOf(spec),
                           std::exp(tries - evidence.nats)};
    code.errors.resize(given_);
    for (size_t i = 0; i < indices_.size(); ++i) code.errors[indices_[i]] = evidence.errors[i];
    if (!near_) return code;
    const std::vector<std::string> before = identify::SettingsOf(*near_, true);
    code.changes = identify::SettingsOf(spec, true);
    std::erase_if(code.changes, [&](const std::string& setting) {
      return std::ranges::count(before, setting) > 0;
    });
    return code;
  }

  size_t length_;
  size_t given_;
  std::vector<Sample> samples_;
  // Of each among the given words.
  std::vector<size_t> indices_;
  uint32_t largest_ = 0;
  std::vector<FieldGuess> fields_;
  std::vector<uint32_t> bch_sizes_;
  std::optional<CodeSpec> near_;
  FieldInfo near_field_;
};

}  // namespace

absl::StatusOr<Cost> PlanIdentify(std::span<const SampleWord> words,
                                  const IdentifyOptions& options) {
  ASSIGN_OR_RETURN(const Search search, Search::Make(words, options));
  return Cost{1e-9 * search.PredictNanos(),
              2e6 + 16 * static_cast<double>(words.size() * words[0].symbols.size())};
}

absl::StatusOr<std::vector<IdentifiedCode>> Identify(std::span<const SampleWord> words,
                                                     const IdentifyOptions& options,
                                                     const Budget& budget) {
  return Guarded(budget, [&]() -> absl::StatusOr<std::vector<IdentifiedCode>> {
    ASSIGN_OR_RETURN(const Search search, Search::Make(words, options));
    return search.Run();
  });
}

}  // namespace listdec
