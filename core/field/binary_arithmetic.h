// GF(2^m) for m <= 16, by logarithm tables.
#ifndef LISTDEC_CORE_FIELD_BINARY_ARITHMETIC_H_
#define LISTDEC_CORE_FIELD_BINARY_ARITHMETIC_H_

#include <cstdint>
#include <vector>

namespace listdec {

template <class E>
class BinaryArithmetic {
 public:
  using Element = E;
  static constexpr bool kCheapInverse = true;

  // `modulus` is irreducible of degree m, and E holds m bits.
  explicit BinaryArithmetic(uint32_t modulus);

  int bits() const { return bits_; }
  uint32_t modulus() const { return modulus_; }

  static E Add(E a, E b) { return a ^ b; }
  static E Subtract(E a, E b) { return a ^ b; }
  static E Negate(E a) { return a; }
  E Multiply(E a, E b) const { return exp_[log_[a] + log_[b]]; }
  E Inverse(E a) const { return exp_[units_ - log_[a]]; }
  static E FromInteger(uint64_t n) { return n & 1; }

 private:
  uint32_t modulus_;
  int bits_;
  uint32_t units_;
  // The logarithm of zero is so large that any sum with it indexes the zeros that end exp_.
  std::vector<uint32_t> log_;
  std::vector<E> exp_;
};

// a b modulo `modulus`, a polynomial over GF(2) of higher degree than a.
uint64_t MultiplyBitByBit(uint64_t a, uint64_t b, uint64_t modulus);

}  // namespace listdec

#endif  // LISTDEC_CORE_FIELD_BINARY_ARITHMETIC_H_
