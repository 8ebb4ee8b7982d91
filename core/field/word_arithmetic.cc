#include "core/field/word_arithmetic.h"

#ifdef __x86_64__
#include <wmmintrin.h>
#endif

#include <array>

#include "core/field/binary_arithmetic.h"
#include "core/field/instruction_set.h"
#include "core/field/power.h"

namespace listdec {
namespace {

bool HasCarrylessProduct() {
  const InstructionSet set = ActiveInstructionSet();
  return set == InstructionSet::kAvx2 || set == InstructionSet::kAvx512;
}

// 3^40 is the highest odd prime power below 2^64.
constexpr int kMaxOddDegree = 40;

#ifdef __x86_64__
[[gnu::target("pclmul")]] inline Wide CarrylessProduct(uint64_t a, uint64_t b) {
  return std::bit_cast<Wide>(_mm_clmulepi64_si128(_mm_cvtsi64_si128(static_cast<int64_t>(a)),
                                                  _mm_cvtsi64_si128(static_cast<int64_t>(b)), 0));
}

[[gnu::target("pclmul")]] uint64_t MultiplyCarryless(uint64_t a, uint64_t b, uint64_t modulus,
                                                     uint64_t barrett, int degree) {
  const Wide product = CarrylessProduct(a, b);
  const Wide quotient =
      CarrylessProduct(static_cast<uint64_t>(product >> degree), barrett) >> degree;
  return static_cast<uint64_t>(product ^
                               CarrylessProduct(static_cast<uint64_t>(quotient), modulus));
}
#endif

uint64_t BarrettConstant(uint64_t modulus, int degree) {
  Wide remainder = Wide{1} << (2 * degree);
  uint64_t quotient = 0;
  for (int i = degree; i >= 0; --i) {
    if ((remainder >> (i + degree) & 1) == 0) continue;
    quotient |= uint64_t{1} << i;
    remainder ^= Wide{modulus} << i;
  }
  return quotient;
}

}  // namespace

WordArithmetic::WordArithmetic(uint64_t p, int degree, uint64_t modulus)
    : prime_(p), degree_(degree), modulus_(modulus) {
  for (int i = 0; i < degree; ++i) size_ *= p;
  if (degree == 1) return;
  for (uint64_t rest = modulus - size_; rest != 0; rest /= p) {
    overflow_.push_back(prime_.Subtract(0, rest % p));
  }
  kind_ = p == 2 ? Kind::kBinary : Kind::kDigits;
  if (p == 2 && HasCarrylessProduct()) {
    barrett_ = BarrettConstant(modulus, degree);
  }
  if (p != 2 && size_ <= kMaxTableSize) BuildTables();
}

void WordArithmetic::BuildTables() {
  const auto units = static_cast<uint32_t>(size_ - 1);
  log_.resize(size_);
  exp_.resize(4 * size_t{units} + 1);
  for (uint64_t generator = prime_.prime(), order = 0; order != units; ++generator) {
    order = 0;
    uint64_t power = 1;
    do {
      log_[power] = order;
      exp_[order] = exp_[order + units] = static_cast<uint16_t>(power);
      power = MultiplyDigits(power, generator);
      ++order;
    } while (power != 1);
  }
  log_[0] = 2 * units;
  zech_.resize(2 * size_t{units});
  for (size_t i = 0; i < zech_.size(); ++i) zech_[i] = log_[AddDigits(exp_[i], 1)];
  kind_ = Kind::kTables;
}

uint64_t WordArithmetic::Inverse(uint64_t a) const {
  if (kind_ == Kind::kPrime) return prime_.Inverse(a);
  if (kind_ == Kind::kTables) return exp_[size_ - 1 - log_[a]];
  return Power(*this, a, size_ - 2);
}

void WordArithmetic::Split(uint64_t a, uint64_t* digits) const {
  const uint64_t p = prime_.prime();
  for (int i = 0; i < degree_; ++i) {
    digits[i] = p == 2 ? a & 1 : a % p;
    a = p == 2 ? a >> 1 : a / p;
  }
}

uint64_t WordArithmetic::Reduce(uint64_t* digits) const {
  for (int top = 2 * degree_ - 2; top >= degree_; --top) {
    uint64_t* const low = digits + (top - degree_);
    for (size_t i = 0; digits[top] != 0 && i < overflow_.size(); ++i) {
      low[i] = prime_.Add(low[i], prime_.Multiply(digits[top], overflow_[i]));
    }
  }
  uint64_t element = 0;
  for (int i = degree_ - 1; i >= 0; --i) element = element * prime_.prime() + digits[i];
  return element;
}

uint64_t WordArithmetic::AddDigits(uint64_t a, uint64_t b) const {
  const uint64_t p = prime_.prime();
  uint64_t sum = 0;
  for (uint64_t place = 1; (a | b) != 0; a /= p, b /= p, place *= p) {
    sum += place * prime_.Add(a % p, b % p);
  }
  return sum;
}

uint64_t WordArithmetic::MultiplyDigits(uint64_t a, uint64_t b) const {
  std::array<uint64_t, kMaxOddDegree> x;
  std::array<uint64_t, kMaxOddDegree> y;
  std::array<uint64_t, size_t{2} * kMaxOddDegree> product;
  Split(a, x.data());
  Split(b, y.data());
  const uint64_t p = prime_.prime();
  for (int t = 0; t < 2 * degree_ - 1; ++t) {
    uint64_t sum = 0;
    for (int i = std::max(0, t - degree_ + 1); i <= std::min(t, degree_ - 1); ++i) {
      // Only in degree 2 is p so large that the sum could overflow.
      sum += degree_ == 2 ? x[i] * y[t - i] % p : x[i] * y[t - i];
    }
    product[t] = sum % p;
  }
  return Reduce(product.data());
}

uint64_t WordArithmetic::MultiplyBinary(uint64_t a, uint64_t b) const {
#ifdef __x86_64__
  if (barrett_ != 0) return MultiplyCarryless(a, b, modulus_, barrett_, degree_);
#endif
  return MultiplyBitByBit(a, b, modulus_);
}

}  // namespace listdec
