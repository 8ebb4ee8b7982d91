// Arithmetic modulo an odd number below 2^256, on four limbs, with no division and no allocation.
// R is 2^256. Products go column by column (Koc, Acar and Kaliski, "Analyzing and comparing
// Montgomery multiplication algorithms").
#ifndef LISTDEC_CORE_FIELD_MONTGOMERY256_H_
#define LISTDEC_CORE_FIELD_MONTGOMERY256_H_

#include <array>
#include <cstdint>
#include <span>

#include "core/field/prime_arithmetic.h"

namespace listdec {

class Montgomery256 {
 public:
  static constexpr size_t kLimbs = 4;
  using Limbs = std::array<uint64_t, kLimbs>;
  // Of products, not reduced.
  using Sum = std::array<uint64_t, 2 * kLimbs + 1>;

  explicit Montgomery256(std::span<const uint64_t> modulus)
      : minus_inverse_(-InverseModuloWord(modulus[0])) {
    std::ranges::copy(modulus, p_.begin());
    Limbs power = {1};
    for (size_t bit = 0; bit < 64 * Sum().size(); ++bit) {
      if (bit == 128 * kLimbs) r_squared_ = power;
      power = Add(power, power);
    }
    undo_total_ = power;
  }

  Limbs Add(Limbs a, const Limbs& b) const {
    const uint64_t carry = AddTo(a, b);
    return Correct(a, carry);
  }
  Limbs Subtract(Limbs a, const Limbs& b) const {
    const uint64_t borrow = TakeFrom(a, b);
    return AddModulus(a, -borrow);
  }

  // a b / R.
  [[gnu::always_inline]] Limbs Product(const Limbs& a, const Limbs& b) const {
    return Reduce<kLimbs>([&](Column& column, size_t i) { AddColumn(column, a, b, i); });
  }
  // c R, whose Product with anything is in plain form.
  Limbs Prepare(const Limbs& c) const { return Product(c, r_squared_); }
  Limbs Multiply(const Limbs& a, const Limbs& b) const { return Product(Prepare(a), b); }

  [[gnu::always_inline]] static void Accumulate(Sum& sum, const Limbs& a, const Limbs& b) {
    Column column;
#pragma GCC unroll 8
    for (size_t i = 0; i < 2 * kLimbs; ++i) {
      column.Add(sum[i]);
      AddColumn(column, a, b, i);
      sum[i] = column.Shift();
    }
    sum.back() += column.low;
  }
  Limbs Total(const Sum& sum) const {
    return Product(Reduce<kLimbs + 1>([&](Column& column, size_t i) { column.Add(sum[i]); }),
                   undo_total_);
  }

 private:
  // Compilers do not keep a carry in the flags, which doubles the time. So x86 has assembly.
  struct Column {
    void AddProduct(uint64_t a, const uint64_t& b) {
#ifdef __x86_64__
      asm("mulq %4; addq %%rax, %0; adcq %%rdx, %1; adcq $0, %2"
          : "+r"(low), "+r"(middle), "+r"(high), "+&a"(a)
          : "rm"(b)
          : "rdx", "cc");
#else
      Wide sum = 0;
      high += __builtin_add_overflow(Wide{middle} << 64 | low, Wide{a} * b, &sum) ? 1 : 0;
      low = static_cast<uint64_t>(sum);
      middle = static_cast<uint64_t>(sum >> 64);
#endif
    }
    // Only at the start of a column, when `middle` is small.
    void Add(uint64_t a) { middle += __builtin_add_overflow(low, a, &low) ? 1 : 0; }
    uint64_t Shift() { return std::exchange(low, std::exchange(middle, std::exchange(high, 0))); }

    uint64_t low = 0;
    uint64_t middle = 0;
    uint64_t high = 0;
  };

  // Each returns the carry.
  static uint64_t AddTo(Limbs& a, const Limbs& b) {
    bool carry = false;
#ifdef __x86_64__
    asm("addq %5, %0; adcq %6, %1; adcq %7, %2; adcq %8, %3"
        : "+&r"(a[0]), "+&r"(a[1]), "+&r"(a[2]), "+&r"(a[3]), "=@ccc"(carry)
        : "rm"(b[0]), "rm"(b[1]), "rm"(b[2]), "rm"(b[3]));
#else
#pragma GCC unroll 4
    for (size_t i = 0; i < kLimbs; ++i) {
      const Wide sum = Wide{a[i]} + b[i] + (carry ? 1 : 0);
      a[i] = static_cast<uint64_t>(sum);
      carry = sum >> 64 != 0;
    }
#endif
    return carry ? 1 : 0;
  }
  static uint64_t TakeFrom(Limbs& a, const Limbs& b) {
    bool borrow = false;
#ifdef __x86_64__
    asm("subq %5, %0; sbbq %6, %1; sbbq %7, %2; sbbq %8, %3"
        : "+&r"(a[0]), "+&r"(a[1]), "+&r"(a[2]), "+&r"(a[3]), "=@ccc"(borrow)
        : "rm"(b[0]), "rm"(b[1]), "rm"(b[2]), "rm"(b[3]));
#else
#pragma GCC unroll 4
    for (size_t i = 0; i < kLimbs; ++i) {
      const Wide difference = Wide{a[i]} - b[i] - (borrow ? 1 : 0);
      a[i] = static_cast<uint64_t>(difference);
      borrow = difference >> 64 != 0;
    }
#endif
    return borrow ? 1 : 0;
  }

  Limbs AddModulus(Limbs a, uint64_t mask) const {
    AddTo(a, {p_[0] & mask, p_[1] & mask, p_[2] & mask, p_[3] & mask});
    return a;
  }
  // From below twice the modulus.
  Limbs Correct(Limbs a, uint64_t carry) const {
    const uint64_t borrow = TakeFrom(a, p_);
    return AddModulus(a, carry - borrow);
  }

  [[gnu::always_inline]] static void AddColumn(Column& column, const Limbs& a, const Limbs& b,
                                               size_t i) {
#pragma GCC unroll 4
    for (size_t j = 0; j < kLimbs; ++j) {
      if (i - j < kLimbs) column.AddProduct(a[j], b[i - j]);
    }
  }

  // Divides the number whose columns `add` supplies by 2^(64 kSteps).
  template <size_t kSteps, class AddOwn>
  [[gnu::always_inline]] Limbs Reduce(const AddOwn& add) const {
    Column column;
    std::array<uint64_t, kSteps> quotient = {};
    Limbs result = {};
#pragma GCC unroll 9
    for (size_t i = 0; i < kSteps + kLimbs; ++i) {
      add(column, i);
#pragma GCC unroll 5
      for (size_t j = 0; j < kSteps; ++j) {
        if (j == i) quotient[j] = column.low * minus_inverse_;
        if (i - j < kLimbs) column.AddProduct(quotient[j], p_[i - j]);
      }
      const uint64_t limb = column.Shift();
      if (i >= kSteps) result[i - kSteps] = limb;
    }
    return Correct(result, column.low);
  }

  Limbs p_ = {};
  uint64_t minus_inverse_;
  Limbs r_squared_ = {};
  Limbs undo_total_ = {};
};

}  // namespace listdec

#endif  // LISTDEC_CORE_FIELD_MONTGOMERY256_H_
