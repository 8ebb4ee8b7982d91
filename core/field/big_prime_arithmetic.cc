#include "core/field/big_prime_arithmetic.h"

#include <gmp.h>

#include <algorithm>
#include <type_traits>

#include "core/field/montgomery256.h"

namespace listdec {

static_assert(std::is_same_v<mp_limb_t, uint64_t>, "listdec needs a 64-bit platform");

BigPrimeArithmetic::BigPrimeArithmetic(std::span<const uint64_t> prime) : size_(std::ssize(prime)) {
  std::ranges::copy(prime, prime_.limbs.begin());
  if (prime.size() <= Montgomery256::kLimbs) fixed_width_ = std::make_shared<Montgomery256>(prime);
}

BigElement BigPrimeArithmetic::Add(const BigElement& a, const BigElement& b) const {
  if (fixed_width_) return BigElement(fixed_width_->Add(a.low_limbs(), b.low_limbs()));
  BigElement sum{};
  uint64_t* const limbs = sum.limbs.data();
  if (mpn_add_n(limbs, a.limbs.data(), b.limbs.data(), size_) != 0 ||
      mpn_cmp(limbs, prime_.limbs.data(), size_) >= 0) {
    mpn_sub_n(limbs, limbs, prime_.limbs.data(), size_);
  }
  return sum;
}

BigElement BigPrimeArithmetic::Subtract(const BigElement& a, const BigElement& b) const {
  if (fixed_width_) return BigElement(fixed_width_->Subtract(a.low_limbs(), b.low_limbs()));
  BigElement difference{};
  uint64_t* const limbs = difference.limbs.data();
  if (mpn_sub_n(limbs, a.limbs.data(), b.limbs.data(), size_) != 0) {
    mpn_add_n(limbs, limbs, prime_.limbs.data(), size_);
  }
  return difference;
}

BigElement BigPrimeArithmetic::Multiply(const BigElement& a, const BigElement& b) const {
  if (fixed_width_) return BigElement(fixed_width_->Multiply(a.low_limbs(), b.low_limbs()));
  std::array<uint64_t, 2 * BigElement::kMaxLimbs> product;
  mpn_mul_n(product.data(), a.limbs.data(), b.limbs.data(), size_);
  std::array<uint64_t, BigElement::kMaxLimbs + 1> quotient;
  BigElement remainder{};
  mpn_tdiv_qr(quotient.data(), remainder.limbs.data(), 0, product.data(), 2 * size_,
              prime_.limbs.data(), size_);
  return remainder;
}

BigElement BigPrimeArithmetic::Inverse(const BigElement& a) const {
  if (a == BigElement{}) return a;
  // GMP overwrites both numbers, and may use a limb more of each.
  std::array<std::array<uint64_t, BigElement::kMaxLimbs + 1>, 4> numbers = {};
  auto& [value, prime, divisor, cofactor] = numbers;
  std::ranges::copy(a.limbs, value.begin());
  std::ranges::copy(prime_.limbs, prime.begin());
  mp_size_t signed_size = 0;
  mpn_gcdext(divisor.data(), cofactor.data(), &signed_size, value.data(), size_, prime.data(),
             size_);
  BigElement inverse{};
  std::copy_n(cofactor.begin(), std::abs(signed_size), inverse.limbs.begin());
  return signed_size < 0 ? Negate(inverse) : inverse;
}

}  // namespace listdec
