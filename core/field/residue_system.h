// Moves elements of a big prime field to residues modulo the lifting primes, where vector kernels
// multiply them, and brings sums of their products back.
//
// With M the product of the primes q, such a sum x is the sum of y M / q, less r M, where y is
// x / (M / q) modulo q and r is the whole part of the sum of y / q (Bernstein and Sorenson,
// "Modular exponentiation via the explicit Chinese remainder theorem").
#ifndef LISTDEC_CORE_FIELD_RESIDUE_SYSTEM_H_
#define LISTDEC_CORE_FIELD_RESIDUE_SYSTEM_H_

#include <memory>
#include <span>
#include <vector>

#include "core/field/big_prime_arithmetic.h"
#include "core/field/ntt.h"

namespace listdec {

class ResidueSystem {
 public:
  // It holds sums of that many products.
  static constexpr int kMaxTermBits = 32;

  ResidueSystem(const BigPrimeArithmetic& field, double prime_bits);

  std::span<const std::unique_ptr<const Ntt>> primes() const { return primes_; }

  // The elements of all the arrays, one after another, as a row for each of their 31-bit digits.
  std::vector<uint32_t> Digits(std::span<const std::span<const BigElement>> arrays) const;

  // Their residues modulo prime t. Those of one factor of a product must be `is_divided`, by M / q.
  std::vector<uint32_t> Residues(std::span<const uint32_t> digits, size_t t, bool is_divided) const;

  // Takes an array for each prime.
  std::vector<BigElement> Recombine(std::span<const std::vector<uint32_t>> residues) const;

 private:
  std::vector<uint64_t> prime_;
  uint64_t minus_inverse_;
  size_t digits_;
  std::span<const std::unique_ptr<const Ntt>> primes_;
  // For each prime, the place of each digit, and then the same divided.
  std::vector<uint32_t> places_;
  // 2^kFractionBits / q.
  std::vector<uint64_t> fractions_;
  // Limb by limb: 2^64 M / q for each prime, and then -2^64 M, in the field.
  std::vector<uint64_t> weights_;
};

}  // namespace listdec

#endif  // LISTDEC_CORE_FIELD_RESIDUE_SYSTEM_H_
