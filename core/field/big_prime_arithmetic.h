// Prime fields above 2^64, in fixed width up to 256 bits and then on GMP's limb routines. NTL's
// ZZ_p allocates each element and reads an ambient modulus; these elements are plain values, so the
// generic algorithms apply unchanged.
#ifndef LISTDEC_CORE_FIELD_BIG_PRIME_ARITHMETIC_H_
#define LISTDEC_CORE_FIELD_BIG_PRIME_ARITHMETIC_H_

#include <array>
#include <compare>
#include <cstdint>
#include <memory>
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

  // Of the elements of a field that fits them.
  explicit BigElement(const std::array<uint64_t, 4>& low) : limbs{low[0], low[1], low[2], low[3]} {}
  std::array<uint64_t, 4> low_limbs() const { return {limbs[0], limbs[1], limbs[2], limbs[3]}; }

  // Least significant first.
  std::array<uint64_t, kMaxLimbs> limbs;
};

class Montgomery256;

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

  std::span<const uint64_t> prime() const { return std::span(prime_.limbs).first(size_); }
  // Null above 256 bits.
  const Montgomery256* fixed_width() const { return fixed_width_.get(); }

 private:
  BigElement prime_{};
  int64_t size_;
  std::shared_ptr<const Montgomery256> fixed_width_;
};

}  // namespace listdec

#endif  // LISTDEC_CORE_FIELD_BIG_PRIME_ARITHMETIC_H_
