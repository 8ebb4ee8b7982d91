#include "core/field/field_info.h"

#include <NTL/ZZ.h>
#include <NTL/lzz_pXFactoring.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numbers>
#include <optional>
#include <set>
#include <string_view>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"
#include "common/status_macros.h"
#include "core/cancellation.h"
#include "core/field/big_prime_arithmetic.h"

namespace listdec {
namespace {

using NTL::ZZ;

struct NamedPrime {
  std::string_view name;
  std::string_view decimal;
  // The smallest, where factoring the group's order to find it would take long.
  uint64_t primitive_element = 0;
};

constexpr std::array<NamedPrime, 6> kNamedPrimes = {{
    {.name = "babybear", .decimal = "2013265921"},
    {.name = "koalabear", .decimal = "2130706433"},
    {.name = "mersenne31", .decimal = "2147483647"},
    {.name = "goldilocks", .decimal = "18446744069414584321"},
    {.name = "bn254",
     .decimal = "21888242871839275222246405745257275088548364400416034343698204186575808495617",
     .primitive_element = 5},
    {.name = "bls12-381",
     .decimal = "52435875175126190479447740508185965837690552500527637822603658699938581184513",
     .primitive_element = 7},
}};

// More than any allowed order has.
constexpr size_t kMaxDigits = 200;
// Enough for any number below 2^64 many times over, and well under a second.
constexpr int kMaxRhoSteps = 1 << 20;

std::optional<ZZ> ParseDecimal(std::string_view text) {
  if (text.empty() || text.size() > kMaxDigits) return std::nullopt;
  ZZ value;
  for (const char c : text) {
    if (c < '0' || c > '9') return std::nullopt;
    value = value * 10 + (c - '0');
  }
  return value;
}

ZZ FromLimbs(std::span<const uint64_t> limbs) {
  ZZ value;
  for (size_t i = limbs.size(); i-- > 0;) value = (value << 64) + NTL::conv<ZZ>(limbs[i]);
  return value;
}

std::vector<uint64_t> ToLimbs(ZZ value) {
  std::vector<uint64_t> limbs;
  for (; NTL::sign(value) != 0; value >>= 64) limbs.push_back(NTL::conv<uint64_t>(value));
  return limbs;
}

bool IsPrime(const ZZ& n) { return NTL::ProbPrime(n, 20) != 0; }

// A proper divisor of a composite, by Pollard's rho method.
std::optional<ZZ> FindDivisor(const ZZ& n) {
  for (int small = 2; small < 1000; ++small) {
    if (n % small == 0) return ZZ(small);
  }
  ZZ constant(1);
  ZZ slow(2);
  ZZ fast(2);
  for (int step = 0; step < kMaxRhoSteps; ++step) {
    if (step % 1024 == 0) PollBudget();
    slow = (slow * slow + constant) % n;
    fast = (fast * fast + constant) % n;
    fast = (fast * fast + constant) % n;
    ZZ divisor = NTL::GCD(slow - fast, n);
    if (NTL::compare(divisor, n) == 0) {
      ++constant;
      slow = fast = 2;
    } else if (NTL::IsOne(divisor) == 0) {
      return divisor;
    }
  }
  return std::nullopt;
}

// (q - 1) / r for each prime r that divides q - 1: the exponents that test for a generator.
std::optional<std::vector<ZZ>> MaximalDivisors(const ZZ& units) {
  std::set<ZZ> divisors;
  for (std::vector<ZZ> open = {units}; !open.empty();) {
    const ZZ n = open.back();
    open.pop_back();
    if (NTL::IsOne(n) != 0) continue;
    if (IsPrime(n)) {
      divisors.insert(units / n);
      continue;
    }
    const std::optional<ZZ> divisor = FindDivisor(n);
    if (!divisor) return std::nullopt;
    open.push_back(*divisor);
    open.push_back(n / *divisor);
  }
  return std::vector<ZZ>(divisors.begin(), divisors.end());
}

// Needs the modulus p pushed.
NTL::zz_pX ToPolynomial(uint64_t value, uint64_t p) {
  NTL::zz_pX polynomial;
  for (int i = 0; value != 0; ++i, value /= p) {
    NTL::SetCoeff(polynomial, i, static_cast<int64_t>(value % p));
  }
  return polynomial;
}

bool Generates(const NTL::zz_pX& element, const NTL::zz_pXModulus& modulus,
               const std::vector<ZZ>& exponents) {
  PollBudget();
  return std::ranges::none_of(exponents, [&](const ZZ& exponent) {
    return NTL::IsOne(NTL::PowerMod(element, exponent, modulus)) != 0;
  });
}

// The root r of `n` with the highest exponent, and that exponent.
std::pair<ZZ, int> AsPower(const ZZ& n) {
  // Prime powers above 2^64 are refused either way, so they may pass for composites.
  if (NTL::NumBits(n) > 64) return {n, 1};
  for (int exponent = static_cast<int>(NTL::NumBits(n)); exponent > 1; --exponent) {
    ZZ root = NTL::conv<ZZ>(std::round(std::exp(NTL::log(n) / exponent)));
    if (NTL::compare(NTL::power(root, exponent), n) == 0) return {root, exponent};
  }
  return {n, 1};
}

absl::Status BadOrder(const std::string& order, const std::string& why) {
  const std::string shown =
      order.size() > kMaxDigits ? absl::StrCat(order.substr(0, 40), "...") : order;
  return absl::InvalidArgumentError(
      absl::StrCat("field.order is \"", absl::CEscape(shown), "\", ", why));
}

absl::StatusOr<ZZ> ParseOrder(const std::string& order) {
  const std::string lower = absl::AsciiStrToLower(absl::StripAsciiWhitespace(order));
  std::string_view text = lower;
  for (const NamedPrime& named : kNamedPrimes) {
    if (text == named.name) text = named.decimal;
  }
  const absl::Status too_large =
      BadOrder(order, absl::StrCat("but a prime may have at most ", kMaxPrimeBits,
                                   " bits and a prime power must be below 2^64"));
  if (text.size() > kMaxDigits && text.find_first_of("+-") != std::string_view::npos)
    return too_large;
  ZZ size;
  for (char sign = '+'; sign != 0;) {
    const std::string_view term = text.substr(0, text.find_first_of("+-"));
    const size_t caret = term.find('^');
    const std::optional<ZZ> base = ParseDecimal(term.substr(0, caret));
    const std::optional<ZZ> exponent =
        caret == std::string_view::npos ? ZZ(1) : ParseDecimal(term.substr(caret + 1));
    if (!base || !exponent) {
      return BadOrder(order,
                      "but it must be a prime power such as \"65537\", \"256\", \"3^5\" or "
                      "\"2^127-1\", or one of "
                      "babybear, koalabear, mersenne31, goldilocks, bn254 and bls12-381");
    }
    if (NTL::compare(*exponent, kMaxPrimeBits) > 0) return too_large;
    size += (sign == '+' ? 1 : -1) * NTL::power(*base, NTL::conv<int64_t>(*exponent));
    sign = term.size() < text.size() ? text[term.size()] : '\0';
    text.remove_prefix(std::min(term.size() + 1, text.size()));
  }
  if (NTL::NumBits(size) > kMaxPrimeBits) return too_large;
  return NTL::sign(size) < 0 ? ZZ(0) : size;
}

FieldKind KindOf(const FieldInfo& field) {
  if (field.size.size() > 1) return FieldKind::kBigPrime;
  if (field.characteristic == 2 && field.degree <= 8) return FieldKind::kBinary8;
  if (field.characteristic == 2 && field.degree <= 16) return FieldKind::kBinary16;
  if (field.degree == 1 && field.size[0] < uint64_t{1} << 31) return FieldKind::kSmallPrime;
  return FieldKind::kWord;
}

absl::StatusOr<uint64_t> SmallestPrimitiveModulus(const FieldInfo& field) {
  const uint64_t p = field.characteristic;
  const std::optional<std::vector<ZZ>> exponents = MaximalDivisors(FromLimbs(field.size) - 1);
  // X^degree + c is never primitive, so start at X^degree + X. The loop ends on overflow.
  for (uint64_t modulus = field.size[0] + p; exponents && modulus > field.size[0]; ++modulus) {
    const NTL::zz_pX candidate = ToPolynomial(modulus, p);
    if (NTL::IterIrredTest(candidate) != 0 &&
        Generates(ToPolynomial(p, p), candidate, *exponents)) {
      return modulus;
    }
  }
  return absl::InvalidArgumentError(
      absl::StrCat("field.modulus has no default below 2^64 for ", field.name, "; give one"));
}

}  // namespace

std::string ToDecimal(std::span<const uint64_t> limbs) {
  ZZ value = FromLimbs(limbs);
  std::string digits;
  do {
    digits.push_back(static_cast<char>('0' + NTL::DivRem(value, value, 10)));
  } while (NTL::sign(value) != 0);
  std::ranges::reverse(digits);
  return digits;
}

std::vector<uint64_t> FieldInfo::HalfOfSize() const { return ToLimbs(FromLimbs(size) / 2); }

std::string FieldInfo::NameAndRange() const {
  return absl::StrCat(name, " (0 to ", ToDecimal(ToLimbs(FromLimbs(size) - 1)), ")");
}

absl::StatusOr<FieldInfo> ParseFieldOrder(const FieldSpec& spec) {
  ASSIGN_OR_RETURN(const ZZ size, ParseOrder(spec.order));
  const auto [p, degree] = AsPower(size);
  if (!IsPrime(p)) {
    return BadOrder(spec.order, NTL::NumBits(size) > 64
                                    ? "but an order of 2^64 or more must be a prime"
                                    : "which is not a prime or a power of one, such as 257 or 2^8");
  }
  FieldInfo field;
  field.spec = spec;
  field.size = ToLimbs(size);
  field.bits = NTL::log(size) / std::numbers::ln2;
  field.characteristic =
      field.size.size() > 1 ? std::numeric_limits<uint64_t>::max() : NTL::conv<uint64_t>(p);
  field.degree = degree;
  field.packed_bytes = NTL::NumBytes(size - 1);
  field.kind = KindOf(field);
  field.name = degree > 1 ? absl::StrCat("GF(", field.characteristic, "^", degree, ")")
                          : absl::StrCat("GF(", ToDecimal(field.size), ")");
  return field;
}

absl::StatusOr<FieldInfo> ResolveField(const FieldSpec& spec) {
  ASSIGN_OR_RETURN(FieldInfo field, ParseFieldOrder(spec));
  const auto bad_modulus = [&](const std::string& why) {
    return absl::InvalidArgumentError(absl::StrCat("field.modulus is ", spec.modulus, ", ", why));
  };
  if (field.degree == 1) {
    if (spec.modulus == 0) return field;
    return bad_modulus(absl::StrCat("but the prime field ", field.name, " takes none"));
  }
  const NTL::zz_pPush push(static_cast<int64_t>(field.characteristic));
  const bool monic = spec.modulus / field.size[0] == 1;
  if (monic && NTL::IterIrredTest(ToPolynomial(spec.modulus, field.characteristic)) != 0) {
    return field;
  }
  ASSIGN_OR_RETURN(field.spec.modulus, SmallestPrimitiveModulus(field));
  if (spec.modulus == 0) return field;
  return bad_modulus(absl::StrCat(
      "which is not ", monic ? "irreducible" : absl::StrCat("monic of degree ", field.degree),
      "; for ", field.name, " the default, ", field.spec.modulus, ", would work"));
}

absl::StatusOr<uint64_t> SmallestPrimitiveElement(const FieldInfo& field) {
  for (const std::string decimal = ToDecimal(field.size); const NamedPrime& named : kNamedPrimes) {
    if (named.decimal == decimal && named.primitive_element != 0) return named.primitive_element;
  }
  const ZZ size = FromLimbs(field.size);
  const std::optional<std::vector<ZZ>> exponents = MaximalDivisors(size - 1);
  if (!exponents) {
    return absl::InvalidArgumentError(
        absl::StrCat("generator has no default in ", field.name,
                     ", whose group order is too hard to factor; give a generator"));
  }
  if (field.degree == 1) {
    for (uint64_t g = 1;; ++g) {
      const auto is_one = [&](const ZZ& exponent) {
        return NTL::IsOne(NTL::PowerMod(NTL::conv<ZZ>(g), exponent, size)) != 0;
      };
      if (std::ranges::none_of(*exponents, is_one)) return g;
    }
  }
  const uint64_t p = field.characteristic;
  const NTL::zz_pPush push(static_cast<int64_t>(p));
  const NTL::zz_pXModulus modulus(ToPolynomial(field.spec.modulus, p));
  // The elements below p lie in the prime field.
  uint64_t g = p;
  while (!Generates(ToPolynomial(g, p), modulus, *exponents)) ++g;
  return g;
}

}  // namespace listdec
