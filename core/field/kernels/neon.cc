// Kernels on the 128-bit registers of 64-bit ARM, with table look-ups for binary fields.
#ifdef __aarch64__

#include <arm_neon.h>

#include "core/field/kernels/binary_tables.h"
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
  // `a` in the lanes where `flags` and `bits` share a bit, and zero elsewhere.
  static Register KeepWhere(Register a, Register flags, Register bits) {
    return a & vtstq_u8(flags, bits);
  }
  static Register KeepWhere(Register a, Register flags) { return KeepWhere(a, flags, flags); }
  static Register Add(Register a, Register b) { return a ^ b; }
  static Register Twice(Register a) { return a + a; }
};

// The low bytes of 16 elements, and their high bytes. Loads and stores part and join them.
struct BytePairs {
  using Element = uint16_t;
  struct Register {
    uint8x16_t low;
    uint8x16_t high;
  };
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
  static Register KeepWhere(Register a, Register flags, Register bits) {
    const uint8x16_t shared = (flags.low & bits.low) | (flags.high & bits.high);
    return {Bytes::KeepWhere(a.low, shared), Bytes::KeepWhere(a.high, shared)};
  }
  static Register KeepWhere(Register a, Register flags) { return KeepWhere(a, flags, flags); }
  static Register Add(Register a, Register b) { return {a.low ^ b.low, a.high ^ b.high}; }
  static Register Twice(Register a) {
    return {a.low + a.low, vsraq_n_u8(a.high + a.high, a.low, 7)};
  }
};

// Looks up each byte's low nibble in `low` and its high nibble in `high`, and adds the two.
uint8x16_t LookUp(uint8x16_t low, uint8x16_t high, uint8x16_t bytes) {
  return vqtbl1q_u8(low, bytes & vdupq_n_u8(0xf)) ^ vqtbl1q_u8(high, vshrq_n_u8(bytes, 4));
}

BytePairs::Register CarrylessProduct(uint8x16_t a, uint8x16_t b) {
  const poly8x16_t x = vreinterpretq_p8_u8(a);
  const poly8x16_t y = vreinterpretq_p8_u8(b);
  const uint8x16_t first = vreinterpretq_u8_p16(vmull_p8(vget_low_p8(x), vget_low_p8(y)));
  const uint8x16_t second = vreinterpretq_u8_p16(vmull_high_p8(x, y));
  return {vuzp1q_u8(first, second), vuzp2q_u8(first, second)};
}

class Binary8Lanes : public BinaryLanes<Parts<Bytes>> {
 public:
  using Table = std::vector<std::array<uint8_t, 32>>;
  using Sum = Register;
  struct Factor {
    Register low;
    Register high;
  };

  static Table MakeTable(const Arithmetic& field) { return NibbleProducts(field); }
  Binary8Lanes(const Arithmetic& field, const Table& table)
      : BinaryLanes(field),
        products_(table.data()),
        overflow_(Prepare(bits() < 8 ? 0 : field.modulus() & 0xff)) {}

  Register Multiply(Register a, Register b) const {
    if (bits() < 8) return BinaryLanes::Multiply(a, b);
    const auto [low, high] = CarrylessProduct(a, b);
    return low ^ Times(overflow_, high);
  }
  Factor Prepare(uint8_t c) const {
    return {vld1q_u8(products_[c].data()), vld1q_u8(&products_[c][16])};
  }
  static Register Times(const Factor& c, Register a) { return LookUp(c.low, c.high, a); }
  Factor Weigh(uint8_t c) const { return Prepare(c); }
  static void Accumulate(Sum& sum, const Factor& c, Register a) { sum ^= Times(c, a); }
  static Register Total(Sum sum) { return sum; }

 private:
  const Table::value_type* products_;
  // X^8.
  Factor overflow_;
};

class Binary16Lanes : public BinaryLanes<Parts<BytePairs>> {
 public:
  using Table = std::vector<std::array<uint8_t, 128>>;
  using Sum = Register;
  struct Factor {
    uint8x16_t tables[8];
  };

  static Table MakeTable(const Arithmetic& field) { return NibbleProducts(field); }
  Binary16Lanes(const Arithmetic& field, const Table& table)
      : BinaryLanes(field),
        products_(table.data()),
        overflow_(Prepare(bits() < 16 ? 0 : field.modulus() & 0xffff)) {}

  static uint16_t SumOfLanes(Register a) {
    return Binary8Lanes::SumOfLanes(a.low) | Binary8Lanes::SumOfLanes(a.high) << 8;
  }
  Register Multiply(Register a, Register b) const {
    if (bits() < 16) return BinaryLanes::Multiply(a, b);
    const Register low = CarrylessProduct(a.low, b.low);
    const Register high = CarrylessProduct(a.high, b.high);
    const Register middle = Add(CarrylessProduct(a.low ^ a.high, b.low ^ b.high), Add(low, high));
    return Add({low.low, low.high ^ middle.low},
               Times(overflow_, {high.low ^ middle.high, high.high}));
  }
  Factor Prepare(uint16_t c) const {
    Factor factor;
#pragma GCC unroll 8
    for (size_t t = 0; t < 8; ++t)
      factor.tables[t] =
          vld1q_u8(&products_[c & 0xff][16 * t]) ^ vld1q_u8(&products_[256 + (c >> 8)][16 * t]);
    return factor;
  }
  static Register Times(const Factor& c, Register a) {
    const auto& t = c.tables;
    return {LookUp(t[0], t[2], a.low) ^ LookUp(t[1], t[3], a.high),
            LookUp(t[4], t[6], a.low) ^ LookUp(t[5], t[7], a.high)};
  }
  Factor Weigh(uint16_t c) const { return Prepare(c); }
  static void Accumulate(Sum& sum, const Factor& c, Register a) { sum = Add(sum, Times(c, a)); }
  static Register Total(Sum sum) { return sum; }

 private:
  const Table::value_type* products_;
  // X^16.
  Factor overflow_;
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
  static const VectorKernelFactory<Binary8Lanes, Binary16Lanes, Integers, LongIntegers> factory;
  return factory;
}

}  // namespace listdec

#endif  // __aarch64__
