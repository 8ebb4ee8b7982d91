// What the lanes (see array_kernels.h) of GF(2^m) share, over the bit operations of `Isa`.
#ifndef LISTDEC_CORE_FIELD_KERNELS_BINARY_LANES_H_
#define LISTDEC_CORE_FIELD_KERNELS_BINARY_LANES_H_

#include "core/field/kernels/target.h"

namespace listdec {

template <class Isa>
class BinaryLanes : public Isa {
 public:
  using Element = typename Isa::Element;
  using Register = typename Isa::Register;
  using Arithmetic = BinaryArithmetic<Element>;

  explicit BinaryLanes(const Arithmetic& field) : bits_(field.bits()), modulus_(field.modulus()) {}

  int bits() const { return bits_; }

  static Register Subtract(Register a, Register b) { return Isa::Add(a, b); }
  template <class Sum>
  static void Fold(Sum& /*sum*/) {}

  static Element SumOfLanes(Register a) {
    uint64_t words[sizeof(Register) / 8];
    std::memcpy(words, &a, sizeof(a));
    uint64_t sum = 0;
    for (const uint64_t word : words) sum ^= word;
    for (size_t shift = 32; shift >= 8 * sizeof(Element); shift /= 2) sum ^= sum >> shift;
    return static_cast<Element>(sum);
  }

  // Shift and add. A product by X is a doubling, less the modulus where the top bit was set.
  Register Multiply(Register a, Register b) const {
    const Register top = Isa::Broadcast(static_cast<Element>(1U << (bits_ - 1)));
    const Register modulus = Isa::Broadcast(static_cast<Element>(modulus_));
    Register product = Isa::KeepWhere(a, b, top);
    for (int i = 1; i < bits_; ++i) {
      b = Isa::Twice(b);
      product = Isa::Add(Isa::Add(Isa::Twice(product), Isa::KeepWhere(a, b, top)),
                         Isa::KeepWhere(modulus, product, top));
    }
    return product;
  }

 private:
  int bits_;
  uint32_t modulus_;
};

// Owns the table that lanes of type L point into.
template <class L>
class WithTable {
 public:
  using Element = typename L::Element;

  explicit WithTable(const typename L::Arithmetic& field)
      : table_(L::MakeTable(field)), lanes_(field, table_) {}
  L lanes() const { return lanes_; }

 private:
  typename L::Table table_;
  L lanes_;
};

}  // namespace listdec

#endif  // LISTDEC_CORE_FIELD_KERNELS_BINARY_LANES_H_
