#include "core/field/residue_system.h"

#include <gmp.h>

#include <cmath>
#include <cstring>

#include "core/cancellation.h"

namespace listdec {
namespace {

constexpr size_t kDigitBits = 31;
// The sum of the fractions fits 64 bits, and is right to far better than a quarter.
constexpr int kFractionBits = 58;
constexpr size_t kMaxPrimes = 63;

}  // namespace

// The spare bit keeps x below M / 2.
ResidueSystem::ResidueSystem(const BigPrimeArithmetic& field, double prime_bits)
    : prime_(field.prime().begin(), field.prime().end()),
      minus_inverse_(-InverseModuloWord(prime_[0])),
      digits_(static_cast<size_t>(prime_bits) / kDigitBits + 1),
      primes_(LiftingPrimes(2 * prime_bits + kMaxTermBits + 1)),
      weights_(prime_.size() * (primes_.size() + 1)) {
  const BigElement half_word(uint64_t{1} << 32);
  for (size_t t = 0; t <= primes_.size(); ++t) {
    BigElement weight = field.Multiply(half_word, half_word);
    for (size_t s = 0; s < primes_.size(); ++s) {
      if (s != t) weight = field.Multiply(weight, BigElement(primes_[s]->field().prime()));
    }
    if (t == primes_.size()) weight = field.Negate(weight);
    for (size_t l = 0; l < prime_.size(); ++l)
      weights_[l * (primes_.size() + 1) + t] = weight.limbs[l];
  }
  for (const std::unique_ptr<const Ntt>& prime : primes_) {
    const SmallPrimeArithmetic& small = prime->field();
    uint32_t others = 1;
    for (const std::unique_ptr<const Ntt>& other : primes_) {
      if (other != prime) others = small.Multiply(others, other->field().prime());
    }
    for (uint32_t place : {uint32_t{1}, small.Inverse(others)}) {
      for (size_t d = 0; d < digits_; ++d) {
        places_.push_back(place);
        place = small.FromInteger(uint64_t{place} << kDigitBits);
      }
    }
    fractions_.push_back((uint64_t{1} << kFractionBits) / small.prime());
  }
}

std::vector<uint32_t> ResidueSystem::Digits(
    std::span<const std::span<const BigElement>> arrays) const {
  size_t count = 0;
  for (const std::span<const BigElement> array : arrays) count += array.size();
  std::vector<uint32_t> digits(digits_ * count);
  uint32_t* column = digits.data();
  PollMeter meter;
  for (const std::span<const BigElement> array : arrays) {
    for (const BigElement& element : array) {
      for (size_t d = 0, bit = 0; d < digits_; ++d, bit += kDigitBits) {
        uint64_t bits = 0;
        std::memcpy(&bits, reinterpret_cast<const char*>(&element) + bit / 8, sizeof(bits));
        column[d * count] = bits >> bit % 8 & ((uint64_t{1} << kDigitBits) - 1);
      }
      ++column;
      meter.Spend(1);
    }
  }
  return digits;
}

std::vector<uint32_t> ResidueSystem::Residues(std::span<const uint32_t> digits, size_t t,
                                              bool is_divided) const {
  std::vector<uint32_t> residues(digits.size() / digits_);
  primes_[t]->arrays().AddCombination(residues.data(),
                                      &places_[(2 * t + (is_divided ? 1 : 0)) * digits_], digits_,
                                      digits.data(), std::ssize(residues), residues.size());
  return residues;
}

std::vector<BigElement> ResidueSystem::Recombine(
    std::span<const std::vector<uint32_t>> residues) const {
  const size_t count = primes_.size();
  const auto size = std::ssize(prime_);
  std::vector<BigElement> elements(residues[0].size());
  std::array<uint64_t, kMaxPrimes + 1> terms;
  std::array<uint64_t, BigElement::kMaxLimbs + 1> sum;
  PollMeter meter;
  for (size_t i = 0; i < elements.size(); ++i) {
    uint64_t whole = uint64_t{1} << (kFractionBits - 2);
#pragma GCC unroll 4
    for (size_t t = 0; t < count; ++t) {
      terms[t] = residues[t][i];
      whole += terms[t] * fractions_[t];
    }
    terms[count] = whole >> kFractionBits;
    Wide column = 0;
    const uint64_t* weights = weights_.data();
    for (int64_t l = 0; l < size; ++l, column >>= 64, weights += count + 1) {
#pragma GCC unroll 4
      for (size_t t = 0; t <= count; ++t) column += Wide{terms[t]} * weights[t];
      sum[l] = static_cast<uint64_t>(column);
    }
    // One step of Montgomery's reduction undoes the 2^64, and leaves less than twice the prime.
    column += mpn_addmul_1(sum.data(), prime_.data(), size, sum[0] * minus_inverse_);
    sum[size] = static_cast<uint64_t>(column);
    uint64_t* const out = elements[i].limbs.data();
    if (column >> 64 != 0 || mpn_cmp(&sum[1], prime_.data(), size) >= 0) {
      mpn_sub_n(out, &sum[1], prime_.data(), size);
    } else {
      for (int64_t l = 0; l < size; ++l) out[l] = sum[1 + l];
    }
    meter.Spend(1);
  }
  return elements;
}

}  // namespace listdec
