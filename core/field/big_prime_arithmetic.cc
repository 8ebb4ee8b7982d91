#include "core/field/big_prime_arithmetic.h"

#include <gmp.h>

#include <algorithm>
#include <type_traits>

namespace listdec {

static_assert(std::is_same_v<mp_limb_t, uint64_t>, "listdec needs a 64-bit platform");

BigPrimeArithmetic::BigPrimeArithmetic(std::span<const uint64_t> prime) : size_(std::ssize(prime)) {
  std::ranges::copy(prime, prime_.limbs.begin());
}

BigElement BigPrimeArithmetic::Add(const BigElement& a, const BigElement& b) const {
  BigElement sum{};
  uint64_t* const limbs = sum.limbs.data();
  if (mpn_add_n(limbs, a.limbs.data(), b.limbs.data(), size_) != 0 ||
      mpn_cmp(limbs, prime_.limbs.data(), size_) >= 0) {
    mpn_sub_n(limbs, limbs, prime_.limbs.data(), size_);
  }
  return sum;
}

BigElement BigPrimeArithmetic::Subtract(const BigElement& a, const BigElement& b) const {
  BigElement difference{};
  uint64_t* const limbs = difference.limbs.data();
  if (mpn_sub_n(limbs, a.limbs.data(), b.limbs.data(), size_) != 0) {
    mpn_add_n(limbs, limbs, prime_.limbs.data(), size_);
  }
  return difference;
}

BigElement BigPrimeArithmetic::Multiply(const BigElement& a, const BigElement& b) const {
  std::array<uint64_t, 2 * BigElement::kMaxLimbs> product;
  mpn_mul_n(product.data(), a.limbs.data(), b.limbs.data(), size_);
  return Reduce(product.data(), 2 * size_);
}

BigElement BigPrimeArithmetic::Inverse(const BigElement& a) const {
  mpz_t value;
  mpz_t prime;
  mpz_t result;
  mpz_init(result);
  mpz_invert(result, mpz_roinit_n(value, a.limbs.data(), size_),
             mpz_roinit_n(prime, prime_.limbs.data(), size_));
  BigElement inverse{};
  std::copy_n(mpz_limbs_read(result), mpz_size(result), inverse.limbs.begin());
  mpz_clear(result);
  return inverse;
}

uint32_t BigPrimeArithmetic::Residue(const BigElement& a, uint32_t modulus) const {
  return static_cast<uint32_t>(mpn_mod_1(a.limbs.data(), size_, modulus));
}

BigElement BigPrimeArithmetic::WeightedSum(std::span<const uint32_t> weights,
                                           const BigElement* values) const {
  std::array<uint64_t, BigElement::kMaxLimbs + 1> sum{};
  for (size_t i = 0; i < weights.size(); ++i) {
    sum[size_] += mpn_addmul_1(sum.data(), values[i].limbs.data(), size_, weights[i]);
  }
  return Reduce(sum.data(), size_ + 1);
}

BigElement BigPrimeArithmetic::Reduce(const uint64_t* number, int64_t size) const {
  std::array<uint64_t, BigElement::kMaxLimbs + 1> quotient;
  BigElement remainder{};
  mpn_tdiv_qr(quotient.data(), remainder.limbs.data(), 0, number, size, prime_.limbs.data(), size_);
  return remainder;
}

}  // namespace listdec
