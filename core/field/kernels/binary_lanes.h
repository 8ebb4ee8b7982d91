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

  explicit BinaryLanes(const Arithmetic& field) : bits_(field.bits()) {}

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

 private:
  int bits_;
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
