// NttKernels, written once over a lanes type for a prime (see array_kernels.h).
//
// Block b of any level holds a residue modulo X^(2h) - roots[b]^2, and a butterfly splits it into
// the residues modulo X^h - roots[b] and X^h + roots[b]: blocks 2b and 2b + 1 of the next level.
// Once h is below the register width, interleaving two registers before each level lines up the
// partners again, and a last interleaving restores the order.
#ifndef LISTDEC_CORE_FIELD_KERNELS_NTT_KERNELS_H_
#define LISTDEC_CORE_FIELD_KERNELS_NTT_KERNELS_H_

#include "core/field/kernels/target.h"

namespace listdec {

template <class L>
class LanesNttKernels final : public NttKernels<typename L::Element> {
  using E = typename L::Element;
  using Register = typename L::Register;
  static constexpr size_t kWidth = L::kWidth;
  // Blocks up to this size fit the L1 cache, and are transformed level by level.
  static constexpr size_t kCachedSize = 16384 / sizeof(E);
  static constexpr size_t kLongSize = 16 * kCachedSize;

 public:
  template <class Arithmetic>
  explicit LanesNttKernels(const Arithmetic& field) : lanes_(field) {}

  void Prepare(E* roots, E* quotients, size_t n) const override {
    for (size_t i = 0; i < n; ++i) lanes_.PrepareRoot(roots, quotients, i);
  }

  void Forward(E* data, size_t n, Twiddles<E> twiddles) const override {
    ForwardBlock(data, n, 0, twiddles);
  }

  void ForwardNegacyclic(E* data, size_t n, Twiddles<E> twiddles) const override {
    ForwardBlock(data, n, 1, twiddles);
  }

  void Inverse(E* data, size_t n, Twiddles<E> twiddles) const override {
    InverseBlock(data, n, 0, twiddles);
  }

  [[gnu::flatten]] void SumOfProducts(E* out, const E* const* a, const E* const* b, size_t count,
                                      E scale, size_t begin, size_t end) const override {
    const L l = lanes_;
    const auto factor = l.PrepareForSums(scale);
    for (size_t i = begin; i < end; i += 2 * kWidth) {
      typename L::Sum first = {};
      typename L::Sum second = {};
      const auto accumulate = [&](size_t t) {
        l.AccumulateProduct(first, Load(a[t] + i), Load(b[t] + i));
        l.AccumulateProduct(second, Load(a[t] + i + kWidth), Load(b[t] + i + kWidth));
      };
      for (size_t t = 0; t < count; t += 2) {
        accumulate(t);
        if (t + 1 < count) accumulate(t + 1);
        l.Fold(first);
        l.Fold(second);
      }
      Store(out + i, l.TimesTotal(factor, first));
      Store(out + i + kWidth, l.TimesTotal(factor, second));
    }
  }

 private:
  static Register Load(const E* from) { return L::Load(from, AllLanes{}); }
  static void Store(E* to, Register value) { L::Store(to, value, AllLanes{}); }

  template <bool kForward>
  static void Butterfly(const L& l, Register& a, Register& b, const typename L::Factor& root) {
    if constexpr (kForward) {
      const Register product = l.Times(root, b);
      b = l.Subtract(a, product);
      a = l.Add(a, product);
    } else {
      const Register difference = l.UnreducedDifference(a, b);
      a = l.Add(a, b);
      b = l.Times(root, difference);
    }
  }

  // One level of `blocks` consecutive blocks of 2 half elements, the first being `block`.
  template <bool kForward>
  [[gnu::flatten]] void Level(E* data, size_t half, size_t block, size_t blocks,
                              Twiddles<E> twiddles) const {
    const L l = lanes_;
    size_t j = 0;
    if (block == 0) {
      // Its root is 1.
      for (size_t i = 0; i < half; i += kWidth) {
        const Register a = Load(data + i);
        const Register b = Load(data + half + i);
        Store(data + i, l.Add(a, b));
        Store(data + half + i, l.Subtract(a, b));
      }
      data += 2 * half;
      ++j;
    }
    for (; j < blocks; ++j, data += 2 * half) {
      const auto root = L::template Roots<1>(twiddles, block + j);
      for (size_t i = 0; i < half; i += kWidth) {
        Register a = Load(data + i);
        Register b = Load(data + half + i);
        Butterfly<kForward>(l, a, b, root);
        Store(data + i, a);
        Store(data + half + i, b);
      }
    }
  }

  // The level at which two registers hold kBlocks blocks, and those below it.
  template <bool kForward, size_t kBlocks = 2>
  [[gnu::flatten]] void LevelsInRegisters(E* data, size_t block, size_t pairs,
                                          Twiddles<E> twiddles) const {
    if constexpr (kBlocks <= kWidth) {
      if constexpr (!kForward)
        LevelsInRegisters<kForward, 2 * kBlocks>(data, block, pairs, twiddles);
      const L l = lanes_;
      for (size_t j = 0; j < pairs; ++j) {
        E* const pair = data + 2 * kWidth * j;
        Register a = Load(pair);
        Register b = Load(pair + kWidth);
        if (kForward) L::Interleave(a, b);
        if (!kForward && kBlocks == kWidth) L::Deinterleave(a, b);
        Butterfly<kForward>(l, a, b, L::template Roots<kBlocks>(twiddles, (block + j) * kBlocks));
        if (kForward && kBlocks == kWidth) L::Interleave(a, b);
        if (!kForward) L::Deinterleave(a, b);
        Store(pair, a);
        Store(pair + kWidth, b);
      }
      if constexpr (kForward)
        LevelsInRegisters<kForward, 2 * kBlocks>(data, block, pairs, twiddles);
    }
  }

  void ForwardBlock(E* data, size_t n, size_t block, Twiddles<E> twiddles) const {
    if (n > kCachedSize) {
      if (n > kLongSize) PollBudget();
      Level<true>(data, n / 2, block, 1, twiddles);
      ForwardBlock(data, n / 2, 2 * block, twiddles);
      ForwardBlock(data + n / 2, n / 2, 2 * block + 1, twiddles);
      return;
    }
    const size_t pairs = n / (2 * kWidth);
    for (size_t half = n / 2, blocks = 1; blocks <= pairs; half /= 2, blocks *= 2) {
      Level<true>(data, half, block * blocks, blocks, twiddles);
    }
    LevelsInRegisters<true>(data, block * pairs, pairs, twiddles);
  }

  void InverseBlock(E* data, size_t n, size_t block, Twiddles<E> twiddles) const {
    if (n > kCachedSize) {
      InverseBlock(data, n / 2, 2 * block, twiddles);
      InverseBlock(data + n / 2, n / 2, 2 * block + 1, twiddles);
      if (n > kLongSize) PollBudget();
      Level<false>(data, n / 2, block, 1, twiddles);
      return;
    }
    const size_t pairs = n / (2 * kWidth);
    LevelsInRegisters<false>(data, block * pairs, pairs, twiddles);
    for (size_t half = kWidth, blocks = pairs; blocks > 0; half *= 2, blocks /= 2) {
      Level<false>(data, half, block * blocks, blocks, twiddles);
    }
  }

  L lanes_;
};

}  // namespace listdec

#endif  // LISTDEC_CORE_FIELD_KERNELS_NTT_KERNELS_H_
