#include "core/poly/exponents.h"

#include <algorithm>
#include <cmath>

namespace listdec {

double CountExponents(uint64_t variables, uint64_t max_sum) {
  double count = 1;
  for (uint64_t i = 1; i <= variables; ++i) {
    count = count * static_cast<double>(max_sum + i) / static_cast<double>(i);
  }
  return std::round(count);
}

Exponents::Exponents(size_t variables, size_t max_sum)
    : variables_(variables), max_sum_(max_sum), below_((variables + 1) * (max_sum + 2)) {
  std::fill_n(&below_[1], max_sum + 1, 1);
  for (size_t entries = 1; entries <= variables; ++entries) {
    for (size_t sum = 1; sum <= max_sum + 1; ++sum) {
      below_[entries * (max_sum + 2) + sum] = Below(entries, sum - 1) + Below(entries - 1, sum);
    }
  }
}

size_t Exponents::IndexOf(std::span<const uint32_t> exponents) const {
  size_t index = 0;
  size_t sum = 0;
  for (size_t entries = 1; entries <= variables_; ++entries) {
    sum += exponents[variables_ - entries];
    index += Below(entries, sum);
  }
  return index;
}

std::vector<uint32_t> Exponents::At(size_t index) const {
  std::vector<uint32_t> exponents(variables_);
  for (size_t j = 0; j < variables_; ++j) {
    const auto row = std::span(below_).subspan((variables_ - j) * (max_sum_ + 2), max_sum_ + 2);
    // The sum from entry j on.
    exponents[j] = std::ranges::upper_bound(row, index) - row.begin() - 1;
    index -= row[exponents[j]];
    if (j > 0) exponents[j - 1] -= exponents[j];
  }
  return exponents;
}

}  // namespace listdec
