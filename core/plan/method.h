// What the planner knows of a decoder: sizes and costs, with no field arithmetic.
#ifndef LISTDEC_CORE_PLAN_METHOD_H_
#define LISTDEC_CORE_PLAN_METHOD_H_

#include <algorithm>
#include <any>
#include <compare>
#include <cstdint>
#include <optional>
#include <vector>

#include "core/solve/search_limit.h"
#include "listdec/code.h"

namespace listdec {

// The size of an input.
struct Shape {
  static Shape OfWord(int64_t positions) { return {positions, positions, 1, positions}; }

  // Counts in a position that lists this many symbols.
  void Add(int64_t listed) {
    positions += listed > 0 ? 1 : 0;
    symbols += listed;
    longest_list = std::max(longest_list, listed);
    singles += listed == 1 ? 1 : 0;
  }

  friend auto operator<=>(const Shape&, const Shape&) = default;

  // Those not erased.
  int64_t positions = 0;
  // Distinct symbols over all positions, and at the fullest one.
  int64_t symbols = 0;
  int64_t longest_list = 0;
  // Positions that list exactly one symbol.
  int64_t singles = 0;
  // Set by the planner when a first offer took too much memory: no more may be spent to save time.
  bool is_frugal = false;
};

// The size of an input in which each symbol has a *level*: its multiplicity, in the decoder's unit.
struct Levels {
  Shape shape;
  // How many symbols have each level. None has level 0.
  std::vector<int64_t> symbols;
};

// A decoder's terms for reaching a radius. The planner compares offers; only the decoder reads the
// recipe inside.
struct Offer {
  template <class Recipe>
  const Recipe& recipe_as() const {
    return std::any_cast<const Recipe&>(recipe);
  }

  int64_t radius = 0;
  // With levels, in place of the radius: the total level from which a codeword is listed.
  int64_t agreement = 0;
  Cost cost = {};
  // Complete if every word gets its whole list at about that cost.
  Guarantee guarantee = Guarantee::kComplete;
  // Whether the work depends on the word, and counts against the SearchLimit. A search that ends
  // has found the whole list, even if the guarantee could not promise that it would end.
  bool searches = false;
  // Whether the search of a complete method is known to outlast the limits on a few rare words. It
  // gets all the effort of one, but its radius is not promised.
  bool may_fail = false;
  // The expected length of a list that chance can make long.
  double list_size = 0;
  // The decoder's parameters, in a type of its own.
  std::any recipe = {};
};

// What one run of a decoder may spend and do.
struct Attempt {
  SearchLimit limit = SearchLimit::None();
  // Whether the request named the algorithm, so that no other may stand in for it.
  bool named = false;
};

class Method {
 public:
  virtual ~Method() = default;

  virtual Algorithm algorithm() const = 0;

  // The cheapest way to `radius`, if there is any. The planner asks only for radii that leave
  // enough agreeing positions to determine a codeword.
  virtual std::optional<Offer> Reach(const Shape& shape, int64_t radius) const = 0;

  // The same for a total level of `agreement`, in a decoder that takes levels.
  virtual std::optional<Offer> ReachLevels(const Levels& /*levels*/, int64_t /*agreement*/) const {
    return std::nullopt;
  }
};

// Steps that run one after another.
inline Cost operator+(const Cost& a, const Cost& b) {
  return {a.seconds + b.seconds, a.bytes + b.bytes};
}

inline Cost Nanos(double nanos) { return {1e-9 * nanos, 0}; }

}  // namespace listdec

#endif  // LISTDEC_CORE_PLAN_METHOD_H_
