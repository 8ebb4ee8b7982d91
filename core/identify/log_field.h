// A field of up to 2^14 elements, by tables of logarithms. A search goes through hundreds of fields
// and works on exponents, so this is quicker to make than a FieldOf, and shows its logarithms.
#ifndef LISTDEC_CORE_IDENTIFY_LOG_FIELD_H_
#define LISTDEC_CORE_IDENTIFY_LOG_FIELD_H_

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace listdec::identify {

using Symbol = uint16_t;
using Symbols = std::vector<Symbol>;

class LogField {
 public:
  // Empty unless `size` is a prime, with no modulus, or a power of two with an irreducible one.
  static std::optional<LogField> Make(uint32_t size, uint32_t modulus);
  // The irreducible ones for a power of two, in rising order.
  static std::vector<uint32_t> Moduli(uint32_t size);

  uint32_t size() const { return units_ + 1; }
  uint32_t units() const { return units_; }
  uint32_t modulus() const { return modulus_; }

  // Of the smallest primitive element. The exponent is below twice the units.
  Symbol Exp(uint32_t exponent) const { return exp_[exponent]; }
  // That of zero is so large that Exp of any sum with it is zero.
  uint32_t Log(Symbol a) const { return log_[a]; }

  Symbol Add(Symbol a, Symbol b) const {
    return modulus_ != 0 ? a ^ b : a + b - (a + b > static_cast<int>(units_) ? size() : 0);
  }
  Symbol Subtract(Symbol a, Symbol b) const {
    return modulus_ != 0 ? a ^ b : a - b + (a < b ? size() : 0);
  }
  Symbol Multiply(Symbol a, Symbol b) const { return exp_[log_[a] + log_[b]]; }
  Symbol Divide(Symbol a, Symbol b) const { return exp_[log_[a] + units_ - log_[b]]; }

  // Of a polynomial, lowest degree first, at the powers Exp(first + i step) for i < count.
  Symbols Evaluate(std::span<const Symbol> f, uint32_t first, uint32_t step, size_t count) const;

 private:
  LogField(uint32_t size, uint32_t modulus)
      : units_(size - 1), modulus_(modulus), log_(size), exp_(4 * size_t{size}) {}

  uint32_t units_;
  uint32_t modulus_;
  std::vector<uint16_t> log_;
  Symbols exp_;
};

}  // namespace listdec::identify

#endif  // LISTDEC_CORE_IDENTIFY_LOG_FIELD_H_
