// Kernels for primes of up to 256 bits, on eight elements at a time, each in five limbs of 52 bits.
// Products are Montgomery's, with R = 2^260.
#ifdef __x86_64__

#include "core/field/kernels/avx512_ifma.h"

#include <immintrin.h>

#include "core/field/kernels/target.h"
#include "core/field/power.h"

LISTDEC_BEGIN_TARGET("avx2,avx512f,avx512bw,avx512vl,avx512dq,avx512ifma")

#include "core/field/kernels/array_kernels.h"
#include "core/field/kernels/ntt_kernels.h"

namespace listdec {
namespace {

using Words = uint64_t __attribute__((vector_size(64)));
using SignedWords = int64_t __attribute__((vector_size(64)));
using HalfWords = uint64_t __attribute__((vector_size(32)));

constexpr size_t kLimbs = 5;
constexpr int kBits = 52;
constexpr uint64_t kMask = (uint64_t{1} << kBits) - 1;

// sum plus the low or the high half of the product of the low 52 bits of a and b.
Words AddLow(Words sum, Words a, Words b) {
  return reinterpret_cast<Words>(_mm512_madd52lo_epu64(
      reinterpret_cast<__m512i>(sum), reinterpret_cast<__m512i>(a), reinterpret_cast<__m512i>(b)));
}
Words AddHigh(Words sum, Words a, Words b) {
  return reinterpret_cast<Words>(_mm512_madd52hi_epu64(
      reinterpret_cast<__m512i>(sum), reinterpret_cast<__m512i>(a), reinterpret_cast<__m512i>(b)));
}

Words SignedShift(Words a, int bits) {
  return reinterpret_cast<Words>(reinterpret_cast<SignedWords>(a) >> bits);
}

// Of the four by four words in the low halves, and of those in the high halves.
void Transpose(Words* w) {
  const Words even = __builtin_shufflevector(w[0], w[1], 0, 8, 2, 10, 4, 12, 6, 14);
  const Words odd = __builtin_shufflevector(w[0], w[1], 1, 9, 3, 11, 5, 13, 7, 15);
  const Words next_even = __builtin_shufflevector(w[2], w[3], 0, 8, 2, 10, 4, 12, 6, 14);
  const Words next_odd = __builtin_shufflevector(w[2], w[3], 1, 9, 3, 11, 5, 13, 7, 15);
  w[0] = __builtin_shufflevector(even, next_even, 0, 1, 8, 9, 4, 5, 12, 13);
  w[1] = __builtin_shufflevector(odd, next_odd, 0, 1, 8, 9, 4, 5, 12, 13);
  w[2] = __builtin_shufflevector(even, next_even, 2, 3, 10, 11, 6, 7, 14, 15);
  w[3] = __builtin_shufflevector(odd, next_odd, 2, 3, 10, 11, 6, 7, 14, 15);
}

class IfmaLanes {
 public:
  using Element = BigElement;
  static constexpr size_t kWidth = 8;
  struct Register {
    Words limbs[kLimbs];
  };
  using Factor = Register;
  // The last limb takes only carries.
  struct Sum {
    Words limbs[2 * kLimbs + 1];
  };

  explicit IfmaLanes(const BigPrimeArithmetic& field)
      : field_(&field),
        minus_inverse_(-InverseModuloWord(field.prime()[0])),
        r_(Power(field, BigElement{2}, kLimbs * kBits)),
        r_squared_(field.Multiply(r_, r_)),
        undo_total_(field.Multiply(r_squared_, BigElement{kMask + 1})) {
    BigElement prime{};
    std::ranges::copy(field.prime(), prime.limbs.begin());
    const Register limbs = Broadcast(prime);
    for (size_t j = 0; j < kLimbs; ++j) p_[j] = limbs.limbs[j][0];
  }
  IfmaLanes lanes() const { return *this; }

  static Register Load(const Element* from, AllLanes /*unused*/) {
    return Gather(from, kWidth, kWidth);
  }
  static Register Load(const Element* from, FirstLanes part) {
    return Gather(from, part.count, kWidth);
  }
  static void Store(Element* to, const Register& a, AllLanes /*unused*/) {
    Store(to, a, FirstLanes{kWidth});
  }
  static void Store(Element* to, const Register& a, FirstLanes part) {
    const Words* const l = a.limbs;
    Words w[4] = {l[0] | l[1] << 52, l[1] >> 12 | l[2] << 40, l[2] >> 24 | l[3] << 28,
                  l[3] >> 36 | l[4] << 16};
    Transpose(w);
#pragma GCC unroll 8
    for (size_t i = 0; i < kWidth; ++i) {
      if (i >= part.count) break;
      const HalfWords half = i < 4 ? __builtin_shufflevector(w[i], w[i], 0, 1, 2, 3)
                                   : __builtin_shufflevector(w[i - 4], w[i - 4], 4, 5, 6, 7);
      std::memcpy(to[i].limbs.data(), &half, sizeof(half));
      std::memset(&to[i].limbs[4], 0, sizeof(Element) - sizeof(half));
    }
  }
  static Register Broadcast(const Element& c) {
    const Words w[4] = {Words{} + c.limbs[0], Words{} + c.limbs[1], Words{} + c.limbs[2],
                        Words{} + c.limbs[3]};
    return FromWords(w);
  }
  static uint64_t NonzeroLanes(const Register& a) {
    const Words nonzero = Nonzero(a);
    uint64_t bits = 0;
    for (size_t i = 0; i < kWidth; ++i) bits |= nonzero[i] & uint64_t{1} << i;
    return bits;
  }
  static Register KeepWhere(Register a, const Register& flags) {
#pragma GCC unroll 5
    for (Words& limb : a.limbs) limb &= Nonzero(flags);
    return a;
  }
  Element SumOfLanes(const Register& a) const {
    Element lanes[kWidth];
    Store(lanes, a, AllLanes{});
    Element sum{};
    for (const Element& lane : lanes) sum = field_->Add(sum, lane);
    return sum;
  }

  Register Add(Register a, const Register& b) const {
#pragma GCC unroll 5
    for (size_t j = 0; j < kLimbs; ++j) a.limbs[j] += b.limbs[j] - p_[j];
    return FromSigned(a);
  }
  Register Subtract(Register a, const Register& b) const {
#pragma GCC unroll 5
    for (size_t j = 0; j < kLimbs; ++j) a.limbs[j] -= b.limbs[j];
    return FromSigned(a);
  }
  Register UnreducedDifference(const Register& a, const Register& b) const {
    return Subtract(a, b);
  }
  Register Multiply(const Register& a, const Register& b) const {
    return Times(Times(Broadcast(r_squared_), a), b);
  }

  Factor Prepare(const Element& c) const { return Times(Broadcast(r_squared_), Broadcast(c)); }
  void PrepareRoot(Element* roots, Element* /*quotients*/, size_t i) const {
    roots[i] = field_->Multiply(roots[i], r_);
  }
  template <size_t kCount>
  static Factor Roots(Twiddles<Element> twiddles, size_t first) {
    return kCount == 1 ? Broadcast(twiddles.roots[first])
                       : Gather(twiddles.roots + first, kWidth, kCount);
  }
  // Kept apart, since a copy in each loop would take long to compile and save little.
  [[gnu::noinline]] Register Times(const Factor& c, const Register& a) const {
    Sum product = {};
    Accumulate(product, c, a);
    return Reduce<kLimbs>(product);
  }

  static Register Weigh(const Element& c) { return Broadcast(c); }
  [[gnu::always_inline]] static void Accumulate(Sum& sum, const Register& c, const Register& a) {
#pragma GCC unroll 5
    for (size_t i = 0; i < kLimbs; ++i) {
#pragma GCC unroll 5
      for (size_t j = 0; j < kLimbs; ++j) AddAt(&sum.limbs[i + j], c.limbs[i], a.limbs[j]);
    }
  }
  static void AccumulateProduct(Sum& sum, const Register& a, const Register& b) {
    Accumulate(sum, a, b);
  }
  // A term adds less than 2^56 to a limb.
  static bool NeedsFolds(size_t terms) { return terms > 64; }
  static void Fold(Sum& sum) { Carry<2 * kLimbs + 1>(sum.limbs); }
  [[gnu::noinline]] Register Total(Sum sum) const {
    return Times(Broadcast(undo_total_), Reduce<kLimbs + 1>(sum));
  }
  Factor PrepareForSums(const Element& c) const { return Prepare(c); }
  Register TimesTotal(const Factor& c, const Sum& sum) const { return Times(c, Total(sum)); }

  static void Interleave(Register& a, Register& b) {
#pragma GCC unroll 5
    for (size_t j = 0; j < kLimbs; ++j) {
      const Words first = a.limbs[j];
      a.limbs[j] = __builtin_shufflevector(first, b.limbs[j], 0, 8, 1, 9, 2, 10, 3, 11);
      b.limbs[j] = __builtin_shufflevector(first, b.limbs[j], 4, 12, 5, 13, 6, 14, 7, 15);
    }
  }
  static void Deinterleave(Register& a, Register& b) {
#pragma GCC unroll 5
    for (size_t j = 0; j < kLimbs; ++j) {
      const Words first = a.limbs[j];
      a.limbs[j] = __builtin_shufflevector(first, b.limbs[j], 0, 2, 4, 6, 8, 10, 12, 14);
      b.limbs[j] = __builtin_shufflevector(first, b.limbs[j], 1, 3, 5, 7, 9, 11, 13, 15);
    }
  }

 private:
  static Register FromWords(const Words* w) {
    return {{w[0] & kMask, (w[0] >> 52 | w[1] << 12) & kMask, (w[1] >> 40 | w[2] << 24) & kMask,
             (w[2] >> 28 | w[3] << 36) & kMask, w[3] >> 16}};
  }

  // Lane i takes element i modulo `period`, and those from `count` on take zero.
  static Register Gather(const Element* from, size_t count, size_t period) {
    HalfWords halves[kWidth] = {};
#pragma GCC unroll 8
    for (size_t i = 0; i < kWidth; ++i) {
      if (i < count) std::memcpy(&halves[i], from[i % period].limbs.data(), sizeof(HalfWords));
    }
    Words w[4];
#pragma GCC unroll 4
    for (size_t i = 0; i < 4; ++i)
      w[i] = __builtin_shufflevector(halves[i], halves[i + 4], 0, 1, 2, 3, 4, 5, 6, 7);
    Transpose(w);
    return FromWords(w);
  }

  static Words Nonzero(const Register& a) {
    return SignedShift(-(a.limbs[0] | a.limbs[1] | a.limbs[2] | a.limbs[3] | a.limbs[4]), 63);
  }

  static void AddAt(Words* limbs, Words a, Words b) {
    limbs[0] = AddLow(limbs[0], a, b);
    limbs[1] = AddHigh(limbs[1], a, b);
  }

  template <size_t kCount>
  static void Carry(Words* limbs) {
#pragma GCC unroll 10
    for (size_t j = 0; j + 1 < kCount; ++j) {
      limbs[j + 1] += SignedShift(limbs[j], kBits);
      limbs[j] &= kMask;
    }
  }

  // From a number from -p to below p, whose limbs may be negative or too large.
  Register FromSigned(Register a) const {
    Carry<kLimbs>(a.limbs);
    const Words is_negative = SignedShift(a.limbs[kLimbs - 1], 63);
#pragma GCC unroll 5
    for (size_t j = 0; j < kLimbs; ++j) a.limbs[j] += is_negative & p_[j];
    Carry<kLimbs>(a.limbs);
    return a;
  }

  // Divides by 2^(52 kSteps).
  template <size_t kSteps>
  [[gnu::always_inline]] Register Reduce(Sum& sum) const {
#pragma GCC unroll 6
    for (size_t i = 0; i < kSteps; ++i) {
      const Words quotient = AddLow(Words{}, sum.limbs[i], Words{} + minus_inverse_);
#pragma GCC unroll 5
      for (size_t j = 0; j < kLimbs; ++j) AddAt(&sum.limbs[i + j], quotient, Words{} + p_[j]);
      sum.limbs[i + 1] += sum.limbs[i] >> kBits;
    }
    Register less_prime;
#pragma GCC unroll 5
    for (size_t j = 0; j < kLimbs; ++j) less_prime.limbs[j] = sum.limbs[kSteps + j] - p_[j];
    return FromSigned(less_prime);
  }

  const BigPrimeArithmetic* field_;
  uint64_t p_[kLimbs];
  uint64_t minus_inverse_;
  BigElement r_;
  BigElement r_squared_;
  BigElement undo_total_;
};

}  // namespace
}  // namespace listdec

LISTDEC_END_TARGET

namespace listdec {

KernelsPtr<BigPrimeArithmetic> MakeIfmaKernels(const BigPrimeArithmetic& field) {
  return std::make_unique<ArrayKernels<IfmaLanes>>(field);
}

NttKernelsPtr<BigPrimeArithmetic> MakeIfmaNttKernels(const BigPrimeArithmetic& field) {
  return std::make_unique<LanesNttKernels<IfmaLanes>>(field);
}

}  // namespace listdec

#endif  // __x86_64__
