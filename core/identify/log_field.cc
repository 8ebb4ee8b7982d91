#include "core/identify/log_field.h"

#include <algorithm>
#include <bit>

#include "core/cancellation.h"
#include "core/field/binary_arithmetic.h"

namespace listdec::identify {
namespace {

bool IsIrreducible(uint32_t polynomial) {
  for (uint32_t divisor = 2; 2 * std::bit_width(divisor) <= std::bit_width(polynomial) + 1;
       ++divisor) {
    uint32_t rest = polynomial;
    while (std::bit_width(rest) >= std::bit_width(divisor))
      rest ^= divisor << (std::bit_width(rest) - std::bit_width(divisor));
    if (rest == 0) return false;
  }
  return true;
}

}  // namespace

std::vector<uint32_t> LogField::Moduli(uint32_t size) {
  std::vector<uint32_t> moduli;
  for (uint32_t modulus = size + 1; modulus < 2 * size; modulus += 2) {
    if (IsIrreducible(modulus)) moduli.push_back(modulus);
  }
  return moduli;
}

std::optional<LogField> LogField::Make(uint32_t size, uint32_t modulus) {
  if (modulus != 0 && (std::bit_floor(modulus) != size || !IsIrreducible(modulus)))
    return std::nullopt;
  for (uint32_t divisor = 2; modulus == 0 && divisor * divisor <= size; ++divisor) {
    if (size % divisor == 0) return std::nullopt;
  }
  LogField field(size, modulus);
  for (uint32_t generator = 1, order = 0; order != field.units_; ++generator) {
    order = 0;
    uint32_t power = 1;
    do {
      field.log_[power] = order;
      field.exp_[order] = field.exp_[order + field.units_] = power;
      power = modulus != 0 ? MultiplyBitByBit(power, generator, modulus) : power * generator % size;
      ++order;
    } while (power != 1);
  }
  field.log_[0] = 2 * field.units_;
  return field;
}

Symbols LogField::Evaluate(std::span<const Symbol> f, uint32_t first, uint32_t step,
                           size_t count) const {
  std::vector<uint32_t> sums(count);
  PollMeter meter;
  for (size_t j = 0; j < f.size(); ++j) {
    if (f[j] == 0) continue;
    uint32_t exponent = (log_[f[j]] + j * first) % units_;
    const uint32_t stride = j * step % units_;
    const auto next = [&] {
      const Symbol term = exp_[exponent];
      exponent = std::min(exponent + stride, exponent + stride - units_);
      return term;
    };
    if (modulus_ != 0) {
      for (uint32_t& sum : sums) sum ^= next();
    } else {
      for (uint32_t& sum : sums) sum += next();
    }
    meter.Spend(count);
  }
  Symbols values(count);
  std::ranges::transform(sums, values.begin(), [&](uint32_t sum) { return sum % size(); });
  return values;
}

}  // namespace listdec::identify
