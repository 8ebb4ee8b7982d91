// Sets of monomials in the variables Y[0], Y[1], ...
#ifndef LISTDEC_CORE_INTERPOLATE_MONOMIALS_H_
#define LISTDEC_CORE_INTERPOLATE_MONOMIALS_H_

#include <cstdint>
#include <functional>
#include <limits>
#include <span>
#include <vector>

namespace listdec {

// The lightest monomials, by weight and then by total degree. The set starts with 1 and holds every
// divisor of its members.
class Monomials {
 public:
  static constexpr size_t kNone = std::numeric_limits<size_t>::max();
  // Whatever it accepts, it also accepts the divisors of.
  using Filter = std::function<bool(std::span<const uint32_t> exponents)>;

  // No weight is negative. Stops at `max_count` monomials or past `max_weight`.
  Monomials(std::span<const int64_t> weights, size_t max_count, const Filter& filter = nullptr,
            int64_t max_weight = std::numeric_limits<int64_t>::max());

  size_t size() const { return weights_.size(); }
  size_t variables() const { return variables_; }
  // Ascending.
  const std::vector<int64_t>& weights() const { return weights_; }
  std::span<const uint32_t> exponents(size_t i) const {
    return {&exponents_[i * variables_], variables_};
  }
  // The index of monomial i divided or multiplied by Y[v], or kNone.
  size_t Lower(size_t i, size_t v) const { return lower_[i * variables_ + v]; }
  size_t Higher(size_t i, size_t v) const { return higher_[i * variables_ + v]; }

 private:
  size_t variables_;
  std::vector<int64_t> weights_;
  std::vector<uint32_t> exponents_;
  std::vector<size_t> lower_;
  std::vector<size_t> higher_;
};

}  // namespace listdec

#endif  // LISTDEC_CORE_INTERPOLATE_MONOMIALS_H_
