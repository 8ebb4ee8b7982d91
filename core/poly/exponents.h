// The exponent vectors of a polynomial in several variables.
#ifndef LISTDEC_CORE_POLY_EXPONENTS_H_
#define LISTDEC_CORE_POLY_EXPONENTS_H_

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace listdec {

// How many vectors of `variables` entries have a sum of at most `max_sum`.
double CountExponents(uint64_t variables, uint64_t max_sum);

// Those vectors in *graded order*: by sum, then lexicographically descending.
class Exponents {
 public:
  Exponents(size_t variables, size_t max_sum);

  size_t variables() const { return variables_; }
  size_t max_sum() const { return max_sum_; }
  size_t size() const { return Below(variables_, max_sum_ + 1); }

  // How many vectors of `entries` entries have a smaller sum. A vector's index is the total of this
  // over its suffixes.
  size_t Below(size_t entries, size_t sum) const { return below_[entries * (max_sum_ + 2) + sum]; }

  size_t IndexOf(std::span<const uint32_t> exponents) const;
  std::vector<uint32_t> At(size_t index) const;

  // Visits every vector in ascending lexicographic order, with its sum.
  template <class Visit>
  void ForEachLexicographic(const Visit& visit) const {
    std::vector<uint32_t> exponents(variables_);
    for (size_t sum = 0;; ++sum) {
      visit(std::span<const uint32_t>(exponents), sum);
      size_t j = variables_;
      for (; j > 0 && sum == max_sum_; --j) sum -= std::exchange(exponents[j - 1], 0);
      if (j == 0) return;
      ++exponents[j - 1];
    }
  }

 private:
  size_t variables_;
  size_t max_sum_;
  std::vector<uint32_t> below_;
};

}  // namespace listdec

#endif  // LISTDEC_CORE_POLY_EXPONENTS_H_
