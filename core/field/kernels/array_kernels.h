// Kernels<E>, written once over a "lanes" type that holds kWidth elements in a Register.
//
// A lanes type has Load, Store, Broadcast, Add, Subtract, Multiply, KeepWhere, NonzeroLanes and
// SumOfLanes. For products by a constant it has Prepare and Times. For sums of products it has an
// unreduced Sum, which takes two Accumulate calls per Fold, and Total. Its tables, if any, belong
// to an owner type whose lanes() is cheap.
#ifndef LISTDEC_CORE_FIELD_KERNELS_ARRAY_KERNELS_H_
#define LISTDEC_CORE_FIELD_KERNELS_ARRAY_KERNELS_H_

#include "core/field/kernels/target.h"

namespace listdec {

template <class Owner>
class ArrayKernels final : public Kernels<typename Owner::Element> {
  using E = typename Owner::Element;
  using L = decltype(std::declval<Owner>().lanes());
  static constexpr size_t kWidth = L::kWidth;

 public:
  template <class Arithmetic>
  explicit ArrayKernels(const Arithmetic& field) : owner_(field) {}

  [[gnu::flatten]] void Add(E* out, const E* a, const E* b, size_t n) const override {
    const L l = owner_.lanes();
    ForEach(0, n, [&](size_t i, auto part) {
      l.Store(out + i, l.Add(l.Load(a + i, part), l.Load(b + i, part)), part);
    });
  }

  [[gnu::flatten]] void Subtract(E* out, const E* a, const E* b, size_t n) const override {
    const L l = owner_.lanes();
    ForEach(0, n, [&](size_t i, auto part) {
      l.Store(out + i, l.Subtract(l.Load(a + i, part), l.Load(b + i, part)), part);
    });
  }

  [[gnu::flatten]] void Multiply(E* out, const E* a, const E* b, size_t n) const override {
    const L l = owner_.lanes();
    ForEach(0, n, [&](size_t i, auto part) {
      l.Store(out + i, l.Multiply(l.Load(a + i, part), l.Load(b + i, part)), part);
    });
  }

  [[gnu::flatten]] void Scale(E* out, const E* a, E c, size_t n) const override {
    const L l = owner_.lanes();
    const auto factor = l.Prepare(c);
    ForEach(0, n, [&](size_t i, auto part) {
      l.Store(out + i, l.Times(factor, l.Load(a + i, part)), part);
    });
  }

  [[gnu::flatten]] void AddScaled(E* out, const E* a, const E* b, E c, size_t n) const override {
    AddScaled(owner_.lanes(), out, a, b, c, 0, n);
  }

  [[gnu::flatten]] void Combine(E* out, const E* a, E c, const E* b, E d, size_t n) const override {
    const L l = owner_.lanes();
    if constexpr (requires { l.PrepareToCombine(c); }) {
      const auto first = l.PrepareToCombine(c);
      const auto second = l.PrepareToCombine(d);
      ForEach(0, n, [&](size_t i, auto part) {
        l.Store(out + i, l.Combine(l.Load(a + i, part), first, l.Load(b + i, part), second), part);
      });
    } else {
      const auto first = l.Prepare(c);
      const auto second = l.Prepare(d);
      ForEach(0, n, [&](size_t i, auto part) {
        l.Store(out + i,
                l.Add(l.Times(first, l.Load(a + i, part)), l.Times(second, l.Load(b + i, part))),
                part);
      });
    }
  }

  [[gnu::flatten]] void HornerStep(E* values, const E* x, E c, size_t n) const override {
    const L l = owner_.lanes();
    const auto constant = l.Broadcast(c);
    ForEach(0, n, [&](size_t i, auto part) {
      l.Store(values + i,
              l.Add(l.Multiply(l.Load(values + i, part), l.Load(x + i, part)), constant), part);
    });
  }

  [[gnu::flatten]] E Dot(const E* a, const E* b, size_t n) const override {
    const L l = owner_.lanes();
    auto sum = l.Broadcast(E{});
    ForEach(0, n, [&](size_t i, auto part) {
      sum = l.Add(sum, l.Multiply(l.Load(a + i, part), l.Load(b + i, part)));
    });
    return l.SumOfLanes(sum);
  }

  uint64_t Narrow(E* __restrict out, const uint64_t* __restrict values, size_t n) const override {
    uint64_t largest = 0;
    if constexpr (std::is_integral_v<E>) {
      InRuns(n, [&](size_t i) {
        out[i] = static_cast<E>(values[i]);
        largest = largest < values[i] ? values[i] : largest;
      });
    }
    return largest;
  }

  void Widen(uint64_t* __restrict out, const E* __restrict a, size_t n) const override {
    if constexpr (std::is_integral_v<E>) InRuns(n, [&](size_t i) { out[i] = a[i]; });
  }

  [[gnu::flatten]] void MapNibbles(E* data, const NibbleImages& images, size_t n) const override {
    if constexpr (requires { &L::LookUp; }) {
      const auto low = L::Repeat(images.data());
      const auto high = L::Repeat(&images[16]);
      ForEach(0, n, [&](size_t i, auto part) {
        L::Store(data + i, L::LookUp(low, high, L::Load(data + i, part)), part);
      });
    } else if constexpr (sizeof(E) == 1) {
      for (size_t i = 0; i < n; ++i) data[i] = images[data[i] & 0xf] ^ images[16 + (data[i] >> 4)];
    }
  }

  [[gnu::flatten]] size_t FindZeros(uint32_t* places, const E* a, size_t n) const override {
    return Find(places, n,
                [&](size_t i, auto part) { return ~L::NonzeroLanes(L::Load(a + i, part)); });
  }

  [[gnu::flatten]] size_t FindDifferences(uint32_t* places, const E* a, const E* b,
                                          size_t n) const override {
    const L l = owner_.lanes();
    return Find(places, n, [&](size_t i, auto part) {
      return l.NonzeroLanes(l.Subtract(l.Load(a + i, part), l.Load(b + i, part)));
    });
  }

  [[gnu::flatten]] void AddToRows(E* const* rows, const E* factors, size_t count, const E* source,
                                  size_t begin, size_t end) const override {
    const L l = owner_.lanes();
    size_t r = 0;
    // Two rows share the loading of the source, and what a product does to it first.
    constexpr bool kTwoFactorsFit = kWidth > 1 && !std::is_class_v<typename L::Register>;
    for (; kTwoFactorsFit && r + 2 <= count; r += 2) {
      const auto first = l.Prepare(factors[r]);
      const auto second = l.Prepare(factors[r + 1]);
      E* const one = rows[r];
      E* const other = rows[r + 1];
      ForEach(begin, end, [&](size_t i, auto part) {
        const auto values = l.Load(source + i, part);
        l.Store(one + i, l.Add(l.Load(one + i, part), l.Times(first, values)), part);
        l.Store(other + i, l.Add(l.Load(other + i, part), l.Times(second, values)), part);
      });
    }
    for (; r < count; ++r) AddScaled(l, rows[r], rows[r], source, factors[r], begin, end);
  }

  [[gnu::flatten]] void AddCombination(E* out, const E* weights, size_t count, const E* matrix,
                                       ptrdiff_t stride, size_t n) const override {
    const L l = owner_.lanes();
    if constexpr (requires { l.PacksRows(stride, n); }) {
      if (l.PacksRows(stride, n)) {
        const auto sum = l.CombinePackedRows(weights, count, matrix, n);
        return l.Store(out, l.Add(l.Load(out, FirstLanes{n}), sum), FirstLanes{n});
      }
    }
    // Four sums at a time share the preparation of each weight.
    size_t i = 0;
    for (; i + 4 * kWidth <= n; i += 4 * kWidth) {
      AddBlock<4>(l, out + i, weights, count, matrix + i, stride, AllLanes{});
    }
    if constexpr (kWidth == 1) {
      for (; i < n; ++i) AddBlock<1>(l, out + i, weights, count, matrix + i, stride, AllLanes{});
    } else if (n - i <= 2 * kWidth && n % kWidth == 0) {
      // The checks of a short code often fill just these, and a masked load can be slow.
      for (; i < n; i += kWidth)
        AddBlock<1>(l, out + i, weights, count, matrix + i, stride, AllLanes{});
    } else {
      const size_t whole = (n - i - 1) / kWidth;
      const FirstLanes last{n - i - whole * kWidth};
      if (whole == 0) AddBlock<1>(l, out + i, weights, count, matrix + i, stride, last);
      if (whole == 1) AddBlock<2>(l, out + i, weights, count, matrix + i, stride, last);
      if (whole == 2) AddBlock<3>(l, out + i, weights, count, matrix + i, stride, last);
      if (whole == 3) AddBlock<4>(l, out + i, weights, count, matrix + i, stride, last);
    }
  }

  void MultiplyMatrix(std::span<E* const> out, const E* weights, std::span<const E* const> in,
                      size_t n) const override {
    MultiplyByTiles(out, {weights, in.size(), in, false}, n);
  }

  void AddMatrixProduct(std::span<E* const> out, const E* weights, size_t stride,
                        std::span<const E* const> in, size_t n) const override {
    MultiplyByTiles(out, {weights, stride, in, true}, n);
  }

  [[gnu::flatten]] void MultiplyByLinear(E* out, const E* values, const E* nodes, const E* links,
                                         E root, size_t n) const override {
    const L l = owner_.lanes();
    const auto roots = l.Broadcast(root);
    ForEach(0, n, [&](size_t i, auto part) {
      const auto scaled =
          l.Multiply(l.Subtract(l.Load(nodes + i, part), roots), l.Load(values + i, part));
      const auto carried = l.KeepWhere(l.Load(values + i - 1, part), l.Load(links + i, part));
      l.Store(out + i, l.Add(scaled, carried), part);
    });
  }

 private:
  template <class Step>
  static void ForEach(size_t i, size_t end, const Step& step) {
    for (; i + kWidth <= end; i += kWidth) {
      step(i, AllLanes{});
      // In the slowest fields one pass over a long word takes too long to wait for.
      if (kWidth == 1 && sizeof(E) >= 8 && i % 16384 == 16383) PollBudget();
    }
    if constexpr (kWidth > 1) {
      if (i < end) step(i, FirstLanes{end - i});
    }
  }

  // The last run overlaps the one before, so `step` must bear repeating. The compiler
  // vectorises a loop of fixed length.
  template <class Step>
  [[gnu::always_inline]] static void InRuns(size_t n, const Step& step) {
    constexpr size_t kRun = 64;
    for (size_t i = 0; i < n && n < kRun; ++i) step(i);
    for (size_t done = 0; done < n && n >= kRun; done += kRun) {
      const size_t first = std::min(done, n - kRun);
      for (size_t i = 0; i < kRun; ++i) step(first + i);
    }
  }

  template <class Test>
  static size_t Find(uint32_t* places, size_t n, const Test& test) {
    size_t count = 0;
    // The end of the inner loop is mispredicted, so it takes as many lanes as it can.
    for (size_t first = 0; first < n; first += 64) {
      const size_t end = std::min(n, first + 64);
      uint64_t lanes = 0;
      ForEach(first, end, [&](size_t i, auto part) {
        lanes |= (test(i, part) & ~uint64_t{0} >> (64 - std::min(kWidth, end - i))) << (i - first);
      });
      for (; lanes != 0; lanes &= lanes - 1) places[count++] = first + std::countr_zero(lanes);
    }
    return count;
  }

  static void AddScaled(const L& l, E* out, const E* a, const E* b, E c, size_t begin, size_t end) {
    const auto factor = l.Prepare(c);
    ForEach(begin, end, [&](size_t i, auto part) {
      l.Store(out + i, l.Add(l.Load(a + i, part), l.Times(factor, l.Load(b + i, part))), part);
    });
  }

  static bool NeedsFolds(const L& l, size_t terms) {
    if constexpr (requires { l.NeedsFolds(terms); }) return l.NeedsFolds(terms);
    return true;
  }

  // AddCombination on kRegisters registers, of which the last holds the lanes `last`.
  template <size_t kRegisters, class Part>
  static void AddBlock(const L& l, E* out, const E* weights, size_t count, const E* matrix,
                       ptrdiff_t stride, Part last) {
    constexpr size_t kLast = kRegisters - 1;
    typename L::Sum sums[kRegisters] = {};
    const auto accumulate = [&](size_t r) {
      const auto weight = l.Weigh(weights[r]);
      const E* const row = matrix + static_cast<ptrdiff_t>(r) * stride;
#pragma GCC unroll 4
      for (size_t j = 0; j < kLast; ++j)
        l.Accumulate(sums[j], weight, l.Load(row + j * kWidth, AllLanes{}));
      l.Accumulate(sums[kLast], weight, l.Load(row + kLast * kWidth, last));
    };
    const bool folds = NeedsFolds(l, count);
    for (size_t r = 0; r < count; r += 2) {
      accumulate(r);
      if (r + 1 < count) accumulate(r + 1);
      if (!folds) continue;
#pragma GCC unroll 4
      for (size_t j = 0; j < kRegisters; ++j) l.Fold(sums[j]);
    }
    const auto finish = [&](size_t j, auto part) {
      l.Store(out + j * kWidth, l.Add(l.Load(out + j * kWidth, part), l.Total(sums[j])), part);
    };
#pragma GCC unroll 4
    for (size_t j = 0; j < kLast; ++j) finish(j, AllLanes{});
    finish(kLast, last);
  }

  struct MatrixTerms {
    const E* weights;
    size_t stride;
    std::span<const E* const> in;
    bool adds;
  };

  [[gnu::flatten, gnu::noinline]] void MultiplyByTiles(std::span<E* const> out, MatrixTerms terms,
                                                       size_t n) const {
    const L l = owner_.lanes();
    // The sums of a tile leave half of sixteen registers for the rest.
    constexpr size_t kSums =
        kWidth == 1 ? 1 : 8 * sizeof(typename L::Register) / sizeof(typename L::Sum);
    constexpr size_t kRun = kSums >= 4 ? 2 : 1;
    constexpr size_t kOutputs =
        std::is_class_v<typename L::Register> ? 1 : std::max<size_t>(1, kSums / kRun);
    PollMeter meter;
    size_t i = 0;
    for (; i + kRun * kWidth <= n; i += kRun * kWidth) {
      MultiplyTiles<kOutputs, kRun>(l, out, 0, terms, i);
      meter.Spend(out.size() * terms.in.size() / (kWidth == 1 ? 1 : 8));
    }
    if constexpr (kWidth > 1) {
      ForEach(i, n, [&](size_t at, auto part) {
        for (size_t r = 0; r < out.size(); ++r) {
          MultiplyTile<1, 1>(l, out.data(), r, terms, at, part);
          meter.Spend(terms.in.size());
        }
      });
    }
  }

  // For the outputs from r on.
  template <size_t kOutputs, size_t kRun>
  static void MultiplyTiles(const L& l, std::span<E* const> out, size_t r, const MatrixTerms& terms,
                            size_t at) {
    for (; r + kOutputs <= out.size(); r += kOutputs)
      MultiplyTile<kOutputs, kRun>(l, out.data(), r, terms, at, AllLanes{});
    if constexpr (kOutputs > 1) MultiplyTiles<kOutputs / 2, kRun>(l, out, r, terms, at);
  }

  // A few registers of a few outputs, which share the loading of each input.
  template <size_t kOutputs, size_t kRun, class Part>
  static void MultiplyTile(const L& l, E* const* out, size_t first, const MatrixTerms& terms,
                           size_t at, Part part) {
    typename L::Sum sums[kOutputs][kRun] = {};
    const E* const weights = terms.weights + first * terms.stride;
    const size_t count = terms.in.size();
    const bool folds = NeedsFolds(l, count);
    for (size_t j = 0; j < count; ++j) {
      typename L::Register values[kRun];
#pragma GCC unroll 2
      for (size_t t = 0; t < kRun; ++t) values[t] = l.Load(terms.in[j] + at + t * kWidth, part);
#pragma GCC unroll 4
      for (size_t r = 0; r < kOutputs; ++r) {
        const auto weight = l.Weigh(weights[r * terms.stride + j]);
#pragma GCC unroll 2
        for (size_t t = 0; t < kRun; ++t) l.Accumulate(sums[r][t], weight, values[t]);
      }
      if (!folds || (count - j) % 2 == 0) continue;
#pragma GCC unroll 8
      for (size_t s = 0; s < kOutputs * kRun; ++s) l.Fold(sums[s / kRun][s % kRun]);
    }
#pragma GCC unroll 8
    for (size_t s = 0; s < kOutputs * kRun; ++s) {
      E* const to = out[first + s / kRun] + at + s % kRun * kWidth;
      const auto total = l.Total(sums[s / kRun][s % kRun]);
      l.Store(to, terms.adds ? l.Add(total, l.Load(to, part)) : total, part);
    }
  }

  Owner owner_;
};

}  // namespace listdec

#endif  // LISTDEC_CORE_FIELD_KERNELS_ARRAY_KERNELS_H_
