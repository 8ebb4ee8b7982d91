// Number-theoretic transforms modulo one odd prime.
#ifndef LISTDEC_CORE_FIELD_NTT_H_
#define LISTDEC_CORE_FIELD_NTT_H_

#include <cstdint>
#include <memory>
#include <mutex>
#include <span>
#include <vector>

#include "core/field/kernels.h"
#include "core/field/prime_arithmetic.h"

namespace listdec {

// Longer products are split, which keeps each transform short enough to cancel between.
inline constexpr size_t kMaxTransformSize = size_t{1} << 22;

// The longest transform modulo the prime that has this lowest limb.
size_t MaxTransformSize(uint64_t lowest_limb);

// Thread-safe.
template <class A>
class NttOf {
 public:
  using Element = typename A::Element;

  struct Tables {
    Twiddles<Element> forward() const { return {roots.data(), quotients.data()}; }
    Twiddles<Element> inverse() const { return {inverse_roots.data(), inverse_quotients.data()}; }

    std::vector<Element> roots;
    std::vector<Element> quotients;
    std::vector<Element> inverse_roots;
    std::vector<Element> inverse_quotients;
  };

  // `prime` is that of `field`, in limbs.
  NttOf(A field, std::span<const uint64_t> prime);

  const A& field() const { return field_; }
  size_t max_size() const { return MaxTransformSize(prime_[0]); }
  const Kernels<Element>& arrays() const { return *arrays_; }
  const NttKernels<Element>& kernels() const { return *kernels_; }

  // Enough for transforms of `size`. The tables grow on demand.
  std::shared_ptr<const Tables> TablesFor(size_t size) const;

 private:
  A field_;
  std::vector<uint64_t> prime_;
  std::unique_ptr<const Kernels<Element>> arrays_;
  std::unique_ptr<const NttKernels<Element>> kernels_;
  mutable std::mutex mutex_;
  mutable std::shared_ptr<const Tables> tables_;
};

using Ntt = NttOf<SmallPrimeArithmetic>;

// The fewest primes, of those below 2^31 that have the longest transforms, whose product has more
// than that many bits. There are enough for the integer products of 521-bit coefficients.
std::span<const std::unique_ptr<const Ntt>> LiftingPrimes(double bits);

}  // namespace listdec

#endif  // LISTDEC_CORE_FIELD_NTT_H_
