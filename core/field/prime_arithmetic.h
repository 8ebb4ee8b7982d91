// Prime fields whose elements fit a machine word. Elements are always fully reduced.
#ifndef LISTDEC_CORE_FIELD_PRIME_ARITHMETIC_H_
#define LISTDEC_CORE_FIELD_PRIME_ARITHMETIC_H_

#include <algorithm>
#include <bit>
#include <cstdint>
#include <utility>

namespace listdec {

using Wide = __uint128_t;

// The inverse of a nonzero `a` modulo the prime p, by Euclid's algorithm.
template <class Unsigned>
Unsigned InverseModulo(Unsigned a, Unsigned p) {
  // The cofactors alternate in sign, so only their magnitudes are kept.
  Unsigned remainder = p;
  Unsigned previous = 0;
  Unsigned cofactor = 1;
  bool negative = false;
  while (a != 1) {
    previous = std::exchange(cofactor, previous + remainder / a * cofactor);
    remainder = std::exchange(a, remainder % a);
    negative = !negative;
  }
  return negative ? p - cofactor : cofactor;
}

// Modulo 2^64. Each step of Newton's method doubles the correct bits, from 3.
inline uint64_t InverseModuloWord(uint64_t odd) {
  uint64_t inverse = odd;
  for (int step = 0; step < 5; ++step) inverse *= 2 - odd * inverse;
  return inverse;
}

inline constexpr uint64_t kGoldilocks = 0xffffffff00000001;

// An odd prime below 2^31, so that a sum of two elements cannot overflow.
class SmallPrimeArithmetic {
 public:
  using Element = uint32_t;
  static constexpr bool kCheapInverse = false;

  explicit SmallPrimeArithmetic(uint32_t p) : p_(p), reciprocal_(~uint64_t{0} / p) {}

  uint32_t prime() const { return p_; }

  uint32_t Add(uint32_t a, uint32_t b) const { return Correct(a + b); }
  uint32_t Subtract(uint32_t a, uint32_t b) const { return Correct(a - b + p_); }
  uint32_t Negate(uint32_t a) const { return Subtract(0, a); }
  uint32_t Multiply(uint32_t a, uint32_t b) const { return FromInteger(uint64_t{a} * b); }
  uint32_t Inverse(uint32_t a) const { return InverseModulo(a, p_); }

  // Barrett reduction; the estimated quotient is short by at most one.
  uint32_t FromInteger(uint64_t n) const {
    const auto quotient = static_cast<uint64_t>(Wide{n} * reciprocal_ >> 64);
    return Correct(static_cast<uint32_t>(n - quotient * p_));
  }

  // floor(c 2^32 / p), with which a product by c needs no division.
  uint32_t ShoupQuotient(uint32_t c) const {
    const auto estimate = static_cast<uint32_t>(c * reciprocal_ >> 32);
    return estimate + (0U - estimate * p_ >= p_ ? 1 : 0);
  }

  // From [0, 2p) to [0, p).
  uint32_t Correct(uint32_t a) const { return std::min(a, a - p_); }

 private:
  uint32_t p_;
  uint64_t reciprocal_;
};

// Any prime below 2^64.
class WordPrimeArithmetic {
 public:
  using Element = uint64_t;

  explicit WordPrimeArithmetic(uint64_t p)
      : p_(p),
        shift_(std::countl_zero(p)),
        reciprocal_(static_cast<uint64_t>(~Wide{0} / (p << shift_))) {}

  uint64_t prime() const { return p_; }

  uint64_t Add(uint64_t a, uint64_t b) const { return Subtract(a, p_ - b); }
  uint64_t Subtract(uint64_t a, uint64_t b) const { return a - b + (p_ & -uint64_t{a < b}); }
  uint64_t Inverse(uint64_t a) const { return InverseModulo(a, p_); }

  // Moeller and Granlund, "Improved division by invariant integers".
  uint64_t Multiply(uint64_t a, uint64_t b) const {
    const uint64_t divisor = p_ << shift_;
    const Wide product = Wide{a << shift_} * b;
    const Wide estimate = (product >> 64) * reciprocal_ + product;
    const uint64_t quotient = static_cast<uint64_t>(estimate >> 64) + 1;
    uint64_t remainder = static_cast<uint64_t>(product) - quotient * divisor;
    remainder += divisor & -uint64_t{remainder > static_cast<uint64_t>(estimate)};
    return std::min(remainder, remainder - divisor) >> shift_;
  }

 private:
  uint64_t p_;
  int shift_;
  uint64_t reciprocal_;
};

}  // namespace listdec

#endif  // LISTDEC_CORE_FIELD_PRIME_ARITHMETIC_H_
