// Arithmetic modulo an odd number below 2^256, on four limbs, with no division and no allocation.
// R is 2^256. Products go by columns, or by rows on x86 with ADX (Koc, Acar and Kaliski, "Analyzing
// and comparing Montgomery multiplication algorithms").
#ifndef LISTDEC_CORE_FIELD_MONTGOMERY256_H_
#define LISTDEC_CORE_FIELD_MONTGOMERY256_H_

#include <array>
#include <cstdint>
#include <span>

#include "core/field/instruction_set.h"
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
#ifdef __x86_64__
    by_rows_ = ActiveInstructionSet() != InstructionSet::kPortable && p_.back() >> 63 == 0 &&
               __builtin_cpu_supports("adx") && __builtin_cpu_supports("bmi2");
#endif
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
#ifdef __x86_64__
    if (by_rows_) return ProductByRows(a, b);
#endif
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

#ifdef __x86_64__
  // Five limbs hold the running sum if the modulus leaves a bit to spare.
  [[gnu::always_inline]] Limbs ProductByRows(const Limbs& a, const Limbs& b) const {
    Limbs sum = {};
#pragma GCC unroll 4
    for (size_t i = 0; i < kLimbs; ++i) {
      uint64_t top = 0;
      AddRow(sum, top, a, b[i]);
      AddRow(sum, top, p_, sum[0] * minus_inverse_);
      sum = {sum[1], sum[2], sum[3], top};
    }
    return Correct(sum, 0);
  }

  // Low and high halves go along two chains of carries at once.
  [[gnu::always_inline]] static void AddRow(Limbs& sum, uint64_t& top, const Limbs& a, uint64_t c) {
    uint64_t low = 0;
    uint64_t high = 0;
    asm("xorl %k5, %k5;"
        "mulxq %7, %5, %6; adcxq %5, %0; adoxq %6, %1;"
        "mulxq %8, %5, %6; adcxq %5, %1; adoxq %6, %2;"
        "mulxq %9, %5, %6; adcxq %5, %2; adoxq %6, %3;"
        "mulxq %10, %5, %6; adcxq %5, %3; adoxq %6, %4; adcq $0, %4"
        : "+&r"(sum[0]), "+&r"(sum[1]), "+&r"(sum[2]), "+&r"(sum[3]), "+&r"(top), "=&r"(low),
          "=&r"(high)
        : "rm"(a[0]), "rm"(a[1]), "rm"(a[2]), "rm"(a[3]), "d"(c)
        : "cc");
  }
#endif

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
#ifdef __x86_64__
    Limbs less = a;
    asm("subq %9, %4; sbbq %10, %5; sbbq %11, %6; sbbq %12, %7; sbbq $0, %8;"
        "cmovncq %4, %0; cmovncq %5, %1; cmovncq %6, %2; cmovncq %7, %3"
        : "+r"(a[0]), "+r"(a[1]), "+r"(a[2]), "+r"(a[3]), "+&r"(less[0]), "+&r"(less[1]),
          "+&r"(less[2]), "+&r"(less[3]), "+&r"(carry)
        : "m"(p_[0]), "m"(p_[1]), "m"(p_[2]), "m"(p_[3])
        : "cc");
    return a;
#else
    const uint64_t borrow = TakeFrom(a, p_);
    return AddModulus(a, carry - borrow);
#endif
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
  bool by_rows_ = false;
  Limbs r_squared_ = {};
  Limbs undo_total_ = {};
};

}  // namespace listdec

#endif  // LISTDEC_CORE_FIELD_MONTGOMERY256_H_
