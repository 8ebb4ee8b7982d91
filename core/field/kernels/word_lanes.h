// Lanes (see array_kernels.h) for an odd prime below 2^64, over the 64-bit operations of `Isa`.
#ifndef LISTDEC_CORE_FIELD_KERNELS_WORD_LANES_H_
#define LISTDEC_CORE_FIELD_KERNELS_WORD_LANES_H_

#include "core/field/kernels/target.h"

namespace listdec {

// All but the reduction of a product.
template <class Isa>
class WordSums : public Isa {
 public:
  using Element = uint64_t;
  using Register = typename Isa::Register;
  // The products of halves that have the places 1, 2^32 and 2^64: their sums modulo 2^64, and those
  // of their high halves, from which the carries follow.
  struct Sum {
    Register wrapped[3];
    Register high[3];
  };

  explicit WordSums(const WordPrimeArithmetic& field)
      : field_(field), p_(Isa::Broadcast(field.prime())) {}

  Register Subtract(Register a, Register b) const {
    return Isa::AddWhereLess(Isa::Subtract64(a, b), p_, a, b);
  }
  Register Add(Register a, Register b) const { return Subtract(a, Isa::Subtract64(p_, b)); }
  Register UnreducedDifference(Register a, Register b) const { return Subtract(a, b); }
  uint64_t SumOfLanes(Register a) const {
    uint64_t sum = 0;
    uint64_t lanes[Isa::kWidth];
    Isa::Store(lanes, a, AllLanes{});
    for (const uint64_t lane : lanes) sum = field_.Add(sum, lane);
    return sum;
  }

  static Register Weigh(uint64_t c) { return Isa::Broadcast(c); }
  static void Accumulate(Sum& sum, Register weight, Register a) {
    AccumulateProduct(sum, a, weight);
  }
  static void AccumulateProduct(Sum& sum, Register a, Register b) {
    AddAt(sum, 0, Isa::MultiplyEven(a, b));
    AddAt(sum, 1, Isa::MultiplyEven(Isa::Odd(a), b));
    AddAt(sum, 1, Isa::MultiplyEven(a, Isa::Odd(b)));
    AddAt(sum, 2, Isa::MultiplyEven(Isa::Odd(a), Isa::Odd(b)));
  }
  static void Fold(Sum& /*sum*/) {}

 protected:
  struct Product {
    Register low;
    Register high;
  };

  const WordPrimeArithmetic& field() const { return field_; }
  Register p() const { return p_; }

  static Product WideProduct(Register a, Register b) {
    const Register a1 = Isa::Odd(a);
    const Register b1 = Isa::Odd(b);
    const Register low = Isa::MultiplyEven(a, b);
    const Register middle = Isa::Add64(Isa::MultiplyEven(a1, b), Isa::Odd(low));
    const Register carry = Isa::Add64(Isa::MultiplyEven(a, b1), Isa::LowHalves(middle, Register{}));
    return {Isa::LowHalves(low, carry),
            Isa::Add64(Isa::Add64(Isa::MultiplyEven(a1, b1), Isa::Odd(middle)), Isa::Odd(carry))};
  }

  // The sum's part at the place 2^(32 k), for k < 4. It is below 2^34 times the number of terms.
  static Register Column(const Sum& sum, size_t k) {
    if (k == 3) return sum.high[2];
    const Register own = Isa::Subtract64(sum.wrapped[k], Isa::ToHighHalves(sum.high[k]));
    return k == 0 ? own : Isa::Add64(own, sum.high[k - 1]);
  }

 private:
  static void AddAt(Sum& sum, size_t k, Register product) {
    sum.wrapped[k] = Isa::Add64(sum.wrapped[k], product);
    sum.high[k] = Isa::Add64(sum.high[k], Isa::Odd(product));
  }

  WordPrimeArithmetic field_;
  Register p_;
};

// Products are Montgomery's, with R = 2^64. A constant is prepared as c R, so that its products
// come out in plain form.
template <class Isa>
class WordLanes : public WordSums<Isa> {
  using Base = WordSums<Isa>;

 public:
  using typename Base::Register;
  using typename Base::Sum;
  struct Factor {
    Register value;
    // value / p modulo R.
    Register quotient;
  };
  struct SumFactor {
    Factor columns[4];
  };

  explicit WordLanes(const WordPrimeArithmetic& field)
      : Base(field),
        r_(-field.prime() % field.prime()),
        inverse_(InverseModuloWord(field.prime())),
        one_(PrepareForSums(1)) {}

  WordLanes lanes() const { return *this; }

  Register Multiply(Register a, Register b) const {
    const Factor& r = one_.columns[2];
    return Times(r, Times({b, Isa::LowProduct(b, Isa::Broadcast(inverse_))}, a));
  }

  Factor Prepare(uint64_t c) const {
    const uint64_t value = this->field().Multiply(c, r_);
    return {Isa::Broadcast(value), Isa::Broadcast(value * inverse_)};
  }
  void PrepareRoot(uint64_t* roots, uint64_t* quotients, size_t i) const {
    roots[i] = this->field().Multiply(roots[i], r_);
    quotients[i] = roots[i] * inverse_;
  }
  template <size_t kCount>
  static Factor Roots(Twiddles<uint64_t> twiddles, size_t first) {
    return {Isa::template Repeat<kCount>(twiddles.roots + first),
            Isa::template Repeat<kCount>(twiddles.quotients + first)};
  }
  // For any 64-bit `a`.
  Register Times(const Factor& c, Register a) const {
    return this->Subtract(Base::WideProduct(a, c.value).high,
                          Base::WideProduct(Isa::LowProduct(a, c.quotient), this->p()).high);
  }

  SumFactor PrepareForSums(uint64_t c) const {
    SumFactor factor;
    for (Factor& column : factor.columns) {
      column = Prepare(c);
      c = this->field().Multiply(c, (uint64_t{1} << 32) % this->field().prime());
    }
    return factor;
  }
  Register TimesTotal(const SumFactor& c, const Sum& sum) const {
    Register total = Times(c.columns[0], Base::Column(sum, 0));
#pragma GCC unroll 3
    for (size_t k = 1; k < 4; ++k)
      total = this->Add(total, Times(c.columns[k], Base::Column(sum, k)));
    return total;
  }
  Register Total(const Sum& sum) const { return TimesTotal(one_, sum); }

 private:
  uint64_t r_;
  uint64_t inverse_;
  SumFactor one_;
};

// Modulo 2^64 - 2^32 + 1, where 2^64 is 2^32 - 1 and 2^96 is -1, so that reducing is adding.
template <class Isa>
class GoldilocksLanes : public WordSums<Isa> {
  using Base = WordSums<Isa>;

 public:
  using typename Base::Register;
  using typename Base::Sum;
  using Factor = Register;

  explicit GoldilocksLanes(const WordPrimeArithmetic& field) : Base(field) {}

  GoldilocksLanes lanes() const { return *this; }

  Register Multiply(Register a, Register b) const {
    const auto [low, high] = Base::WideProduct(a, b);
    // The first difference may be past p, but what the second takes away is at least 2^32.
    return this->Subtract(this->Subtract(low, Isa::Odd(high)),
                          Isa::Subtract64(this->p(), TimesTwoToThe64(high)));
  }

  static Register Prepare(uint64_t c) { return Isa::Broadcast(c); }
  static void PrepareRoot(uint64_t* /*roots*/, uint64_t* /*quotients*/, size_t /*i*/) {}
  template <size_t kCount>
  static Register Roots(Twiddles<uint64_t> twiddles, size_t first) {
    return Isa::template Repeat<kCount>(twiddles.roots + first);
  }
  Register Times(Register c, Register a) const { return Multiply(a, c); }

  Register Total(const Sum& sum) const {
    const Register third = Base::Column(sum, 2);
    const Register middle = Isa::Add64(Base::Column(sum, 1), third);
    const Register low = Isa::Add64(Base::Column(sum, 0), TimesTwoToThe64(Isa::Odd(middle)));
    return this->Subtract(this->Add(Isa::ToHighHalves(middle), low),
                          Isa::Add64(third, Base::Column(sum, 3)));
  }
  static Register PrepareForSums(uint64_t c) { return Prepare(c); }
  Register TimesTotal(Register c, const Sum& sum) const { return Multiply(Total(sum), c); }

 private:
  // Of the low half of each lane.
  static Register TimesTwoToThe64(Register a) {
    return Isa::MultiplyEven(a, Isa::Broadcast(UINT32_MAX));
  }
};

}  // namespace listdec

#endif  // LISTDEC_CORE_FIELD_KERNELS_WORD_LANES_H_
