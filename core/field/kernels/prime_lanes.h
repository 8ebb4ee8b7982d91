// Lanes (see array_kernels.h) for a prime below 2^31, over the 32-bit integer operations of `Isa`.
#ifndef LISTDEC_CORE_FIELD_KERNELS_PRIME_LANES_H_
#define LISTDEC_CORE_FIELD_KERNELS_PRIME_LANES_H_

#include "core/field/kernels/target.h"

namespace listdec {

template <class Isa>
class PrimeLanes : public Isa {
 public:
  using Element = uint32_t;
  using Register = typename Isa::Register;
  struct Factor {
    Register value;
    Register quotient;
  };
  // For the low and the high half of a sum.
  struct SumFactor {
    Factor low;
    Factor high;
  };
  // 64-bit sums for two halves of the lanes, which `Isa` chooses, each below p 2^32 after a Fold.
  struct Sum {
    Register first;
    Register second;
  };

  explicit PrimeLanes(const SmallPrimeArithmetic& field)
      : field_(field),
        p_(Isa::Broadcast(field.prime())),
        one_(PrepareForSums(1)),
        shift_(std::bit_width(field.prime()) - 1),
        reciprocal_(Isa::Broadcast((uint64_t{1} << (shift_ + 32)) / field.prime())),
        inverse_(Isa::Broadcast(static_cast<uint32_t>(InverseModuloWord(field.prime())))) {}

  PrimeLanes lanes() const { return *this; }

  Register Add(Register a, Register b) const { return Correct(Isa::Add32(a, b)); }
  Register Subtract(Register a, Register b) const {
    const Register difference = Isa::Subtract32(a, b);
    return Isa::Min32(difference, Isa::Add32(difference, p_));
  }
  Register UnreducedDifference(Register a, Register b) const {
    return Isa::Add32(Isa::Subtract32(a, b), p_);
  }
  Register Multiply(Register a, Register b) const {
    const Sum product = {Isa::MultiplyFirst(a, b), Isa::MultiplySecond(a, b)};
    if (shift_ >= 30) return Total(product);
    // Barrett's quotient is short by at most two, and three times such a prime fits a lane.
    const Register quotient =
        Isa::HighHalves(Isa::MultiplyEven(Isa::ShiftRight64(product.first, shift_), reciprocal_),
                        Isa::MultiplyEven(Isa::ShiftRight64(product.second, shift_), reciprocal_));
    const Register rest = Isa::Subtract32(Isa::LowHalves(product.first, product.second),
                                          Isa::Multiply32(quotient, p_));
    return Correct(Correct(rest));
  }
  uint32_t SumOfLanes(Register a) const {
    uint64_t sum = 0;
    uint32_t lanes[Isa::kWidth];
    Isa::Store(lanes, a, AllLanes{});
    for (const uint32_t lane : lanes) sum += lane;
    return field_.FromInteger(sum);
  }

  Factor Prepare(uint32_t c) const {
    return {Isa::Broadcast(c), Isa::Broadcast(field_.ShoupQuotient(c))};
  }
  void PrepareRoot(const uint32_t* roots, uint32_t* quotients, size_t i) const {
    quotients[i] = field_.ShoupQuotient(roots[i]);
  }
  // kCount consecutive roots, repeated across the lanes.
  template <size_t kCount>
  static Factor Roots(Twiddles<uint32_t> twiddles, size_t first) {
    return {Isa::template Repeat<kCount>(twiddles.roots + first),
            Isa::template Repeat<kCount>(twiddles.quotients + first)};
  }
  // Shoup's product, for any 32-bit `a`.
  Register Times(const Factor& c, Register a) const {
    return Correct(
        Isa::Subtract32(Isa::Multiply32(a, c.value), Isa::Multiply32(Quotient(c, a), p_)));
  }

  // c a + d b with one reduction, Montgomery's, for any 32-bit a and b.
  Register PrepareToCombine(uint32_t c) const {
    return Isa::Broadcast(field_.FromInteger(uint64_t{c} << 32));
  }
  Register Combine(Register a, Register c, Register b, Register d) const {
    Sum sum = {Isa::MultiplyFirst(a, c), Isa::MultiplySecond(a, c)};
    AccumulateProduct(sum, b, d);
    return Subtract(Correct(Isa::HighHalves(sum.first, sum.second)),
                    Isa::HighHalves(MultipleLike(sum.first), MultipleLike(sum.second)));
  }

  static Register Weigh(uint32_t c) { return Isa::Broadcast(c); }
  static void Accumulate(Sum& sum, Register weight, Register a) {
    AccumulateProduct(sum, a, weight);
  }
  static void AccumulateProduct(Sum& sum, Register a, Register b) {
    sum.first = Isa::Add64(sum.first, Isa::MultiplyFirst(a, b));
    sum.second = Isa::Add64(sum.second, Isa::MultiplySecond(a, b));
  }
  bool NeedsFolds(size_t terms) const { return std::bit_width(terms) + 2 * (shift_ + 1) > 64; }
  void Fold(Sum& sum) const {
    const Register high_p = Isa::ToHighHalves(p_);
    sum.first = Isa::Min32(sum.first, Isa::Subtract32(sum.first, high_p));
    sum.second = Isa::Min32(sum.second, Isa::Subtract32(sum.second, high_p));
  }
  SumFactor PrepareForSums(uint32_t c) const {
    return {Prepare(c), Prepare(field_.FromInteger(uint64_t{c} << 32))};
  }
  Register TimesTotal(const SumFactor& c, const Sum& sum) const {
    return Add(Times(c.low, Isa::LowHalves(sum.first, sum.second)),
               Times(c.high, Isa::HighHalves(sum.first, sum.second)));
  }
  Register Total(const Sum& sum) const {
    const Register low = Isa::LowHalves(sum.first, sum.second);
    const Register high = Isa::HighHalves(sum.first, sum.second);
    // Either any lane is below four times the prime, or that fits a lane.
    if (shift_ >= 30) return Add(FromBelowFourTimes(low), Times(one_.high, high));
    const Register quotient = Isa::Add32(Quotient(one_.low, low), Quotient(one_.high, high));
    return FromBelowFourTimes(Isa::Subtract32(
        Isa::Add32(low, Isa::Multiply32(high, one_.high.value)), Isa::Multiply32(quotient, p_)));
  }

 private:
  Register Correct(Register a) const { return Isa::Min32(a, Isa::Subtract32(a, p_)); }
  Register FromBelowFourTimes(Register a) const {
    return Correct(Isa::Min32(a, Isa::Subtract32(a, Isa::Add32(p_, p_))));
  }
  // The multiple of p that has the low half of each 64-bit lane.
  Register MultipleLike(Register a) const {
    return Isa::MultiplyEven(Isa::MultiplyEven(a, inverse_), p_);
  }
  // Of c a by p, or one less.
  static Register Quotient(const Factor& c, Register a) {
    return Isa::HighHalves(Isa::MultiplyFirst(a, c.quotient), Isa::MultiplySecond(a, c.quotient));
  }

  SmallPrimeArithmetic field_;
  Register p_;
  SumFactor one_;
  uint32_t shift_;
  Register reciprocal_;
  // Of p modulo 2^32.
  Register inverse_;
};

}  // namespace listdec

#endif  // LISTDEC_CORE_FIELD_KERNELS_PRIME_LANES_H_
