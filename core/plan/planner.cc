#include "core/plan/planner.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "common/dcheck.h"
#include "common/error_details.h"
#include "common/status_macros.h"
#include "core/bisect.h"

namespace listdec {
namespace {

constexpr size_t kRememberedPlans = 128;
// A trial that costs more would slow damaged words more than it speeds up clean ones.
constexpr double kMaxTrialShare = 1.0 / 3;
// Every search gets this many times its predicted cost, so that one admitted just within the limit
// is not then refused. So does the retreat after one that is not sure to end.
constexpr double kPatience = 3;
// Enough for the searches of small codes to end.
constexpr double kLeastPatienceSeconds = 0.05;
// Without a radius of their own, callers should seldom see a candidate that chance put there.
constexpr double kMaxDefaultListSize = 0.05;

double Patience(const Plan& plan) { return kPatience * plan.offer.cost.seconds; }

std::string NameOf(Algorithm algorithm) {
  const auto number = static_cast<size_t>(algorithm);
  return number < kAlgorithmNames.size() ? kAlgorithmNames[number]
                                         : absl::StrCat(static_cast<int>(algorithm));
}

}  // namespace

Planner::Planner(Subject subject, std::vector<const Method*> methods, const Limits& limits)
    : subject_(std::move(subject)), methods_(std::move(methods)), limits_(limits) {}

absl::StatusOr<Plan> Planner::Choose(const Shape& shape, const DecodeOptions& options) const {
  const Request request = {shape, options.max_errors, options.algorithm};
  {
    const std::scoped_lock lock(mutex_);
    if (const auto known = recent_.find(request); known != recent_.end()) return known->second;
  }
  ASSIGN_OR_RETURN(const Plan plan, Search(shape, options));
  LISTDEC_DCHECK(IsSound(shape, options, plan));
  const std::scoped_lock lock(mutex_);
  if (recent_.size() == kRememberedPlans) recent_.clear();
  recent_.emplace(request, plan);
  return plan;
}

absl::StatusOr<Plan> Planner::Search(const Shape& shape, const DecodeOptions& options) const {
  RETURN_IF_ERROR(CheckAlgorithm(options.algorithm, methods_));
  if (Spare(shape) < 0) {
    return WithDetail(
        absl::OutOfRangeError(absl::StrCat(
            subject_.length - shape.positions, " positions are erased, but ", subject_.name,
            " can fill at most ", subject_.length - subject_.determining_positions, " erasures")),
        kFieldDetail, "erasures");
  }
  const int64_t radius =
      options.max_errors ? *options.max_errors : DefaultRadius(shape, options.algorithm);
  for (const Guarantee guarantee : {Guarantee::kComplete, Guarantee::kProbabilistic}) {
    const Wish wish = {options.algorithm, limits_.max_seconds, guarantee};
    std::optional<Plan> plan = Cheapest(shape, radius, wish);
    if (!plan && radius >= 0) {
      // Predicted cost need not rise with the radius, yet all radii up to the largest must work.
      const int64_t largest = Largest(shape, wish);
      if (largest > radius) plan = Cheapest(shape, largest, wish);
    }
    if (!plan) continue;
    plan->radius = radius;
    plan->chance_candidates = Chance(shape, radius);
    plan->named = options.algorithm != Algorithm::kUnspecified;
    if (const std::optional<Plan> sure = Fallback(shape, *plan)) {
      plan->search_seconds = std::max(sure->offer.cost.seconds, 2 * plan->offer.cost.seconds);
    } else if (plan->offer.guarantee != Guarantee::kComplete) {
      plan->search_seconds =
          std::min(std::max(Patience(*plan), kLeastPatienceSeconds), limits_.max_seconds);
    }
    return *plan;
  }
  return Unreachable(shape, options);
}

bool Planner::IsSound(const Shape& shape, const DecodeOptions& options, const Plan& plan) const {
  const Offer& offer = plan.offer;
  return plan.radius == options.max_errors.value_or(plan.radius) && plan.radius <= offer.radius &&
         offer.radius <= Spare(shape) && offer.cost.seconds <= limits_.max_seconds &&
         FitsMemory(offer.cost) &&
         (!plan.named || methods_[plan.method]->algorithm() == options.algorithm);
}

Plan Planner::NextStep(const Shape& shape, int64_t done, const Plan& last,
                       Algorithm algorithm) const {
  const auto plan_for = [&](int64_t radius) {
    return radius >= last.radius ? last : Choose(shape, {radius, algorithm}).value_or(last);
  };
  if (done < UniqueRadius(shape) && shape.longest_list == 1) return plan_for(UniqueRadius(shape));
  const Plan next = plan_for(done + 1);
  if (last.offer.cost.seconds <= 2 * next.offer.cost.seconds) return last;
  return plan_for(std::max(done + 1, LargestRadius(shape, algorithm, 2 * next.offer.cost.seconds)));
}

std::optional<Plan> Planner::Fallback(const Shape& shape, const Plan& plan) const {
  if (!plan.offer.searches || plan.named || plan.offer.agreement > 0) return std::nullopt;
  return Cheapest(
      shape, plan.radius,
      {.seconds = limits_.max_seconds, .may_search = plan.offer.may_fail, .may_fail = false});
}

std::optional<Plan> Planner::LargestWithoutSearch(const Shape& shape, double seconds) const {
  const Wish wish = {.seconds = seconds, .may_search = false};
  return Cheapest(shape, Largest(shape, wish), wish);
}

Algorithm Planner::NamedIn(const Plan& plan) const {
  return plan.named ? methods_[plan.method]->algorithm() : Algorithm::kUnspecified;
}

std::optional<Plan> Planner::LargestBelow(const Shape& shape, const Plan& plan,
                                          double seconds) const {
  const int64_t radius = std::min(plan.radius - 1, LargestRadius(shape, NamedIn(plan), seconds));
  if (radius < 0) return std::nullopt;
  absl::StatusOr<Plan> smaller = Choose(shape, {radius, NamedIn(plan)});
  return smaller.ok() ? std::optional(*std::move(smaller)) : std::nullopt;
}

std::optional<Plan> Planner::Retreat(const Shape& shape, const Plan& plan) const {
  return LargestBelow(shape, plan, std::min(Patience(plan), limits_.max_seconds));
}

std::optional<Offer> Planner::OfferFor(const Shape& shape, int64_t radius,
                                       Algorithm algorithm) const {
  for (const Guarantee guarantee : {Guarantee::kComplete, Guarantee::kProbabilistic}) {
    if (auto plan = Cheapest(shape, radius, {algorithm, limits_.max_seconds, guarantee}))
      return std::move(plan->offer);
  }
  return std::nullopt;
}

std::optional<Plan> Planner::Trial(const Shape& shape, const Plan& plan,
                                   const DecodeOptions& options) const {
  if (options.algorithm != Algorithm::kUnspecified || shape.longest_list > 1 ||
      plan.radius <= UniqueRadius(shape))
    return std::nullopt;
  const absl::StatusOr<Plan> trial = Choose(
      shape, {.max_errors = options.nearest ? UniqueRadius(shape) : Spare(shape) - plan.radius});
  if (!trial.ok() || trial->offer.guarantee != Guarantee::kComplete ||
      trial->offer.cost.seconds > kMaxTrialShare * plan.offer.cost.seconds) {
    return std::nullopt;
  }
  return *trial;
}

absl::Status Planner::SearchFailed(const Shape& shape, const Plan& plan,
                                   const SearchTooLong& failure, size_t max_candidates) const {
  using Reason = SearchTooLong::Reason;
  if (plan.offer.agreement > 0) {
    return absl::OutOfRangeError(
        "a complete search with these weights would pass the server's limits; raise min_score");
  }
  std::string limit =
      absl::StrCat("a complete search would pass the limit of ", limits_.max_seconds, " s");
  // Only unique decoding is sure to have a short list.
  int64_t sure = shape.longest_list > 1 ? -1 : UniqueRadius(shape);
  if (failure.reason == Reason::kTime) {
    sure = Largest(
        shape, {.algorithm = NamedIn(plan), .seconds = limits_.max_seconds, .may_search = false});
  } else if (failure.reason == Reason::kCandidates && max_candidates == limits_.max_candidates) {
    limit = absl::StrCat("the list would pass the limit of ", max_candidates, " codewords");
  } else {
    limit = absl::StrCat("the list would pass the limit of ", limits_.max_memory_bytes, " bytes");
  }
  const bool works = sure >= 0 && sure < plan.radius;
  return WithMaxRadius(absl::OutOfRangeError(absl::StrCat(
                           "within ", plan.radius, " errors of this input, ", limit,
                           works ? absl::StrCat("; max_errors of ", sure, " works for every input")
                                 : "; fewer errors or shorter lists may work")),
                       works ? sure : -1);
}

int64_t Planner::DefaultRadius(const Shape& shape, Algorithm algorithm) const {
  const int64_t quick =
      Largest(shape, {.algorithm = algorithm,
                      .seconds = std::min(limits_.default_seconds, limits_.max_seconds),
                      .may_fail = algorithm != Algorithm::kUnspecified,
                      .max_list_size = kMaxDefaultListSize});
  if (quick >= UniqueRadius(shape)) return quick;
  // A long code gets what an ordinary decoder would give it, however long that takes.
  const int64_t largest = LargestRadius(shape, algorithm, limits_.max_seconds);
  return shape.longest_list > 1 ? std::max(quick, std::min<int64_t>(0, largest))
                                : std::min(UniqueRadius(shape), largest);
}

template <class Reach>
std::optional<Plan> Planner::Cheapest(const Wish& wish, const Reach& reach) const {
  std::optional<Plan> best;
  for (size_t i = 0; i < methods_.size(); ++i) {
    if (wish.algorithm != Algorithm::kUnspecified && wish.algorithm != methods_[i]->algorithm())
      continue;
    std::optional<Offer> offer = reach(*methods_[i]);
    if (!offer || offer->guarantee > wish.guarantee || (offer->searches && !wish.may_search) ||
        (offer->may_fail && !wish.may_fail))
      continue;
    // The margin is for lists that are longer than expected.
    if (offer->list_size >
        std::min(std::max(1.0, limits_.max_candidates / 2.0), wish.max_list_size))
      continue;
    const Cost cost = offer->cost = offer->cost + subject_.overhead;
    if (cost.seconds > wish.seconds || !FitsMemory(cost)) continue;
    if (best && cost.seconds >= best->offer.cost.seconds) continue;
    best = {.method = i,
            .offer = *offer,
            .radius = offer->radius,
            .search_seconds = std::max(limits_.max_seconds, kPatience * cost.seconds)};
  }
  return best;
}

std::optional<Plan> Planner::Cheapest(const Shape& shape, int64_t radius, const Wish& wish) const {
  if (radius < 0 || radius > Spare(shape)) return std::nullopt;
  return Cheapest(wish, [&](const Method& method) {
    std::optional<Offer> offer = method.Reach(shape, radius);
    if (!offer || FitsMemory(offer->cost + subject_.overhead)) return offer;
    Shape frugal = shape;
    frugal.is_frugal = true;
    return method.Reach(frugal, radius);
  });
}

std::optional<Plan> Planner::ChooseForLevels(const Levels& levels, int64_t agreement,
                                             Algorithm algorithm, double seconds,
                                             Guarantee guarantee) const {
  return Cheapest({algorithm, seconds, guarantee},
                  [&](const Method& method) { return method.ReachLevels(levels, agreement); });
}

absl::Status Planner::CheckSoftAlgorithm(Algorithm algorithm) const {
  // Any decoder that takes levels can do so for one symbol and ample agreement.
  const Levels one_symbol = {Shape::OfWord(1), {0, 1}};
  std::vector<const Method*> soft = methods_;
  std::erase_if(soft, [&](const Method* method) { return !method->ReachLevels(one_symbol, 2); });
  if (!soft.empty()) return CheckAlgorithm(algorithm, soft);
  return absl::InvalidArgumentError(subject_.name + " has no soft decoder; use list recovery");
}

int64_t Planner::Largest(const Shape& shape, const Wish& wish) const {
  return GreatestWhere(-1, Spare(shape) + 1,
                       [&](int64_t radius) { return Cheapest(shape, radius, wish).has_value(); });
}

absl::Status Planner::CheckAlgorithm(Algorithm algorithm,
                                     const std::vector<const Method*>& offered) const {
  std::vector<std::string> names;
  for (const Method* method : offered) {
    if (algorithm == Algorithm::kUnspecified || algorithm == method->algorithm())
      return absl::OkStatus();
    const std::string name = NameOf(method->algorithm());
    if (std::ranges::count(names, name) == 0) names.push_back(name);
  }
  return absl::InvalidArgumentError(absl::StrCat("algorithm is ", NameOf(algorithm), ", but ",
                                                 subject_.name, " takes this input by ",
                                                 absl::StrJoin(names, ", ")));
}

absl::Status Planner::Unreachable(const Shape& shape, const DecodeOptions& options) const {
  std::string task = subject_.name;
  if (shape.positions < subject_.length)
    absl::StrAppend(&task, " with ", subject_.length - shape.positions, " erasures");
  if (shape.longest_list > 1)
    absl::StrAppend(&task, " from lists of ", shape.symbols, " symbols in all");
  if (options.algorithm != Algorithm::kUnspecified)
    absl::StrAppend(&task, " by ", NameOf(options.algorithm));
  const int64_t complete = LargestRadius(shape, options.algorithm, limits_.max_seconds);
  const int64_t likely =
      Largest(shape, {options.algorithm, limits_.max_seconds, Guarantee::kProbabilistic});
  std::string reach = absl::StrCat("completely up to ", complete, " errors");
  if (complete < 0) reach = "completely at no radius";
  if (likely > complete) absl::StrAppend(&reach, ", and with high probability up to ", likely);
  if (complete < 0 && shape.longest_list > 1)
    reach += "; shorter lists or another algorithm may work";
  return WithMaxRadius(
      absl::OutOfRangeError(absl::StrCat(
          options.max_errors ? absl::StrCat("max_errors is ", *options.max_errors, ", but ") : "",
          "this server decodes ", task, " ", reach)),
      complete);
}

}  // namespace listdec
