// Number-theoretic transforms modulo one prime below 2^31.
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

// Thread-safe.
class Ntt {
 public:
  // Longer products are split, which keeps each transform short enough to cancel between.
  static constexpr size_t kMaxSize = size_t{1} << 22;

  struct Tables {
    Twiddles forward() const { return {roots.data(), quotients.data()}; }
    Twiddles inverse() const { return {inverse_roots.data(), inverse_quotients.data()}; }

    std::vector<uint32_t> roots;
    std::vector<uint32_t> quotients;
    std::vector<uint32_t> inverse_roots;
    std::vector<uint32_t> inverse_quotients;
  };

  explicit Ntt(uint32_t prime);

  // The longest transform modulo `prime`.
  static size_t MaxSize(uint32_t prime);

  // Every prime below 2^31 that has transforms of kMaxSize, largest first. Together they hold the
  // integer products of 521-bit coefficients.
  static std::span<const std::unique_ptr<const Ntt>> LiftingPrimes();

  const SmallPrimeArithmetic& field() const { return field_; }
  const Kernels<uint32_t>& arrays() const { return *arrays_; }
  const NttKernels& kernels() const { return *kernels_; }

  // Enough for transforms of `size`. The tables grow on demand.
  std::shared_ptr<const Tables> TablesFor(size_t size) const;

 private:
  SmallPrimeArithmetic field_;
  std::unique_ptr<const Kernels<uint32_t>> arrays_;
  std::unique_ptr<const NttKernels> kernels_;
  mutable std::mutex mutex_;
  mutable std::shared_ptr<const Tables> tables_;
};

}  // namespace listdec

#endif  // LISTDEC_CORE_FIELD_NTT_H_
