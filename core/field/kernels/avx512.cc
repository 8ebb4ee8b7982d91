// Kernels on 512-bit registers, with GFNI for binary fields.
#ifdef __x86_64__

// GCC 12 warns about the deliberately undefined operands in its own header.
#pragma GCC diagnostic ignored "-Wuninitialized"
#include <immintrin.h>

#include "core/field/kernels/binary_tables.h"
#include "core/field/kernels/target.h"

LISTDEC_BEGIN_TARGET("avx2,avx512f,avx512bw,avx512vl,avx512dq,gfni")

#include "core/field/kernels/array_kernels.h"
#include "core/field/kernels/binary_lanes.h"
#include "core/field/kernels/ntt_kernels.h"
#include "core/field/kernels/prime_lanes.h"
#include "core/field/kernels/word_lanes.h"

namespace listdec {
namespace {

template <class E>
struct Lanes {
  using Element = E;
  using Register = __m512i;
  static constexpr size_t kWidth = 64 / sizeof(E);

  static __mmask64 Bytes(FirstLanes part) { return ~uint64_t{0} >> (64 - part.count * sizeof(E)); }
  static Register Load(const E* from, AllLanes /*unused*/) { return _mm512_loadu_si512(from); }
  static Register Load(const E* from, FirstLanes part) {
    return _mm512_maskz_loadu_epi8(Bytes(part), from);
  }
  static void Store(E* to, Register a, AllLanes /*unused*/) { _mm512_storeu_si512(to, a); }
  static void Store(E* to, Register a, FirstLanes part) {
    _mm512_mask_storeu_epi8(to, Bytes(part), a);
  }
  static Register Broadcast(E c) {
    if constexpr (sizeof(E) == 1) return _mm512_set1_epi8(static_cast<char>(c));
    if constexpr (sizeof(E) == 2) return _mm512_set1_epi16(static_cast<int16_t>(c));
    if constexpr (sizeof(E) == 4) return _mm512_set1_epi32(static_cast<int>(c));
    return _mm512_set1_epi64(static_cast<int64_t>(c));
  }
  // One bit for each lane in which a and b share a bit.
  static uint64_t Test(Register a, Register b) {
    if constexpr (sizeof(E) == 1) return _mm512_test_epi8_mask(a, b);
    if constexpr (sizeof(E) == 2) return _mm512_test_epi16_mask(a, b);
    if constexpr (sizeof(E) == 4) return _mm512_test_epi32_mask(a, b);
    return _mm512_test_epi64_mask(a, b);
  }
  static uint64_t NonzeroLanes(Register a) { return Test(a, a); }
  // `a` in the lanes where `flags` and `bits` share a bit, and zero elsewhere.
  static Register KeepWhere(Register a, Register flags, Register bits) {
    if constexpr (sizeof(E) == 1) return _mm512_maskz_mov_epi8(Test(flags, bits), a);
    if constexpr (sizeof(E) == 2) return _mm512_maskz_mov_epi16(Test(flags, bits), a);
    if constexpr (sizeof(E) == 4) return _mm512_maskz_mov_epi32(Test(flags, bits), a);
    return _mm512_maskz_mov_epi64(Test(flags, bits), a);
  }
  static Register KeepWhere(Register a, Register flags) { return KeepWhere(a, flags, flags); }
};

// Operations on the 32-bit halves of 64-bit lanes.
template <class E>
struct Halves : Lanes<E> {
  using Register = typename Lanes<E>::Register;

  static Register Add64(Register a, Register b) { return _mm512_add_epi64(a, b); }
  static Register MultiplyEven(Register a, Register b) { return _mm512_mul_epu32(a, b); }
  static Register Odd(Register a) { return _mm512_srli_epi64(a, 32); }
  static Register ShiftRight64(Register a, uint32_t bits) {
    return _mm512_srlv_epi64(a, _mm512_set1_epi64(bits));
  }
  static Register ToHighHalves(Register a) { return _mm512_slli_epi64(a, 32); }
  static Register HighHalves(Register even, Register odd) {
    return _mm512_mask_shuffle_epi32(odd, 0x5555, even, _MM_PERM_DDBB);
  }
  static Register LowHalves(Register even, Register odd) {
    return _mm512_mask_shuffle_epi32(even, 0xaaaa, odd, _MM_PERM_CCAA);
  }
};

struct LongIntegers : Halves<uint64_t> {
  static Register Subtract64(Register a, Register b) { return _mm512_sub_epi64(a, b); }
  static Register LowProduct(Register a, Register b) { return _mm512_mullo_epi64(a, b); }
  static Register AddWhereLess(Register sum, Register term, Register a, Register b) {
    return _mm512_mask_add_epi64(sum, _mm512_cmplt_epu64_mask(a, b), sum, term);
  }

  template <size_t kCount>
  static Register Repeat(const uint64_t* from) {
    if constexpr (kCount == 1) return Broadcast(*from);
    if constexpr (kCount == 2) return _mm512_broadcast_i32x4(_mm_loadu_epi32(from));
    if constexpr (kCount == 4) return _mm512_broadcast_i32x8(_mm256_loadu_epi32(from));
    return Load(from, AllLanes{});
  }
  // As for 32-bit lanes, below.
  static void Permute(Register& a, Register& b, Register first, uint64_t step) {
    const Register low = _mm512_permutex2var_epi64(a, first, b);
    b = _mm512_permutex2var_epi64(a, Add64(first, Broadcast(step)), b);
    a = low;
  }
  static void Interleave(Register& a, Register& b) {
    Permute(a, b, _mm512_setr_epi64(0, 8, 1, 9, 2, 10, 3, 11), 4);
  }
  static void Deinterleave(Register& a, Register& b) {
    Permute(a, b, _mm512_setr_epi64(0, 2, 4, 6, 8, 10, 12, 14), 1);
  }
};

struct Integers : Halves<uint32_t> {
  static Register Add32(Register a, Register b) { return _mm512_add_epi32(a, b); }
  static Register Subtract32(Register a, Register b) { return _mm512_sub_epi32(a, b); }
  static Register Min32(Register a, Register b) { return _mm512_min_epu32(a, b); }
  static Register MultiplyFirst(Register a, Register b) { return MultiplyEven(a, b); }
  static Register MultiplySecond(Register a, Register b) { return MultiplyEven(Odd(a), Odd(b)); }
  static Register Multiply32(Register a, Register b) { return _mm512_mullo_epi32(a, b); }

  template <size_t kCount>
  static Register Repeat(const uint32_t* from) {
    if constexpr (kCount == 1) return Broadcast(*from);
    if constexpr (kCount == 2) return _mm512_broadcastq_epi64(_mm_loadu_si64(from));
    if constexpr (kCount == 4) return _mm512_broadcast_i32x4(_mm_loadu_epi32(from));
    if constexpr (kCount == 8) return _mm512_broadcast_i32x8(_mm256_loadu_epi32(from));
    return Load(from, AllLanes{});
  }
  // Picks lanes of a and b: `first` into a, and each of those plus `step` into b.
  static void Permute(Register& a, Register& b, Register first, uint32_t step) {
    const Register low = _mm512_permutex2var_epi32(a, first, b);
    b = _mm512_permutex2var_epi32(a, Add32(first, Broadcast(step)), b);
    a = low;
  }
  static void Interleave(Register& a, Register& b) {
    Permute(a, b, _mm512_setr_epi32(0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23), 8);
  }
  static void Deinterleave(Register& a, Register& b) {
    Permute(a, b, _mm512_setr_epi32(0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30), 1);
  }
};

template <class E>
struct Bits : Lanes<E> {
  using Register = __m512i;
  using Sum = Register;

  static Register Add(Register a, Register b) { return _mm512_xor_si512(a, b); }
  static Register Twice(Register a) {
    return sizeof(E) == 1 ? _mm512_add_epi8(a, a) : _mm512_add_epi16(a, a);
  }
  static Register Affine(Register a, Register matrix) {
    return _mm512_gf2p8affine_epi64_epi8(a, matrix, 0);
  }
};

// A product by X is a doubling, less the modulus where the top bit was set.
template <class L>
__m512i ShiftAndAdd(const L& l, uint32_t modulus, __m512i a, __m512i b) {
  using E = typename L::Element;
  const __m512i top = L::Broadcast(static_cast<E>(1U << (l.bits() - 1)));
  const __m512i overflow = L::Broadcast(static_cast<E>(modulus));
  __m512i product = L::KeepWhere(a, b, top);
  for (int i = 1; i < l.bits(); ++i) {
    b = L::Twice(b);
    product = L::Add(L::Add(L::Twice(product), L::KeepWhere(a, b, top)),
                     L::KeepWhere(overflow, product, top));
  }
  return product;
}

class Binary8Lanes : public BinaryLanes<Bits<uint8_t>> {
 public:
  using Table = std::vector<uint64_t>;

  static Table MakeTable(const Arithmetic& field) { return ProductMatrices(field); }
  Binary8Lanes(const Arithmetic& field, const Table& table)
      : BinaryLanes(field),
        matrices_(table.data()),
        modulus_(field.modulus()),
        aes_(field.bits() == 8 ? FindAesIsomorphism(field) : AesIsomorphism{}) {}

  Register Multiply(Register a, Register b) const {
    if (bits() < 8) return ShiftAndAdd(*this, modulus_, a, b);
    const Register to = Matrix(aes_.to);
    return Affine(_mm512_gf2p8mul_epi8(Affine(a, to), Affine(b, to)), Matrix(aes_.from));
  }
  Register Prepare(uint8_t c) const { return Matrix(matrices_[c]); }
  static Register Times(Register c, Register a) { return Affine(a, c); }
  Register Weigh(uint8_t c) const { return Prepare(c); }
  static void Accumulate(Sum& sum, Register c, Register a) { sum = Add(sum, Times(c, a)); }
  static Register Total(Sum sum) { return sum; }

  // Rows that lie end to end, as the parity tables of most standards do, can share a register.
  bool PacksRows(ptrdiff_t stride, size_t n) const {
    return bits() == 8 && (n == 16 || n == 32) && std::cmp_equal(stride, n);
  }
  // The first n lanes hold the result.
  Register CombinePackedRows(const uint8_t* weights, size_t count, const uint8_t* rows,
                             size_t n) const {
    Register sum =
        n == 16 ? SumInAesBasis<16>(weights, count, rows) : SumInAesBasis<32>(weights, count, rows);
    sum = Add(sum, _mm512_shuffle_i64x2(sum, sum, _MM_SHUFFLE(1, 0, 3, 2)));
    if (n == 16) sum = Add(sum, _mm512_shuffle_i64x2(sum, sum, _MM_SHUFFLE(2, 3, 0, 1)));
    return Affine(sum, Matrix(aes_.from));
  }

  // As in nibble_lanes.h.
  static Register Repeat(const uint8_t* table) {
    return _mm512_broadcast_i32x4(_mm_loadu_epi8(table));
  }
  static Register LookUp(Register low, Register high, Register bytes) {
    const Register nibble = Broadcast(0xf);
    return Add(_mm512_shuffle_epi8(low, _mm512_and_si512(bytes, nibble)),
               _mm512_shuffle_epi8(high, _mm512_and_si512(_mm512_srli_epi16(bytes, 4), nibble)));
  }

 private:
  static Register Matrix(uint64_t matrix) {
    return _mm512_set1_epi64(static_cast<int64_t>(matrix));
  }

  // A shuffle spreads each of 16 weights over its row.
  template <size_t kRow>
  Register SumInAesBasis(const uint8_t* weights, size_t count, const uint8_t* rows) const {
    constexpr size_t kGroup = 16;
    constexpr int64_t kNext = 0x0101010101010101;
    const auto row_of = [](size_t byte) { return kNext * static_cast<int64_t>(byte / kRow); };
    const Register first = _mm512_setr_epi64(0, 0, row_of(16), row_of(16), row_of(32), row_of(32),
                                             row_of(48), row_of(48));
    const Register to = Matrix(aes_.to);
    Register sum = {};
    for (size_t r = 0; r < count; r += kGroup, rows += kGroup * kRow) {
      const size_t taken = std::min(kGroup, count - r);
      const Register group =
          Affine(_mm512_broadcast_i32x4(_mm_maskz_loadu_epi8((1U << taken) - 1, weights + r)), to);
      const auto add = [&](size_t at, auto part) {
        const Register places = _mm512_add_epi8(first, Broadcast(at / kRow));
        sum = Add(sum, _mm512_gf2p8mul_epi8(_mm512_shuffle_epi8(group, places),
                                            Affine(Load(rows + at, part), to)));
      };
      if (taken == kGroup) {
#pragma GCC unroll 8
        for (size_t at = 0; at < kGroup * kRow; at += kWidth) add(at, AllLanes{});
      } else {
        for (size_t at = 0; at < taken * kRow; at += kWidth)
          add(at, FirstLanes{std::min(kWidth, taken * kRow - at)});
      }
    }
    return sum;
  }

  const uint64_t* matrices_;
  uint32_t modulus_;
  AesIsomorphism aes_;
};

// The affine instruction takes one matrix per 8 bytes, so products work on a planar layout: 8 low
// bytes, then 8 high ones.
class Binary16Lanes : public BinaryLanes<Bits<uint16_t>> {
 public:
  using Table = std::vector<std::array<uint64_t, 4>>;
  struct Factor {
    Register straight;
    Register crossed;
  };

  static Table MakeTable(const Arithmetic& field) { return ProductMatrices(field); }
  Binary16Lanes(const Arithmetic& field, const Table& table)
      : BinaryLanes(field), matrices_(table.data()), modulus_(field.modulus()) {}

  Register Multiply(Register a, Register b) const { return ShiftAndAdd(*this, modulus_, a, b); }
  Factor Prepare(uint16_t c) const {
    const auto blocks = [&](size_t first) {
      return Add(_mm512_broadcast_i32x4(_mm_loadu_epi32(&matrices_[c & 0xff][first])),
                 _mm512_broadcast_i32x4(_mm_loadu_epi32(&matrices_[256 + (c >> 8)][first])));
    };
    return {blocks(0), blocks(2)};
  }
  static Register Times(const Factor& c, Register a) {
    Sum sum = {};
    Accumulate(sum, c, a);
    return Total(sum);
  }
  Factor Weigh(uint16_t c) const { return Prepare(c); }
  static void Accumulate(Sum& sum, const Factor& c, Register a) {
    constexpr int64_t kLow = 0x0e0c0a0806040200;
    constexpr int64_t kHigh = 0x0f0d0b0907050301;
    sum = Add(sum, Add(Affine(Shuffle(a, kLow, kHigh), c.straight),
                       Affine(Shuffle(a, kHigh, kLow), c.crossed)));
  }
  static Register Total(Sum sum) { return Shuffle(sum, 0x0b030a0209010800, 0x0f070e060d050c04); }

 private:
  static Register Shuffle(Register a, int64_t first, int64_t second) {
    return _mm512_shuffle_epi8(a, _mm512_set4_epi64(second, first, second, first));
  }

  const Table::value_type* matrices_;
  uint32_t modulus_;
};

}  // namespace
}  // namespace listdec

LISTDEC_END_TARGET

#include "core/field/kernels/vector_factory.h"

namespace listdec {

const KernelFactory& Avx512KernelFactory() {
  static const VectorKernelFactory<Binary8Lanes, Binary16Lanes, Integers, LongIntegers> factory;
  return factory;
}

}  // namespace listdec

#endif  // __x86_64__
