// Kernels on 256-bit registers, with byte shuffles for binary fields.
#ifdef __x86_64__

#include <immintrin.h>

#include "core/field/kernels/binary_tables.h"
#include "core/field/kernels/target.h"

LISTDEC_BEGIN_TARGET("avx2")

#include "core/field/kernels/array_kernels.h"
#include "core/field/kernels/binary_lanes.h"
#include "core/field/kernels/nibble_lanes.h"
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
    // Masked stores are slow on some processors, and a call of memcpy on all.
    alignas(32) std::array<char, 32> bytes;
    _mm256_store_si256(reinterpret_cast<Register*>(bytes.data()), a);
    const size_t size = part.count * sizeof(E);
    const auto copy_both_ends = [&](size_t each) {
      std::memcpy(to, bytes.data(), each);
      std::memcpy(reinterpret_cast<char*>(to) + size - each, &bytes[size - each], each);
    };
    if (size >= 16) return copy_both_ends(16);
    if (size >= 8) return copy_both_ends(8);
    if (size >= 4) return copy_both_ends(4);
    if (size >= 2) return copy_both_ends(2);
    copy_both_ends(1);
  }
  static Register Broadcast(E c) {
    if constexpr (sizeof(E) == 1) return _mm256_set1_epi8(static_cast<char>(c));
    if constexpr (sizeof(E) == 4) return _mm256_set1_epi32(static_cast<int>(c));
    return _mm256_set1_epi64x(static_cast<int64_t>(c));
  }
  static Register ZeroLanes(Register a) {
    if constexpr (sizeof(E) == 1) return _mm256_cmpeq_epi8(a, Register{});
    if constexpr (sizeof(E) == 4) return _mm256_cmpeq_epi32(a, Register{});
    return _mm256_cmpeq_epi64(a, Register{});
  }
  // One bit per lane.
  static uint64_t NonzeroLanes(Register a) {
    const Register zero = ZeroLanes(a);
    int bits = _mm256_movemask_epi8(zero);
    if constexpr (sizeof(E) == 4) bits = _mm256_movemask_ps(_mm256_castsi256_ps(zero));
    if constexpr (sizeof(E) == 8) bits = _mm256_movemask_pd(_mm256_castsi256_pd(zero));
    return ~static_cast<uint64_t>(bits) & ((uint64_t{1} << kWidth) - 1);
  }
  // `a` in the lanes where `flags` is not zero, and zero elsewhere.
  static Register KeepWhere(Register a, Register flags) {
    return _mm256_andnot_si256(ZeroLanes(flags), a);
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

struct Bytes : Lanes<uint8_t> {
  static Register Add(Register a, Register b) { return _mm256_xor_si256(a, b); }
  static Register KeepWhereBit(Register a, Register flags, int bit) {
    return _mm256_blendv_epi8(Register{}, a, _mm256_slli_epi16(flags, 7 - bit));
  }
  static Register Repeat(const uint8_t* table) { return Repeat16Bytes(table); }
  static Register LookUp(Register low, Register high, Register bytes) {
    const Register nibble = _mm256_set1_epi8(0xf);
    return Add(_mm256_shuffle_epi8(low, _mm256_and_si256(bytes, nibble)),
               _mm256_shuffle_epi8(high, _mm256_and_si256(_mm256_srli_epi16(bytes, 4), nibble)));
  }
};

// No shuffle crosses the middle of a register, so the lanes hold elements 0 to 7, 16 to 23, 8 to 15
// and 24 to 31.
struct BytePairs {
  using Element = uint16_t;
  struct Register {
    __m256i low;
    __m256i high;
  };
  static constexpr size_t kWidth = 32;

  static Register Load(const uint16_t* from, AllLanes /*unused*/) {
    return Part(Load32Bytes(from), Load32Bytes(from + 16));
  }
  static Register Load(const uint16_t* from, FirstLanes part) {
    using Words = Lanes<uint16_t>;
    if (part.count <= 16) return Part(Words::Load(from, part), __m256i{});
    return Part(Load32Bytes(from), Words::Load(from + 16, FirstLanes{part.count - 16}));
  }
  static void Store(uint16_t* to, Register a, AllLanes all) {
    Lanes<uint16_t>::Store(to, _mm256_unpacklo_epi8(a.low, a.high), all);
    Lanes<uint16_t>::Store(to + 16, _mm256_unpackhi_epi8(a.low, a.high), all);
  }
  static void Store(uint16_t* to, Register a, FirstLanes part) {
    using Words = Lanes<uint16_t>;
    if (part.count <= 16) return Words::Store(to, _mm256_unpacklo_epi8(a.low, a.high), part);
    Words::Store(to, _mm256_unpacklo_epi8(a.low, a.high), AllLanes{});
    Words::Store(to + 16, _mm256_unpackhi_epi8(a.low, a.high), FirstLanes{part.count - 16});
  }
  static Register Broadcast(uint16_t c) {
    return {Bytes::Broadcast(c & 0xff), Bytes::Broadcast(c >> 8)};
  }
  static uint64_t NonzeroLanes(Register a) {
    return Bytes::NonzeroLanes(_mm256_permute4x64_epi64(_mm256_or_si256(a.low, a.high), 0xd8));
  }
  static Register KeepWhere(Register a, Register flags) {
    const __m256i any = _mm256_or_si256(flags.low, flags.high);
    return {Bytes::KeepWhere(a.low, any), Bytes::KeepWhere(a.high, any)};
  }

 private:
  static Register Part(__m256i first, __m256i second) {
    constexpr int64_t kLow = 0x0e0c0a0806040200;
    constexpr int64_t kHigh = 0x0f0d0b0907050301;
    const __m256i order = _mm256_setr_epi64x(kLow, kHigh, kLow, kHigh);
    first = _mm256_shuffle_epi8(first, order);
    second = _mm256_shuffle_epi8(second, order);
    return {_mm256_unpacklo_epi64(first, second), _mm256_unpackhi_epi64(first, second)};
  }
};

}  // namespace
}  // namespace listdec

LISTDEC_END_TARGET

#include "core/field/kernels/vector_factory.h"

namespace listdec {

const KernelFactory& Avx2KernelFactory() {
  static const VectorKernelFactory<NibbleLanes8<Bytes>, NibbleLanes16<Bytes, BytePairs>, Integers,
                                   LongIntegers>
      factory;
  return factory;
}

}  // namespace listdec

#endif  // __x86_64__
