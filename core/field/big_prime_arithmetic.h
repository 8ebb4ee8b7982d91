// Prime fields above 2^64, on GMP's limb routines. NTL's ZZ_p allocates each element and reads an
// ambient modulus; these elements are plain values, so the generic algorithms apply unchanged.
#ifndef LISTDEC_CORE_FIELD_BIG_PRIME_ARITHMETIC_H_
#define LISTDEC_CORE_FIELD_BIG_PRIME_ARITHMETIC_H_

#include <array>
#include <compare>
#include <cstdint>
#include <span>

namespace listdec {

inline constexpr int kMaxPrimeBits = 521;

struct BigElement {
  static constexpr size_t kMaxLimbs = (kMaxPrimeBits + 63) / 64;

  BigElement() = default;
  explicit constexpr BigElement(uint64_t value) : limbs{value} {}

  friend bool operator==(const BigElement&, const BigElement&) = default;
  // As integers.
  friend std::strong_ordering operator<=>(const BigElement& a, const BigElement& b) {
    size_t i = kMaxLimbs - 1;
    while (i > 0 && a.limbs[i] == b.limbs[i]) --i;
    return a.limbs[i] <=> b.limbs[i];
  }

  // Least significant first.
  std::array<uint64_t, kMaxLimbs> limbs;
};

class BigPrimeArithmetic {
 public:
  using Element = BigElement;
  static constexpr bool kCheapInverse = false;

  explicit BigPrimeArithmetic(std::span<const uint64_t> prime);

  BigElement Add(const BigElement& a, const BigElement& b) const;
  BigElement Subtract(const BigElement& a, const BigElement& b) const;
  BigElement Negate(const BigElement& a) const { return Subtract(BigElement{}, a); }
  BigElement Multiply(const BigElement& a, const BigElement& b) const;
  BigElement Inverse(const BigElement& a) const;
  static BigElement FromInteger(uint64_t n) { return BigElement{n}; }

  // The element, as an integer, modulo a small number.
  uint32_t Residue(const BigElement& a, uint32_t modulus) const;
  // The sum of weights[i] values[i], with one reduction.
  BigElement WeightedSum(std::span<const uint32_t> weights, const BigElement* values) const;

 private:
  BigElement Reduce(const uint64_t* number, int64_t size) const;

  BigElement prime_{};
  int64_t size_;
};

}  // namespace listdec

#endif  // LISTDEC_CORE_FIELD_BIG_PRIME_ARITHMETIC_H_
