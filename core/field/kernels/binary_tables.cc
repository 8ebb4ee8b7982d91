#include "core/field/kernels/binary_tables.h"

#include <cstddef>

namespace listdec {
namespace {

constexpr uint64_t kAesModulus = 0x11b;

// The matrix that maps bit j to the low byte of image(j).
template <class Image>
uint64_t BitMatrix(const Image& image) {
  uint64_t matrix = 0;
  for (int j = 0; j < 8; ++j) {
    const uint64_t column = image(j);
    for (int i = 0; i < 8; ++i) matrix |= (column >> i & 1) << (8 * (7 - i) + j);
  }
  return matrix;
}

// Zero where an operand has more bits than the field: such entries are never used.
template <class E>
uint32_t ProductOrZero(const BinaryArithmetic<E>& field, size_t a, size_t b) {
  return (a | b) >> field.bits() == 0 ? field.Multiply(static_cast<E>(a), static_cast<E>(b)) : 0;
}

size_t ConstantAt(size_t entry) { return entry < 256 ? entry : (entry - 256) << 8; }

}  // namespace

std::vector<uint64_t> ProductMatrices(const BinaryArithmetic<uint8_t>& field) {
  std::vector<uint64_t> table(256);
  for (size_t c = 0; c < table.size(); ++c) {
    table[c] = BitMatrix([&](int j) { return ProductOrZero(field, c, size_t{1} << j); });
  }
  return table;
}

std::vector<std::array<uint64_t, 4>> ProductMatrices(const BinaryArithmetic<uint16_t>& field) {
  std::vector<std::array<uint64_t, 4>> table(512);
  for (size_t entry = 0; entry < table.size(); ++entry) {
    const auto block = [&](int from, int to) {
      return BitMatrix([&](int j) {
        return ProductOrZero(field, ConstantAt(entry), size_t{1} << (from + j)) >> to;
      });
    };
    table[entry] = {block(0, 0), block(8, 8), block(8, 0), block(0, 8)};
  }
  return table;
}

std::vector<std::array<uint8_t, 32>> NibbleProducts(const BinaryArithmetic<uint8_t>& field) {
  std::vector<std::array<uint8_t, 32>> table(256);
  for (size_t c = 0; c < table.size(); ++c) {
    for (size_t i = 0; i < 32; ++i) table[c][i] = ProductOrZero(field, c, i % 16 << i / 16 * 4);
  }
  return table;
}

std::vector<std::array<uint8_t, 128>> NibbleProducts(const BinaryArithmetic<uint16_t>& field) {
  constexpr std::array<int, 4> kShifts = {0, 8, 4, 12};
  std::vector<std::array<uint8_t, 128>> table(512);
  for (size_t entry = 0; entry < table.size(); ++entry) {
    for (size_t i = 0; i < 64; ++i) {
      const uint32_t product = ProductOrZero(field, ConstantAt(entry), i % 16 << kShifts[i / 16]);
      table[entry][i] = product & 0xff;
      table[entry][64 + i] = product >> 8;
    }
  }
  return table;
}

AesIsomorphism FindAesIsomorphism(const BinaryArithmetic<uint8_t>& field) {
  const auto evaluate = [](uint32_t polynomial, uint64_t x) {
    uint64_t value = 0;
    for (int i = 8; i >= 0; --i)
      value = MultiplyBitByBit(value, x, kAesModulus) ^ (polynomial >> i & 1);
    return value;
  };
  // X maps to a root of the modulus.
  uint64_t root = 2;
  while (evaluate(field.modulus(), root) != 0) ++root;
  std::array<uint8_t, 256> back{};
  for (uint32_t a = 0; a < 256; ++a) back[evaluate(a, root)] = a;
  return {.to = BitMatrix([&](int j) { return evaluate(1U << j, root); }),
          .from = BitMatrix([&](int j) { return back[size_t{1} << j]; })};
}

}  // namespace listdec
