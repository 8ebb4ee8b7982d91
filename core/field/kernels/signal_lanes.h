// SignalKernels, written once in the compiler's vector types. Include it as target.h says.
#ifndef LISTDEC_CORE_FIELD_KERNELS_SIGNAL_LANES_H_
#define LISTDEC_CORE_FIELD_KERNELS_SIGNAL_LANES_H_

#include "core/field/kernels/target.h"

namespace listdec {

// NOLINTBEGIN(modernize-use-using): GCC ignores a dependent size on an alias.
template <class T, size_t kBytes>
struct VectorOf {
  typedef T Type __attribute__((vector_size(kBytes)));
};
// NOLINTEND(modernize-use-using)

// kBytes must be the width of the registers, or the compiler compares and shuffles lane by lane.
template <size_t kBytes>
class LanesSignalKernels final : public SignalKernels {
  using Floats = typename VectorOf<float, kBytes>::Type;
  using Integers = typename VectorOf<int32_t, kBytes>::Type;
  using Shorts = typename VectorOf<int16_t, kBytes>::Type;
  using Histories = typename VectorOf<uint16_t, kBytes>::Type;
  using Block = typename VectorOf<uint64_t, kBytes>::Type;
  static constexpr size_t kLanes = kBytes / sizeof(float);
  static constexpr size_t kStateRegisters = kStates / kLanes;
  static constexpr size_t kShortLanes = 2 * kLanes;
  static constexpr size_t kBlockLanes = kLanes / 2;

 public:
  [[gnu::flatten]] void Quantise(std::span<const float> samples, float scale,
                                 int16_t* out) const override {
    using Half = typename VectorOf<int16_t, kBytes / 2>::Type;
    using Unsigned = typename VectorOf<uint32_t, kBytes>::Type;
    const auto quantise = [scale](Floats y, size_t at) {
      const Floats limit = Floats{} + 126;
      y *= scale;
      y = y < limit ? y : limit;
      y = y > -limit ? y : -limit;
      const Unsigned index = Load<Unsigned>(kCount.data()) + static_cast<uint32_t>(at);
      const Integers coin = __builtin_convertvector(index * index * 0x9e3779b1 >> 31, Integers);
      const Integers is_negative = y == 0 ? -coin : y < 0;
      return __builtin_convertvector(__builtin_convertvector(y, Integers) + (is_negative | 1),
                                     Half);
    };
    size_t at = 0;
    for (; at + kLanes <= samples.size(); at += kLanes)
      Store(out + at, quantise(Load<Floats>(&samples[at]), at));
    for (; at < samples.size(); ++at) out[at] = quantise(Floats{samples[at]}, at)[0];
  }

  [[gnu::flatten]] void Viterbi(const Branches& branches, std::span<const int16_t> symbols,
                                uint8_t* bits) const override {
    // Old states s and s + 32 lead to 2s and 2s + 1, by branches whose symbols are equal or
    // opposite.
    constexpr size_t kHalf = kStates / 2 / kShortLanes;
    Shorts first[kHalf];
    Shorts second[kHalf];
    for (size_t s = 0; s < kStates / 2; ++s) {
      first[s / kShortLanes][s % kShortLanes] = static_cast<int16_t>(branches.first[2 * s]);
      second[s / kShortLanes][s % kShortLanes] = static_cast<int16_t>(branches.second[2 * s]);
    }
    const size_t steps = symbols.size() / 2;
    // For each run of 16 steps and each new state, a bit for each step: whether it came from s
    // + 32.
    std::vector<uint16_t> choices((steps + 15) / 16 * kStates);
    Shorts metrics[2 * kHalf] = {};
    for (size_t run = 0; run < steps; run += 16) {
      Histories chosen[2 * kHalf] = {};
      for (size_t t = run; t < std::min(run + 16, steps); ++t) {
        Shorts next[2 * kHalf];
#pragma GCC unroll 4
        for (size_t h = 0; h < kHalf; ++h) {
          const Shorts fit = first[h] * symbols[2 * t] + second[h] * symbols[2 * t + 1];
          const auto choose = [](Shorts low, Shorts high, Histories& history) {
            history = history + history - __builtin_convertvector(high > low, Histories);
            return high > low ? high : low;
          };
          const Shorts even = choose(metrics[h] + fit, metrics[h + kHalf] - fit, chosen[h]);
          const Shorts odd = choose(metrics[h] - fit, metrics[h + kHalf] + fit, chosen[h + kHalf]);
          next[2 * h] = Shuffle<Zip<kShortLanes, 0>>(even, odd);
          next[2 * h + 1] = Shuffle<Zip<kShortLanes, 1>>(even, odd);
        }
#pragma GCC unroll 8
        for (size_t v = 0; v < 2 * kHalf; ++v) metrics[v] = next[v];
      }
      const int16_t level = metrics[0][0];
#pragma GCC unroll 8
      for (size_t v = 0; v < 2 * kHalf; ++v) {
        metrics[v] -= level;
        Store(&choices[run / 16 * kStates + kShortLanes * v], chosen[v]);
      }
    }
    std::array<int16_t, kStates> last;
#pragma GCC unroll 8
    for (size_t v = 0; v < 2 * kHalf; ++v) Store(&last[kShortLanes * v], metrics[v]);
    // Rotated, so that it indexes the choices: the newest bit is bit 5.
    size_t place = std::ranges::max_element(last) - last.begin();
    place = (place & 1) * 32 + place / 2;
    for (size_t t = steps, age = 0; t-- > 0; age = t % 16 == 0 ? 0 : age + 1) {
      bits[t] = place >> 5;
      const size_t from_high = choices[t / 16 * kStates + place] >> age & 1;
      place = ((place & 1) * 32 | (place & 31) / 2) + from_high * 16;
    }
  }

  [[gnu::flatten]] double Forward(const Branches& branches, std::span<const TrellisStep> steps,
                                  float* before) const override {
    alignas(32) std::array<float, kStates> states;
    states.fill(1);
    double log_weight = 0;
    double weight = 1;
    for (size_t t = 0; t < steps.size(); ++t) {
      if (before != nullptr) std::memcpy(before + t * kStates, states.data(), sizeof(states));
      Floats next[kStateRegisters];
#pragma GCC unroll 16
      for (size_t v = 0; v < kStateRegisters; ++v) {
        next[v] = Extend(branches, steps[t], states.data(), v) +
                  Extend(branches, steps[t], states.data(), v + kStateRegisters);
      }
      weight *= Normalise(next, states.data());
      if (t % 8 == 7) log_weight += std::log2(std::exchange(weight, 1));
    }
    return log_weight + std::log2(weight);
  }

  [[gnu::flatten]] void Backward(const Branches& branches, std::span<const TrellisStep> steps,
                                 float* after) const override {
    std::fill_n(after + (steps.size() - 1) * kStates, kStates, 1.0F);
    for (size_t t = steps.size(); t-- > 1;) {
      const auto paths = [&](size_t v) {
        return Weights(branches, steps[t], v) *
               Load<Floats>(after + t * kStates + v % kStateRegisters * kLanes);
      };
      Floats earlier[kStateRegisters];
#pragma GCC unroll 16
      for (size_t v = 0; v < kStateRegisters; ++v) {
        const Floats a = paths(2 * v);
        const Floats b = paths(2 * v + 1);
        earlier[v] = Shuffle<Unzip<0>>(a, b) + Shuffle<Unzip<1>>(a, b);
      }
      Normalise(earlier, after + (t - 1) * kStates);
    }
  }

  // The bias of each parity is the Walsh-Hadamard transform of the bits' joint posterior.
  [[gnu::flatten]] std::array<Parity, 8> SurestParities(const Branches& branches,
                                                        std::span<const TrellisStep> steps,
                                                        const float* before,
                                                        const float* after) const override {
    constexpr size_t kRegisters = 256 / kLanes;
    alignas(32) float paths[3][512];
    const float* shorter = before;
    for (size_t t = 0; t < steps.size(); shorter = paths[t++]) {
      for (size_t v = 0; v < 2 * kStateRegisters << t; ++v) {
        Floats longer = Extend(branches, steps[t], shorter, v);
        if (t + 1 == steps.size()) longer *= Load<Floats>(after + v % kStateRegisters * kLanes);
        Store(&paths[t][v * kLanes], longer);
      }
    }
    float* const bias = paths[1];
    // A path and its complement have the same changes.
    for (size_t w = 0; w < 256 && branches.differential; ++w)
      bias[w ^ w >> 1] = paths[2][w] + paths[2][511 - w];
    Hadamard(bias);

    // A key is the leading bits of the doubt, then the mask.
    alignas(32) std::array<int32_t, 256> keys;
    const float scale = 0.5F / (bias[0] + kLeastWeight);
    for (size_t v = 0; v < kRegisters; ++v) {
      const Floats scaled = Load<Floats>(bias + v * kLanes) * scale;
      const Floats doubts = 0.5F - (scaled < 0 ? -scaled : scaled);
      const Floats least = Floats{} + kLeastDoubt;
      Store(&keys[v * kLanes],
            (reinterpret_cast<Integers>(doubts > least ? doubts : least) & ~255) |
                (Load<Integers>(kCount.data()) + static_cast<int32_t>(v * kLanes)));
    }
    std::array<Parity, 8> parities;
    std::array<uint8_t, 128> span = {0};
    keys[0] = INT32_MAX;
    for (size_t found = 0;; ++found) {
      Integers lowest = Load<Integers>(keys.data());
#pragma GCC unroll 8
      for (size_t v = 1; v < kRegisters; ++v) {
        const auto next = Load<Integers>(&keys[v * kLanes]);
        lowest = next < lowest ? next : lowest;
      }
      int32_t key = lowest[0];
#pragma GCC unroll 8
      for (size_t lane = 1; lane < kLanes; ++lane) key = std::min(key, lowest[lane]);
      const auto mask = static_cast<uint8_t>(key);
      parities[found] = {
          .doubt = std::bit_cast<float>(key - mask), .mask = mask, .value = bias[mask] < 0};
      if (found == 7) return parities;
      for (size_t i = 0, size = size_t{1} << found; i < size; ++i)
        keys[span[size + i] = span[i] ^ mask] = INT32_MAX;
    }
  }

  [[gnu::flatten]] void SumPicked(uint64_t* out, const uint64_t* matrix, const uint64_t* picks,
                                  size_t size) const override {
    for (size_t at = 0; at < size; at += kBlockLanes) {
      Block sum = {};
      for (size_t v = 0; v < size; ++v) {
        for (uint64_t rest = picks[v]; rest != 0; rest &= rest - 1)
          sum ^= Load<Block>(matrix + (64 * v + std::countr_zero(rest)) * size + at);
      }
      Store(out + at, sum);
    }
  }

  [[gnu::flatten]] void AddWhereSet(std::span<uint64_t> matrix, size_t bit, const uint64_t* added,
                                    size_t size) const override {
    const uint64_t flag = uint64_t{1} << bit % 64;
    const uint64_t* const end = matrix.data() + matrix.size();
    // The block with the bit goes last.
    const size_t last = bit / 64 / kBlockLanes * kBlockLanes;
    for (size_t done = kBlockLanes; done <= size; done += kBlockLanes) {
      const size_t at = (last + done) % size;
      const auto block = Load<Block>(added + at);
#pragma GCC unroll 4
      for (uint64_t* vector = matrix.data(); vector != end; vector += size) {
        const Block flags = (Block{} + vector[bit / 64]) & flag;
        Store(vector + at, Load<Block>(vector + at) ^ (flags == 0 ? Block{} : block));
      }
    }
  }

  [[gnu::flatten]] void Match(std::span<Pattern> patterns, size_t begin, const PatternMatch& match,
                              std::vector<std::array<int32_t, 2>>& pairs) const override {
    // Each stage fetches for the next, since a long list does not fit the cache.
    constexpr size_t kAhead = 8;
    const uint64_t low = match.boxes.size() - 1;
    int32_t* const boxes = match.boxes.data();
    for (size_t p = begin; p < patterns.size(); ++p) {
      if (p + 2 * kAhead < patterns.size()) {
        __builtin_prefetch(&boxes[patterns[p + 2 * kAhead].head & low]);
        __builtin_prefetch(&boxes[(patterns[p + 2 * kAhead].head ^ match.target) & low]);
        __builtin_prefetch(
            &patterns[std::max(0, boxes[(patterns[p + kAhead].head ^ match.target) & low])]);
      }
      const uint64_t wanted = patterns[p].head ^ match.target;
      patterns[p].next = std::exchange(boxes[patterns[p].head & low], static_cast<int32_t>(p));
      for (int32_t q = boxes[wanted & low]; q >= 0; q = patterns[q].next) {
        if (__builtin_popcountll(wanted ^ patterns[q].head) <= match.max_misses)
          pairs.push_back({static_cast<int32_t>(p), q});
      }
    }
  }

 private:
  // Keeps weights clear of the subnormal numbers, which are slow.
  static constexpr float kLeastWeight = 1e-25F;
  // The transform's rounding hides anything less.
  static constexpr float kLeastDoubt = 1e-7F;
  static constexpr std::array<int32_t, 8> kCount = {0, 1, 2, 3, 4, 5, 6, 7};

  template <class V>
  static V Load(const void* from) {
    V value;
    std::memcpy(&value, from, sizeof(value));
    return value;
  }
  template <class V>
  static void Store(void* to, V value) {
    std::memcpy(to, &value, sizeof(value));
  }

  // Each gives the source of lane i, counting through two registers.
  template <size_t kWidth, size_t kPart>
  struct Zip {
    static constexpr size_t Of(size_t i) { return i % 2 * kWidth + (kPart * kWidth + i) / 2; }
  };
  template <size_t kPart>
  struct Unzip {
    static constexpr size_t Of(size_t i) { return 2 * i + kPart; }
  };
  template <size_t kBit>
  struct Flip {
    static constexpr size_t Of(size_t i) { return i ^ kBit; }
  };

  template <class Source, class V, size_t... kLane>
  static V Shuffle(V a, V b, std::index_sequence<kLane...> /*unused*/) {
    return __builtin_shufflevector(a, b, std::integral_constant<int, Source::Of(kLane)>::value...);
  }
  template <class Source, class V>
  static V Shuffle(V a, V b) {
    return Shuffle<Source>(a, b, std::make_index_sequence<sizeof(V) / sizeof(a[0])>());
  }

  // Of the branches in register v.
  static Floats Weights(const Branches& branches, const TrellisStep& step, size_t v) {
    const size_t at = v * kLanes % (2 * kStates);
    const Floats channel = (1 + step.first * Load<Floats>(&branches.first[at])) *
                           (1 + step.second * Load<Floats>(&branches.second[at]));
    return step.data == 0 ? channel
                          : channel * (0.5F + step.data / 2 * Load<Floats>(&branches.data[at]));
  }

  // Register v of the paths that are one bit longer.
  static Floats Extend(const Branches& branches, const TrellisStep& step, const float* paths,
                       size_t v) {
    const auto shorter = Load<Floats>(paths + v / 2 * kLanes);
    return Weights(branches, step, v) * (v % 2 == 0 ? Shuffle<Zip<kLanes, 0>>(shorter, shorter)
                                                    : Shuffle<Zip<kLanes, 1>>(shorter, shorter));
  }

  // Returns their sum.
  static float Normalise(const Floats* w, float* out) {
    // In one order at either width, so that they round alike.
    const auto eight = [](const Floats* v) {
      constexpr size_t kStep = 8 / kLanes;
      return ((v[0] + v[kStep]) + (v[2 * kStep] + v[3 * kStep])) +
             ((v[4 * kStep] + v[5 * kStep]) + (v[6 * kStep] + v[7 * kStep]));
    };
    Floats sum = eight(w);
    if constexpr (kLanes == 4) {
      sum += eight(w + 1);
    } else {
      sum += Shuffle<Flip<4>>(sum, sum);
    }
    sum += Shuffle<Flip<2>>(sum, sum);
    sum += Shuffle<Flip<1>>(sum, sum);
    const Floats scale = 1 / sum;
#pragma GCC unroll 16
    for (size_t v = 0; v < kStateRegisters; ++v)
      Store(out + v * kLanes, w[v] * scale + kLeastWeight);
    return sum[0];
  }

  template <size_t kBit>
  static Floats Butterfly(Floats x) {
    const Floats one = Floats{} + 1;
    return Shuffle<Flip<kBit>>(x, x) +
           x * ((Load<Integers>(kCount.data()) & int32_t{kBit}) == 0 ? one : -one);
  }

  // Of 256 values.
  static void Hadamard(float* values) {
    for (size_t at = 0; at < 256; at += kLanes) {
      Floats x = Butterfly<2>(Butterfly<1>(Load<Floats>(values + at)));
      if constexpr (kLanes == 8) x = Butterfly<4>(x);
      Store(values + at, x);
    }
#pragma GCC unroll 6
    for (size_t half = kLanes; half < 256; half *= 2) {
#pragma GCC unroll 16
      for (size_t i = 0; i < 128; i += kLanes) {
        float* const low = values + i / half * 2 * half + i % half;
        const auto a = Load<Floats>(low);
        const auto b = Load<Floats>(low + half);
        Store(low, a + b);
        Store(low + half, a - b);
      }
    }
  }
};

}  // namespace listdec

#endif  // LISTDEC_CORE_FIELD_KERNELS_SIGNAL_LANES_H_
