// Kernels on the 128-bit registers of 64-bit ARM, with table look-ups for binary fields.
#ifdef __aarch64__

#include <arm_neon.h>

#include "core/field/kernels/binary_tables.h"
#include "core/field/kernels/nibble_lanes.h"
#include "core/field/kernels/vector_factory.h"

namespace listdec {
namespace {

// There are no masks, so part of a register goes through memory.
template <class Whole>
struct Parts : Whole {
  using Element = typename Whole::Element;
  using Register = typename Whole::Register;
  using Whole::Load;
  using Whole::Store;

  static Register Load(const Element* from, FirstLanes part) {
    Element lanes[Whole::kWidth] = {};
    std::memcpy(lanes, from, part.count * sizeof(Element));
    return Load(lanes, AllLanes{});
  }
  static void Store(Element* to, Register a, FirstLanes part) {
    Element lanes[Whole::kWidth];
    Store(lanes, a, AllLanes{});
    std::memcpy(to, lanes, part.count * sizeof(Element));
  }
};

// The low bytes of 16 elements, and their high bytes.
struct Planes {
  uint8x16_t low;
  uint8x16_t high;
};

struct Bytes {
  using Element = uint8_t;
  using Register = uint8x16_t;
  static constexpr size_t kWidth = 16;

  static Register Load(const uint8_t* from, AllLanes /*unused*/) { return vld1q_u8(from); }
  static void Store(uint8_t* to, Register a, AllLanes /*unused*/) { vst1q_u8(to, a); }
  static Register Broadcast(uint8_t c) { return vdupq_n_u8(c); }
  // One bit per lane.
  static uint64_t NonzeroLanes(Register a) {
    const Register bits = KeepWhere(vreinterpretq_u8_u64(vdupq_n_u64(0x8040201008040201)), a);
    return vaddv_u8(vget_low_u8(bits)) | uint64_t{vaddv_u8(vget_high_u8(bits))} << 8;
  }
  // `a` in the lanes where `flags` is not zero, and zero elsewhere.
  static Register KeepWhere(Register a, Register flags) { return a & vtstq_u8(flags, flags); }
  static Register KeepWhereBit(Register a, Register flags, int bit) {
    return a & vtstq_u8(flags, vdupq_n_u8(1 << bit));
  }
  static Register Add(Register a, Register b) { return a ^ b; }
  static Register Repeat(const uint8_t* table) { return vld1q_u8(table); }
  static Register LookUp(Register low, Register high, Register bytes) {
    return vqtbl1q_u8(low, bytes & vdupq_n_u8(0xf)) ^ vqtbl1q_u8(high, vshrq_n_u8(bytes, 4));
  }
  static Planes CarrylessProduct(Register a, Register b) {
    const poly8x16_t x = vreinterpretq_p8_u8(a);
    const poly8x16_t y = vreinterpretq_p8_u8(b);
    const Register first = vreinterpretq_u8_p16(vmull_p8(vget_low_p8(x), vget_low_p8(y)));
    const Register second = vreinterpretq_u8_p16(vmull_high_p8(x, y));
    return {vuzp1q_u8(first, second), vuzp2q_u8(first, second)};
  }
};

struct BytePairs {
  using Element = uint16_t;
  using Register = Planes;
  static constexpr size_t kWidth = 16;

  static Register Load(const uint16_t* from, AllLanes /*unused*/) {
    const uint8x16x2_t planes = vld2q_u8(reinterpret_cast<const uint8_t*>(from));
    return {planes.val[0], planes.val[1]};
  }
  static void Store(uint16_t* to, Register a, AllLanes /*unused*/) {
    vst2q_u8(reinterpret_cast<uint8_t*>(to), (uint8x16x2_t{{a.low, a.high}}));
  }
  static Register Broadcast(uint16_t c) { return {vdupq_n_u8(c & 0xff), vdupq_n_u8(c >> 8)}; }
  static uint64_t NonzeroLanes(Register a) { return Bytes::NonzeroLanes(a.low | a.high); }
  static Register KeepWhere(Register a, Register flags) {
    const uint8x16_t any = flags.low | flags.high;
    return {Bytes::KeepWhere(a.low, any), Bytes::KeepWhere(a.high, any)};
  }
};

// Operations on the 32-bit halves of 64-bit lanes.
template <class E>
struct Halves {
  using Element = E;
  using Register = uint32x4_t;
  static constexpr size_t kWidth = 16 / sizeof(E);

  static uint64x2_t Long(Register a) { return vreinterpretq_u64_u32(a); }
  static Register Short(uint64x2_t a) { return vreinterpretq_u32_u64(a); }

  static Register Load(const E* from, AllLanes /*unused*/) {
    return vreinterpretq_u32_u8(vld1q_u8(reinterpret_cast<const uint8_t*>(from)));
  }
  static void Store(E* to, Register a, AllLanes /*unused*/) {
    vst1q_u8(reinterpret_cast<uint8_t*>(to), vreinterpretq_u8_u32(a));
  }
  static Register Broadcast(E c) { return sizeof(E) == 4 ? vdupq_n_u32(c) : Short(vdupq_n_u64(c)); }
  static Register KeepWhere(Register a, Register flags) {
    return a &
           (sizeof(E) == 4 ? vtstq_u32(flags, flags) : Short(vtstq_u64(Long(flags), Long(flags))));
  }
  static uint64_t NonzeroLanes(Register a) {
    return vaddvq_u32(KeepWhere(sizeof(E) == 4 ? Register{1, 2, 4, 8} : Register{1, 0, 2, 0}, a));
  }

  static Register Add64(Register a, Register b) { return Short(Long(a) + Long(b)); }
  static Register MultiplyEven(Register a, Register b) {
    return Short(vmull_u32(vmovn_u64(Long(a)), vmovn_u64(Long(b))));
  }
  static Register ToHighHalves(Register a) { return Short(vshlq_n_u64(Long(a), 32)); }
};

struct LongIntegers : Parts<Halves<uint64_t>> {
  static Register Odd(Register a) { return Short(vshrq_n_u64(Long(a), 32)); }
  static Register LowHalves(Register even, Register odd) { return vtrn1q_u32(even, odd); }
  static Register Subtract64(Register a, Register b) { return Short(Long(a) - Long(b)); }
  static Register LowProduct(Register a, Register b) {
    return Add64(MultiplyEven(a, b), ToHighHalves(Short(vpaddlq_u32(a * vrev64q_u32(b)))));
  }
  static Register AddWhereLess(Register sum, Register term, Register a, Register b) {
    return Add64(sum, term & Short(vcltq_u64(Long(a), Long(b))));
  }

  template <size_t kCount>
  static Register Repeat(const uint64_t* from) {
    return kCount == 1 ? Broadcast(*from) : Load(from, AllLanes{});
  }
  static void Interleave(Register& a, Register& b) {
    b = Short(vzip2q_u64(Long(std::exchange(a, Short(vzip1q_u64(Long(a), Long(b))))), Long(b)));
  }
  static void Deinterleave(Register& a, Register& b) { Interleave(a, b); }
};

// Wide products take the low or the high two lanes.
struct Integers : Parts<Halves<uint32_t>> {
  static Register Add32(Register a, Register b) { return a + b; }
  static Register Subtract32(Register a, Register b) { return a - b; }
  static Register Min32(Register a, Register b) { return vminq_u32(a, b); }
  static Register Multiply32(Register a, Register b) { return a * b; }
  static Register MultiplyFirst(Register a, Register b) {
    return Short(vmull_u32(vget_low_u32(a), vget_low_u32(b)));
  }
  static Register MultiplySecond(Register a, Register b) { return Short(vmull_high_u32(a, b)); }
  static Register LowHalves(Register first, Register second) { return vuzp1q_u32(first, second); }
  static Register HighHalves(Register first, Register second) { return vuzp2q_u32(first, second); }
  static Register ShiftRight64(Register a, uint32_t bits) {
    return Short(vshlq_u64(Long(a), vdupq_n_s64(-static_cast<int64_t>(bits))));
  }

  template <size_t kCount>
  static Register Repeat(const uint32_t* from) {
    if constexpr (kCount == 1) return Broadcast(*from);
    if constexpr (kCount == 2) return vcombine_u32(vld1_u32(from), vld1_u32(from));
    return Load(from, AllLanes{});
  }
  static void Interleave(Register& a, Register& b) {
    b = vzip2q_u32(std::exchange(a, vzip1q_u32(a, b)), b);
  }
  static void Deinterleave(Register& a, Register& b) {
    b = vuzp2q_u32(std::exchange(a, vuzp1q_u32(a, b)), b);
  }
};

}  // namespace

const KernelFactory& NeonKernelFactory() {
  static const VectorKernelFactory<NibbleLanes8<Parts<Bytes>>,
                                   NibbleLanes16<Bytes, Parts<BytePairs>>, Integers, LongIntegers>
      factory;
  return factory;
}

}  // namespace listdec

#endif  // __aarch64__
