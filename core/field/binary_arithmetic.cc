#include "core/field/binary_arithmetic.h"

#include <algorithm>
#include <bit>

namespace listdec {

uint64_t MultiplyBitByBit(uint64_t a, uint64_t b, uint64_t modulus) {
  uint64_t product = 0;
  for (; b != 0; b >>= 1) {
    product ^= a & -(b & 1);
    a <<= 1;
    a = std::min(a, a ^ modulus);
  }
  return product;
}

template <class E>
BinaryArithmetic<E>::BinaryArithmetic(uint32_t modulus)
    : modulus_(modulus),
      bits_(static_cast<int>(std::bit_width(modulus)) - 1),
      units_((1U << bits_) - 1),
      log_(units_ + 1),
      exp_(4 * units_ + 1) {
  // X need not generate the group: try elements until one's powers fill the table.
  for (uint32_t generator = 1, order = 0; order != units_; ++generator) {
    order = 0;
    uint64_t power = 1;
    do {
      log_[power] = order;
      exp_[order] = exp_[order + units_] = static_cast<E>(power);
      power = MultiplyBitByBit(power, generator, modulus);
      ++order;
    } while (power != 1);
  }
  log_[0] = 2 * units_;
}

template class BinaryArithmetic<uint8_t>;
template class BinaryArithmetic<uint16_t>;

}  // namespace listdec
