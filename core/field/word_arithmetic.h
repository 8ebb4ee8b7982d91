// Every field below 2^64 that has no narrower type. They share one type to keep the build short.
#ifndef LISTDEC_CORE_FIELD_WORD_ARITHMETIC_H_
#define LISTDEC_CORE_FIELD_WORD_ARITHMETIC_H_

#include <cstdint>
#include <vector>

#include "core/field/prime_arithmetic.h"

namespace listdec {

class WordArithmetic {
 public:
  using Element = uint64_t;
  static constexpr bool kCheapInverse = false;
  // Up to this size an odd extension field uses logarithm tables, which then fit the L2 cache.
  static constexpr uint64_t kMaxTableSize = 1 << 16;

  // GF(p^degree). For degree > 1, `modulus` is monic and irreducible, written in base p.
  WordArithmetic(uint64_t p, int degree, uint64_t modulus);

  const WordPrimeArithmetic& prime_field() const { return prime_; }
  int degree() const { return degree_; }

  uint64_t Add(uint64_t a, uint64_t b) const {
    if (kind_ == Kind::kPrime) return prime_.Add(a, b);
    if (kind_ == Kind::kBinary) return a ^ b;
    return kind_ == Kind::kTables ? AddByTables(a, b) : AddDigits(a, b);
  }
  uint64_t Negate(uint64_t a) const {
    if (kind_ == Kind::kPrime) return prime_.Subtract(0, a);
    return kind_ == Kind::kBinary ? a : Multiply(a, prime_.prime() - 1);
  }
  uint64_t Subtract(uint64_t a, uint64_t b) const { return Add(a, Negate(b)); }
  uint64_t Multiply(uint64_t a, uint64_t b) const {
    if (kind_ == Kind::kPrime) return prime_.Multiply(a, b);
    if (kind_ == Kind::kTables) return exp_[log_[a] + log_[b]];
    return kind_ == Kind::kBinary ? MultiplyBinary(a, b) : MultiplyDigits(a, b);
  }
  uint64_t Inverse(uint64_t a) const;
  uint64_t FromInteger(uint64_t n) const { return n % prime_.prime(); }

  // Writes the `degree` coefficients of an element.
  void Split(uint64_t a, uint64_t* digits) const;
  // The element for a polynomial of 2 degree - 1 reduced coefficients, which it overwrites.
  uint64_t Reduce(uint64_t* digits) const;

 private:
  enum class Kind : uint8_t { kPrime, kBinary, kTables, kDigits };

  void BuildTables();
  uint64_t AddByTables(uint64_t a, uint64_t b) const {
    if (a == 0 || b == 0) return a | b;
    return exp_[log_[a] + zech_[log_[b] + (size_ - 1) - log_[a]]];
  }
  uint64_t AddDigits(uint64_t a, uint64_t b) const;
  uint64_t MultiplyDigits(uint64_t a, uint64_t b) const;
  uint64_t MultiplyBinary(uint64_t a, uint64_t b) const;

  WordPrimeArithmetic prime_;
  int degree_;
  uint64_t modulus_;
  uint64_t size_ = 1;
  Kind kind_ = Kind::kPrime;
  // X^degree, reduced: its coefficients up to the last nonzero one.
  std::vector<uint64_t> overflow_;
  // floor(X^(2 degree) / modulus) over GF(2), if the processor multiplies without carries.
  uint64_t barrett_ = 0;
  // As in BinaryArithmetic, and zech_[i] = log(1 + g^i).
  std::vector<uint32_t> log_;
  std::vector<uint16_t> exp_;
  std::vector<uint32_t> zech_;
};

}  // namespace listdec

#endif  // LISTDEC_CORE_FIELD_WORD_ARITHMETIC_H_
