// Kernels on 256-bit registers, with byte shuffles for binary fields.
#ifdef __x86_64__

#include <immintrin.h>

#include "core/field/kernels/binary_tables.h"
#include "core/field/kernels/target.h"

LISTDEC_BEGIN_TARGET("avx2")

#include "core/field/kernels/array_kernels.h"
#include "core/field/kernels/binary_lanes.h"
#include "core/field/kernels/ntt_kernels.h"
#include "core/field/kernels/prime_lanes.h"
#include "core/field/kernels/word_lanes.h"

namespace listdec {
namespace {

__m256i Load32Bytes(const void* from) {
  return _mm256_loadu_si256(static_cast<const __m256i*>(from));
}
__m256i Repeat16Bytes(const void* from) {
  return _mm256_broadcastsi128_si256(_mm_loadu_si128(static_cast<const __m128i*>(from)));
}

template <class E>
struct Lanes {
  using Element = E;
  using Register = __m256i;
  static constexpr size_t kWidth = 32 / sizeof(E);

  // Selects the whole 32-bit words among the first `bytes` bytes.
  static Register Words(size_t bytes) {
    return _mm256_cmpgt_epi32(_mm256_set1_epi32(static_cast<int>(bytes / 4)),
                              _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7));
  }
  static Register Load(const E* from, AllLanes /*unused*/) { return Load32Bytes(from); }
  static Register Load(const E* from, FirstLanes part) {
    // AVX2 masks whole words only, so up to three bytes are fetched one by one.
    const size_t bytes = part.count * sizeof(E);
    const Register words = _mm256_maskload_epi32(reinterpret_cast<const int*>(from), Words(bytes));
    if (bytes % 4 == 0) return words;
    uint64_t rest = 0;
    for (size_t i = part.count; i-- > bytes / 4 * 4 / sizeof(E);)
      rest = rest << 8 * (sizeof(E) % 4) | from[i];
    const Register next = _mm256_xor_si256(Words(bytes), Words(bytes + 4));
    return _mm256_blendv_epi8(words, _mm256_set1_epi32(static_cast<int>(rest)), next);
  }
  static void Store(E* to, Register a, AllLanes /*unused*/) {
    _mm256_storeu_si256(reinterpret_cast<Register*>(to), a);
  }
  static void Store(E* to, Register a, FirstLanes part) {
    std::memcpy(to, &a, part.count * sizeof(E));
  }
  static Register Broadcast(E c) {
    if constexpr (sizeof(E) == 1) return _mm256_set1_epi8(static_cast<char>(c));
    if constexpr (sizeof(E) == 2) return _mm256_set1_epi16(static_cast<int16_t>(c));
    if constexpr (sizeof(E) == 4) return _mm256_set1_epi32(static_cast<int>(c));
    return _mm256_set1_epi64x(static_cast<int64_t>(c));
  }
  static Register ZeroLanes(Register a) {
    if constexpr (sizeof(E) == 1) return _mm256_cmpeq_epi8(a, Register{});
    if constexpr (sizeof(E) == 2) return _mm256_cmpeq_epi16(a, Register{});
    if constexpr (sizeof(E) == 4) return _mm256_cmpeq_epi32(a, Register{});
    return _mm256_cmpeq_epi64(a, Register{});
  }
  // One bit per lane.
  static uint64_t NonzeroLanes(Register a) {
    const Register zero = ZeroLanes(a);
    int bits = _mm256_movemask_epi8(zero);
    if constexpr (sizeof(E) == 2) {
      bits = _mm_movemask_epi8(
          _mm_packs_epi16(_mm256_castsi256_si128(zero), _mm256_extracti128_si256(zero, 1)));
    }
    if constexpr (sizeof(E) == 4) bits = _mm256_movemask_ps(_mm256_castsi256_ps(zero));
    if constexpr (sizeof(E) == 8) bits = _mm256_movemask_pd(_mm256_castsi256_pd(zero));
    return ~static_cast<uint64_t>(bits) & ((uint64_t{1} << kWidth) - 1);
  }
  // `a` in the lanes where `flags` is not zero, and zero elsewhere.
  static Register KeepWhere(Register a, Register flags) {
    return _mm256_andnot_si256(ZeroLanes(flags), a);
  }
  static Register KeepWhere(Register a, Register flags, Register bits) {
    return KeepWhere(a, _mm256_and_si256(flags, bits));
  }
};

// Operations on the 32-bit halves of 64-bit lanes.
template <class E>
struct Halves : Lanes<E> {
  using Register = typename Lanes<E>::Register;

  static Register Add64(Register a, Register b) { return _mm256_add_epi64(a, b); }
  static Register MultiplyEven(Register a, Register b) { return _mm256_mul_epu32(a, b); }
  static Register Odd(Register a) { return _mm256_srli_epi64(a, 32); }
  static Register ShiftRight64(Register a, uint32_t bits) {
    return _mm256_srlv_epi64(a, _mm256_set1_epi64x(bits));
  }
  static Register ToHighHalves(Register a) { return _mm256_slli_epi64(a, 32); }
  static Register HighHalves(Register even, Register odd) {
    return _mm256_blend_epi32(Odd(even), odd, 0xaa);
  }
  static Register LowHalves(Register even, Register odd) {
    return _mm256_blend_epi32(even, ToHighHalves(odd), 0xaa);
  }
};

struct LongIntegers : Halves<uint64_t> {
  static Register Subtract64(Register a, Register b) { return _mm256_sub_epi64(a, b); }
  static Register LowProduct(Register a, Register b) {
    return Add64(MultiplyEven(a, b),
                 ToHighHalves(Add64(MultiplyEven(Odd(a), b), MultiplyEven(a, Odd(b)))));
  }
  static Register AddWhereLess(Register sum, Register term, Register a, Register b) {
    // The comparison is signed.
    const Register sign = Broadcast(uint64_t{1} << 63);
    return Add64(sum, _mm256_and_si256(term, _mm256_cmpgt_epi64(Add64(b, sign), Add64(a, sign))));
  }

  template <size_t kCount>
  static Register Repeat(const uint64_t* from) {
    if constexpr (kCount == 1) return Broadcast(*from);
    if constexpr (kCount == 2) return Repeat16Bytes(from);
    return Load32Bytes(from);
  }
  static void Interleave(Register& a, Register& b) {
    const Register low = _mm256_unpacklo_epi64(a, b);
    const Register high = _mm256_unpackhi_epi64(a, b);
    a = _mm256_permute2x128_si256(low, high, 0x20);
    b = _mm256_permute2x128_si256(low, high, 0x31);
  }
  static void Deinterleave(Register& a, Register& b) {
    const Register low = _mm256_permute2x128_si256(a, b, 0x20);
    const Register high = _mm256_permute2x128_si256(a, b, 0x31);
    a = _mm256_unpacklo_epi64(low, high);
    b = _mm256_unpackhi_epi64(low, high);
  }
};

struct Integers : Halves<uint32_t> {
  static Register Add32(Register a, Register b) { return _mm256_add_epi32(a, b); }
  static Register Subtract32(Register a, Register b) { return _mm256_sub_epi32(a, b); }
  static Register Min32(Register a, Register b) { return _mm256_min_epu32(a, b); }
  static Register MultiplyFirst(Register a, Register b) { return MultiplyEven(a, b); }
  static Register MultiplySecond(Register a, Register b) { return MultiplyEven(Odd(a), Odd(b)); }
  static Register Multiply32(Register a, Register b) { return _mm256_mullo_epi32(a, b); }

  template <size_t kCount>
  static Register Repeat(const uint32_t* from) {
    if constexpr (kCount == 1) return Broadcast(*from);
    if constexpr (kCount == 2) return _mm256_broadcastq_epi64(_mm_loadu_si64(from));
    if constexpr (kCount == 4) return Repeat16Bytes(from);
    return Load32Bytes(from);
  }
  static void Interleave(Register& a, Register& b) {
    const Register low = _mm256_unpacklo_epi32(a, b);
    const Register high = _mm256_unpackhi_epi32(a, b);
    a = _mm256_permute2x128_si256(low, high, 0x20);
    b = _mm256_permute2x128_si256(low, high, 0x31);
  }
  static void Deinterleave(Register& a, Register& b) {
    const __m256 low = _mm256_castsi256_ps(_mm256_permute2x128_si256(a, b, 0x20));
    const __m256 high = _mm256_castsi256_ps(_mm256_permute2x128_si256(a, b, 0x31));
    a = _mm256_castps_si256(_mm256_shuffle_ps(low, high, 0x88));
    b = _mm256_castps_si256(_mm256_shuffle_ps(low, high, 0xdd));
  }
};

template <class E>
struct Bits : Lanes<E> {
  using Register = __m256i;

  static Register Add(Register a, Register b) { return _mm256_xor_si256(a, b); }
  static Register Twice(Register a) {
    return sizeof(E) == 1 ? _mm256_add_epi8(a, a) : _mm256_add_epi16(a, a);
  }
  // Looks up each byte's low nibble in `low` and its high nibble in `high`, and adds the two.
  static Register LookUp(Register low, Register high, Register bytes) {
    const Register nibble = _mm256_set1_epi8(0xf);
    return Add(_mm256_shuffle_epi8(low, _mm256_and_si256(bytes, nibble)),
               _mm256_shuffle_epi8(high, _mm256_and_si256(_mm256_srli_epi16(bytes, 4), nibble)));
  }
};

class Binary8Lanes : public BinaryLanes<Bits<uint8_t>> {
 public:
  using Table = std::vector<std::array<uint8_t, 32>>;
  using Sum = Register;
  struct Factor {
    Register low;
    Register high;
  };

  static Table MakeTable(const Arithmetic& field) { return NibbleProducts(field); }
  Binary8Lanes(const Arithmetic& field, const Table& table)
      : BinaryLanes(field), products_(table.data()) {}

  Factor Prepare(uint8_t c) const {
    return {Repeat16Bytes(products_[c].data()), Repeat16Bytes(&products_[c][16])};
  }
  static Register Times(const Factor& c, Register a) { return LookUp(c.low, c.high, a); }
  Factor Weigh(uint8_t c) const { return Prepare(c); }
  static void Accumulate(Sum& sum, const Factor& c, Register a) { sum = Add(sum, Times(c, a)); }
  static Register Total(Sum sum) { return sum; }

 private:
  const Table::value_type* products_;
};

// A shuffle has one table per half of the register, so products work on a planar layout: the low
// bytes in one half and the high bytes in the other.
class Binary16Lanes : public BinaryLanes<Bits<uint16_t>> {
 public:
  using Table = std::vector<std::array<uint8_t, 128>>;
  // The two halves of each register are yet to be added.
  struct Sum {
    Register low_bytes;
    Register high_bytes;
  };
  struct Factor {
    Register tables[4];
  };

  static Table MakeTable(const Arithmetic& field) { return NibbleProducts(field); }
  Binary16Lanes(const Arithmetic& field, const Table& table)
      : BinaryLanes(field), products_(table.data()) {}

  Factor Prepare(uint16_t c) const {
    const auto table = [&](size_t first) {
      return Add(Load32Bytes(&products_[c & 0xff][first]),
                 Load32Bytes(&products_[256 + (c >> 8)][first]));
    };
    return {{table(0), table(32), table(64), table(96)}};
  }
  static Register Times(const Factor& c, Register a) {
    Sum sum = {};
    Accumulate(sum, c, a);
    return Total(sum);
  }
  Factor Weigh(uint16_t c) const { return Prepare(c); }
  static void Accumulate(Sum& sum, const Factor& c, Register a) {
    const Register planar =
        _mm256_permute4x64_epi64(Shuffle(a, 0x0e0c0a0806040200, 0x0f0d0b0907050301), 0xd8);
    sum.low_bytes = Add(sum.low_bytes, LookUp(c.tables[0], c.tables[1], planar));
    sum.high_bytes = Add(sum.high_bytes, LookUp(c.tables[2], c.tables[3], planar));
  }
  static Register Total(const Sum& sum) {
    const Register planar = Add(_mm256_permute2x128_si256(sum.low_bytes, sum.high_bytes, 0x20),
                                _mm256_permute2x128_si256(sum.low_bytes, sum.high_bytes, 0x31));
    return Shuffle(_mm256_permute4x64_epi64(planar, 0xd8), 0x0b030a0209010800, 0x0f070e060d050c04);
  }

 private:
  static Register Shuffle(Register a, int64_t first, int64_t second) {
    return _mm256_shuffle_epi8(a, _mm256_setr_epi64x(first, second, first, second));
  }

  const Table::value_type* products_;
};

}  // namespace
}  // namespace listdec

LISTDEC_END_TARGET

#include "core/field/kernels/vector_factory.h"

namespace listdec {

const KernelFactory& Avx2KernelFactory() {
  static const VectorKernelFactory<Binary8Lanes, Binary16Lanes, Integers, LongIntegers> factory;
  return factory;
}

}  // namespace listdec

#endif  // __x86_64__
