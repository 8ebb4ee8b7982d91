// Lanes (see array_kernels.h) of GF(2^m) for processors that can look up 16 bytes in a register.
//
// `Isa` has the operations on a register of bytes. Its LookUp(low, high, bytes) looks up each
// byte's low nibble in `low` and its high nibble in `high`, and adds the two.
#ifndef LISTDEC_CORE_FIELD_KERNELS_NIBBLE_LANES_H_
#define LISTDEC_CORE_FIELD_KERNELS_NIBBLE_LANES_H_

#include "core/field/kernels/binary_lanes.h"
#include "core/field/kernels/target.h"

namespace listdec {

template <class Isa>
class NibbleLanes8 : public BinaryLanes<Isa> {
 public:
  using Register = typename Isa::Register;
  using Table = std::vector<std::array<uint8_t, 32>>;
  using Sum = Register;
  struct Factor {
    Register low;
    Register high;
  };

  static Table MakeTable(const BinaryArithmetic<uint8_t>& field) { return NibbleProducts(field); }
  NibbleLanes8(const BinaryArithmetic<uint8_t>& field, const Table& table)
      : BinaryLanes<Isa>(field), products_(table.data()), overflow_(field.modulus() & 0xff) {}

  Register Multiply(Register a, Register b) const {
    if constexpr (requires { Isa::CarrylessProduct(a, b); }) {
      if (this->bits() == 8) {
        const auto [low, high] = Isa::CarrylessProduct(a, b);
        return Isa::Add(low, Times(Prepare(overflow_), high));
      }
    }
    // Both nibbles of b select from the same multiples of a. The table is zero past the field.
    Register low = {};
    Register high = {};
#pragma GCC unroll 4
    for (int bit = 0; bit < 4; ++bit) {
      const Register multiple = bit == 0 ? a : Times(Prepare(1 << bit), a);
      low = Isa::Add(low, Isa::KeepWhereBit(multiple, b, bit));
      high = Isa::Add(high, Isa::KeepWhereBit(multiple, b, 4 + bit));
    }
    return Isa::Add(low, Times(Prepare(16), high));
  }
  Factor Prepare(uint8_t c) const {
    return {Isa::Repeat(products_[c].data()), Isa::Repeat(&products_[c][16])};
  }
  static Register Times(const Factor& c, Register a) { return Isa::LookUp(c.low, c.high, a); }
  Factor Weigh(uint8_t c) const { return Prepare(c); }
  static void Accumulate(Sum& sum, const Factor& c, Register a) {
    sum = Isa::Add(sum, Times(c, a));
  }
  static Register Total(Sum sum) { return sum; }

 private:
  const typename Table::value_type* products_;
  // X^8.
  uint8_t overflow_;
};

// A register of `Pairs` has the low bytes of its elements in one of `Isa`, and the high bytes in
// another. Loads and stores part and join them.
template <class Isa, class Pairs>
class NibbleLanes16 : public BinaryLanes<Pairs> {
 public:
  using Register = typename Pairs::Register;
  using Table = std::vector<std::array<uint8_t, 128>>;
  using Sum = Register;
  struct Factor {
    typename Isa::Register tables[8];
  };

  static Table MakeTable(const BinaryArithmetic<uint16_t>& field) { return NibbleProducts(field); }
  NibbleLanes16(const BinaryArithmetic<uint16_t>& field, const Table& table)
      : BinaryLanes<Pairs>(field), products_(table.data()), overflow_(field.modulus() & 0xffff) {}

  static Register Add(Register a, Register b) {
    return {Isa::Add(a.low, b.low), Isa::Add(a.high, b.high)};
  }
  static Register Subtract(Register a, Register b) { return Add(a, b); }
  static uint16_t SumOfLanes(Register a) {
    return BinaryLanes<Isa>::SumOfLanes(a.low) | BinaryLanes<Isa>::SumOfLanes(a.high) << 8;
  }
  Register Multiply(Register a, Register b) const {
    if constexpr (requires { Isa::CarrylessProduct(a.low, b.low); }) {
      if (this->bits() == 16) {
        const Register low = Isa::CarrylessProduct(a.low, b.low);
        const Register high = Isa::CarrylessProduct(a.high, b.high);
        const Register middle =
            Add(Isa::CarrylessProduct(Isa::Add(a.low, a.high), Isa::Add(b.low, b.high)),
                Add(low, high));
        return Add({low.low, Isa::Add(low.high, middle.low)},
                   Times(Prepare(overflow_), {Isa::Add(high.low, middle.high), high.high}));
      }
    }
    // Horner's rule in X^4, over the nibbles of b. The table is zero past the field.
    Register multiples[4] = {a};
#pragma GCC unroll 3
    for (int bit = 1; bit < 4; ++bit) multiples[bit] = Times(Small(1 << bit), a);
    Register product = {};
#pragma GCC unroll 16
    for (int bit = 15; bit >= 0; --bit) {
      if (bit % 4 == 3 && bit < 15) product = Times(Small(16), product);
      const auto flags = bit < 8 ? b.low : b.high;
      product = Add(product, {Isa::KeepWhereBit(multiples[bit % 4].low, flags, bit % 8),
                              Isa::KeepWhereBit(multiples[bit % 4].high, flags, bit % 8)});
    }
    return product;
  }
  Factor Prepare(uint16_t c) const {
    Factor factor = Small(c & 0xff);
#pragma GCC unroll 8
    for (size_t t = 0; t < 8; ++t)
      factor.tables[t] =
          Isa::Add(factor.tables[t], Isa::Repeat(&products_[256 + (c >> 8)][16 * t]));
    return factor;
  }
  static Register Times(const Factor& c, Register a) {
    const auto& t = c.tables;
    return {Isa::Add(Isa::LookUp(t[0], t[2], a.low), Isa::LookUp(t[1], t[3], a.high)),
            Isa::Add(Isa::LookUp(t[4], t[6], a.low), Isa::LookUp(t[5], t[7], a.high))};
  }
  Factor Weigh(uint16_t c) const { return Prepare(c); }
  static void Accumulate(Sum& sum, const Factor& c, Register a) { sum = Add(sum, Times(c, a)); }
  static Register Total(Sum sum) { return sum; }

 private:
  Factor Small(uint8_t c) const {
    Factor factor;
#pragma GCC unroll 8
    for (size_t t = 0; t < 8; ++t) factor.tables[t] = Isa::Repeat(&products_[c][16 * t]);
    return factor;
  }

  const typename Table::value_type* products_;
  // X^16.
  uint16_t overflow_;
};

}  // namespace listdec

#endif  // LISTDEC_CORE_FIELD_KERNELS_NIBBLE_LANES_H_
