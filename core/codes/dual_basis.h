// The basis in which CCSDS sends its symbols.
#ifndef LISTDEC_CORE_CODES_DUAL_BASIS_H_
#define LISTDEC_CORE_CODES_DUAL_BASIS_H_

#include <array>
#include <cstdint>

namespace listdec {

// The field of CCSDS 131.0-B, and the images of 1, X, X^2, ... in its dual basis.
inline constexpr uint64_t kCcsdsModulus = 391;
inline constexpr std::array<uint8_t, 8> kDualBasis = {0x7b, 0xaf, 0x99, 0xfa,
                                                      0x86, 0xec, 0xef, 0x8d};

struct BasisTables {
  std::array<uint8_t, 256> to_dual = {};
  std::array<uint8_t, 256> from_dual = {};
};

inline constexpr BasisTables kBasisTables = [] {
  BasisTables tables;
  for (int a = 0; a < 256; ++a) {
    for (int bit = 0; bit < 8; ++bit) tables.to_dual[a] ^= (a >> bit & 1) * kDualBasis[bit];
    tables.from_dual[tables.to_dual[a]] = a;
  }
  return tables;
}();

}  // namespace listdec

#endif  // LISTDEC_CORE_CODES_DUAL_BASIS_H_
