// Lanes (see array_kernels.h) for an odd prime below 2^64, over the 64-bit operations of `Isa`.
//
// Products are Montgomery's, with R = 2^64. A constant is prepared as c R, so that its products
// come out in plain form.
#ifndef LISTDEC_CORE_FIELD_KERNELS_WORD_LANES_H_
#define LISTDEC_CORE_FIELD_KERNELS_WORD_LANES_H_

#include "core/field/kernels/target.h"

namespace listdec {

template <class Isa>
class WordLanes : public Isa {
 public:
  using Element = uint64_t;
  using Register = typename Isa::Register;
  using Sum = Register;
  struct Factor {
    Register value;
    // value / p modulo R.
    Register quotient;
  };

  explicit WordLanes(const WordPrimeArithmetic& field)
      : field_(field),
        r_(-field.prime() % field.prime()),
        inverse_(InverseModuloR(field.prime())),
        p_(Isa::Broadcast(field.prime())),
        undo_r_(Prepare(r_)) {}

  WordLanes lanes() const { return *this; }

  Register Subtract(Register a, Register b) const {
    return Isa::AddWhereLess(Isa::Subtract64(a, b), p_, a, b);
  }
  Register Add(Register a, Register b) const { return Subtract(a, Isa::Subtract64(p_, b)); }
  Register Multiply(Register a, Register b) const {
    return Times(undo_r_, Times({b, Isa::LowProduct(b, Isa::Broadcast(inverse_))}, a));
  }
  uint64_t SumOfLanes(Register a) const {
    uint64_t sum = 0;
    uint64_t lanes[Isa::kWidth];
    Isa::Store(lanes, a, AllLanes{});
    for (const uint64_t lane : lanes) sum = field_.Add(sum, lane);
    return sum;
  }

  Factor Prepare(uint64_t c) const {
    const uint64_t value = field_.Multiply(c, r_);
    return {Isa::Broadcast(value), Isa::Broadcast(value * inverse_)};
  }
  Register Times(const Factor& c, Register a) const {
    return Subtract(HighProduct(a, c.value), HighProduct(Isa::LowProduct(a, c.quotient), p_));
  }

  Factor Weigh(uint64_t c) const { return Prepare(c); }
  void Accumulate(Sum& sum, const Factor& c, Register a) const { sum = Add(sum, Times(c, a)); }
  static void Fold(Sum& /*sum*/) {}
  static Register Total(Sum sum) { return sum; }

 private:
  // Each step of Newton's method doubles the correct bits, from 3.
  static uint64_t InverseModuloR(uint64_t odd) {
    uint64_t inverse = odd;
    for (int step = 0; step < 5; ++step) inverse *= 2 - odd * inverse;
    return inverse;
  }

  static Register HighProduct(Register a, Register b) {
    const Register a1 = Isa::Odd(a);
    const Register b1 = Isa::Odd(b);
    const Register middle = Isa::Add64(Isa::MultiplyEven(a1, b), Isa::Odd(Isa::MultiplyEven(a, b)));
    const Register carry = Isa::Add64(Isa::MultiplyEven(a, b1), Isa::LowHalves(middle, Register{}));
    return Isa::Add64(Isa::Add64(Isa::MultiplyEven(a1, b1), Isa::Odd(middle)), Isa::Odd(carry));
  }

  WordPrimeArithmetic field_;
  uint64_t r_;
  uint64_t inverse_;
  Register p_;
  Factor undo_r_;
};

}  // namespace listdec

#endif  // LISTDEC_CORE_FIELD_KERNELS_WORD_LANES_H_
