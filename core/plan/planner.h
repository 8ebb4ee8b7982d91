// Chooses a decoder and its parameters for a request, by predicted cost.
//
// Invariants, which the tests' builds check on every plan:
// - A plan depends only on the shape of the input, the options and the limits: never on the
//   symbols, a clock or the processor. So replicas agree.
// - Its offer reaches at least the radius asked for, within the limits.
// - It is of the algorithm that was named, if any was.
// - Its radius leaves enough agreeing positions to determine a codeword.
#ifndef LISTDEC_CORE_PLAN_PLANNER_H_
#define LISTDEC_CORE_PLAN_PLANNER_H_

#include <map>
#include <mutex>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "absl/status/statusor.h"
#include "core/plan/chance.h"
#include "core/plan/method.h"

namespace listdec {

struct Plan {
  // An index into the planner's methods.
  size_t method;
  // Its radius may exceed the one asked for, where that happens to cost less.
  Offer offer;
  int64_t radius;
  // Whether the request named the algorithm.
  bool named = false;
  // What its search may spend.
  double search_seconds = 0;
  double chance_candidates = 0;
};

// Thread-safe.
class Planner {
 public:
  struct Subject {
    // "RS(255,127)", for messages.
    std::string name;
    int64_t length;
    // Two codewords agree in fewer positions than this.
    int64_t determining_positions;
    // Added to every plan: reading the input and verifying the candidates.
    Cost overhead = {};
    CodeBits bits = {};
  };

  // For a part of a decode whose whole has been planned.
  static constexpr Limits kUnlimited = {.max_seconds = 1e30, .max_memory_bytes = UINT64_MAX};

  // The methods must outlive the planner.
  Planner(Subject subject, std::vector<const Method*> methods, const Limits& limits);

  absl::StatusOr<Plan> Choose(const Shape& shape, const DecodeOptions& options) const;

  // A codeword at distance e is alone within the radius if e + radius is below the code's distance.
  // This plans the unique decoding that would find it, if that should come before `plan`.
  std::optional<Plan> Trial(const Shape& shape, const Plan& plan,
                            const DecodeOptions& options) const;

  // For the nearest codewords: what to try after radius `done` held none, on the way to `last`.
  // Each step costs about twice the one before, so that all together cost little more than the
  // last.
  Plan NextStep(const Shape& shape, int64_t done, const Plan& last, Algorithm algorithm) const;

  double Chance(const Shape& shape, int64_t radius) const {
    return ChanceCandidates(subject_.bits, shape, radius);
  }

  // A surer way, for when the search of `plan` runs long. Choose limits such a search to about the
  // cost of this.
  std::optional<Plan> Fallback(const Shape& shape, const Plan& plan) const;

  // Whether every word gets its whole list.
  bool IsSure(const Shape& shape, const Plan& plan) const {
    return plan.offer.guarantee == Guarantee::kComplete &&
           (!plan.offer.may_fail || Fallback(shape, plan).has_value());
  }

  std::optional<Plan> LargestWithoutSearch(const Shape& shape, double seconds) const;

  // For a probabilistic plan that has failed on a word: the largest complete radius below its own
  // that costs about as much.
  std::optional<Plan> Retreat(const Shape& shape, const Plan& plan) const;

  // For a probabilistic plan: the largest complete radius below its own, whatever it costs.
  std::optional<Plan> LargestComplete(const Shape& shape, const Plan& plan) const {
    return LargestBelow(shape, plan, limits_.max_seconds);
  }

  // The cheapest way within the limits, and if possible a complete one, for a decoder that uses
  // this code as a part.
  std::optional<Offer> OfferFor(const Shape& shape, int64_t radius, Algorithm algorithm) const;

  // The cheapest way to list every codeword with a total level of `agreement`, within `seconds`.
  std::optional<Plan> ChooseForLevels(const Levels& levels, int64_t agreement, Algorithm algorithm,
                                      double seconds, Guarantee guarantee) const;
  absl::Status CheckSoftAlgorithm(Algorithm algorithm) const;

  absl::Status SearchFailed(const Shape& shape, const Plan& plan, const SearchTooLong& failure,
                            size_t max_candidates) const;

  const std::string& name() const { return subject_.name; }
  const CodeBits& bits() const { return subject_.bits; }
  const Limits& limits() const { return limits_; }

  // The largest radius at which every word gets a complete list in `seconds`, or -1.
  int64_t LargestRadius(const Shape& shape, Algorithm algorithm, double seconds) const {
    return Largest(shape, {.algorithm = algorithm, .seconds = seconds, .may_fail = false});
  }
  int64_t DefaultRadius(const Shape& shape, Algorithm algorithm) const;
  int64_t UniqueRadius(const Shape& shape) const { return Spare(shape) / 2; }
  // The most positions in which two codewords agree.
  int64_t most_shared() const { return subject_.determining_positions - 1; }
  // One less than the distance of the code without its erased positions.
  int64_t Spare(const Shape& shape) const {
    return shape.positions - subject_.determining_positions;
  }

 private:
  struct Wish {
    Algorithm algorithm = Algorithm::kUnspecified;
    double seconds = 0;
    // The least that will do.
    Guarantee guarantee = Guarantee::kComplete;
    bool may_search = true;
    bool may_fail = true;
    double max_list_size = 1e300;
  };
  using Request = std::tuple<Shape, std::optional<uint32_t>, Algorithm>;

  absl::StatusOr<Plan> Search(const Shape& shape, const DecodeOptions& options) const;
  std::optional<Plan> Cheapest(const Shape& shape, int64_t radius, const Wish& wish) const;
  template <class Reach>
  std::optional<Plan> Cheapest(const Wish& wish, const Reach& reach) const;
  int64_t Largest(const Shape& shape, const Wish& wish) const;
  bool FitsMemory(const Cost& cost) const {
    return cost.bytes <= static_cast<double>(limits_.max_memory_bytes);
  }
  Algorithm NamedIn(const Plan& plan) const;
  std::optional<Plan> LargestBelow(const Shape& shape, const Plan& plan, double seconds) const;
  bool IsSound(const Shape& shape, const DecodeOptions& options, const Plan& plan) const;
  absl::Status CheckAlgorithm(Algorithm algorithm, const std::vector<const Method*>& offered) const;
  absl::Status Unreachable(const Shape& shape, const DecodeOptions& options) const;

  Subject subject_;
  std::vector<const Method*> methods_;
  Limits limits_;
  // Planning can take longer than decoding a short word.
  mutable std::mutex mutex_;
  mutable std::map<Request, Plan> recent_;
};

}  // namespace listdec

#endif  // LISTDEC_CORE_PLAN_PLANNER_H_
