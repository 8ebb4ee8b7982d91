#include "core/interpolate/monomials.h"

#include <queue>
#include <tuple>

namespace listdec {

Monomials::Monomials(std::span<const int64_t> weights, size_t max_count, const Filter& filter,
                     int64_t max_weight)
    : variables_(weights.size()) {
  // A monomial is its parent times its last variable, so each is queued once.
  using Child =
      std::tuple<int64_t /*weight*/, uint32_t /*degree*/, size_t /*parent*/, size_t /*variable*/>;
  std::priority_queue<Child, std::vector<Child>, std::greater<>> queue;
  queue.emplace(0, 0, kNone, 0);
  std::vector<uint32_t> current(variables_);
  while (!queue.empty() && size() < max_count) {
    const auto [weight, degree, parent, last] = queue.top();
    queue.pop();
    const size_t index = size();
    weights_.push_back(weight);
    lower_.resize(size() * variables_, kNone);
    higher_.resize(size() * variables_, kNone);
    for (size_t v = 0; parent != kNone && v < variables_; ++v) {
      current[v] = exponents(parent)[v] + (v == last ? 1 : 0);
      if (current[v] == 0) continue;
      const size_t lower = v == last ? parent : Higher(Lower(parent, v), last);
      lower_[index * variables_ + v] = lower;
      higher_[lower * variables_ + v] = index;
    }
    exponents_.insert(exponents_.end(), current.begin(), current.end());
    for (size_t v = last; v < variables_; ++v) {
      ++current[v];
      if (weight + weights[v] <= max_weight && (!filter || filter(current))) {
        queue.emplace(weight + weights[v], degree + 1, index, v);
      }
      --current[v];
    }
  }
}

}  // namespace listdec
