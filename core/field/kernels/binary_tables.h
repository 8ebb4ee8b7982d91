// Tables that turn a product by a constant of GF(2^m), which is linear over GF(2), into GFNI bit
// matrices or into byte shuffles.
#ifndef LISTDEC_CORE_FIELD_KERNELS_BINARY_TABLES_H_
#define LISTDEC_CORE_FIELD_KERNELS_BINARY_TABLES_H_

#include <array>
#include <cstdint>
#include <vector>

#include "core/field/binary_arithmetic.h"

namespace listdec {

// Each table is indexed by a byte of the constant. For 16 bits, entry 256 + b is for the high byte
// b, and the two entries are added.

// The matrix of the product, as the affine instruction takes it.
std::vector<uint64_t> ProductMatrices(const BinaryArithmetic<uint8_t>& field);
// Its blocks: low to low, high to high, high to low, low to high.
std::vector<std::array<uint64_t, 4>> ProductMatrices(const BinaryArithmetic<uint16_t>& field);

// The products with the 16 low nibbles, then with the 16 high ones.
std::vector<std::array<uint8_t, 32>> NibbleProducts(const BinaryArithmetic<uint8_t>& field);
// The low bytes of the products with nibbles 0, 2, 1 and 3, then their high bytes.
std::vector<std::array<uint8_t, 128>> NibbleProducts(const BinaryArithmetic<uint16_t>& field);

// Bit matrices between a field of 256 elements and the one that GFNI multiplies in.
struct AesIsomorphism {
  uint64_t to = 0;
  uint64_t from = 0;
};
AesIsomorphism FindAesIsomorphism(const BinaryArithmetic<uint8_t>& field);

}  // namespace listdec

#endif  // LISTDEC_CORE_FIELD_KERNELS_BINARY_TABLES_H_
