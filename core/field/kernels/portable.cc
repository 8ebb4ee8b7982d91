// Kernels for any processor.
#include "core/field/kernels/array_kernels.h"
#include "core/field/kernels/factories.h"
#include "core/field/kernels/ntt_kernels.h"
#include "core/field/kernels/scalar_lanes.h"

namespace listdec {
namespace {

// Adds Shoup products and unreduced sums, as in PrimeLanes.
class ScalarPrimeLanes : public ScalarLanes<SmallPrimeArithmetic> {
 public:
  struct Factor {
    uint32_t value;
    uint32_t quotient;
  };
  using Sum = uint64_t;

  explicit ScalarPrimeLanes(const SmallPrimeArithmetic& field)
      : ScalarLanes(field), p_(field.prime()) {}
  ScalarPrimeLanes lanes() const { return *this; }

  uint32_t Add(uint32_t a, uint32_t b) const { return std::min(a + b, a + b - p_); }
  uint32_t Subtract(uint32_t a, uint32_t b) const { return std::min(a - b, a - b + p_); }
  uint32_t UnreducedDifference(uint32_t a, uint32_t b) const { return a - b + p_; }

  Factor Prepare(uint32_t c) const { return {c, field().ShoupQuotient(c)}; }
  void PrepareRoot(const uint32_t* roots, uint32_t* quotients, size_t i) const {
    quotients[i] = field().ShoupQuotient(roots[i]);
  }
  template <size_t kCount>
  static Factor Roots(Twiddles<uint32_t> twiddles, size_t first) {
    return {twiddles.roots[first], twiddles.quotients[first]};
  }
  uint32_t Times(Factor c, uint32_t a) const {
    return Add(a * c.value - static_cast<uint32_t>(uint64_t{a} * c.quotient >> 32) * p_, 0);
  }

  static void Accumulate(uint64_t& sum, uint32_t c, uint32_t a) { sum += uint64_t{c} * a; }
  static void AccumulateProduct(uint64_t& sum, uint32_t a, uint32_t b) { Accumulate(sum, a, b); }
  void Fold(uint64_t& sum) const { sum = std::min(sum, sum - (uint64_t{p_} << 32)); }
  Factor PrepareForSums(uint32_t c) const { return Prepare(c); }
  uint32_t TimesTotal(Factor c, uint64_t sum) const { return Times(c, Total(sum)); }
  uint32_t Total(uint64_t sum) const { return field().FromInteger(sum); }

 private:
  uint32_t p_;
};

template <class A>
KernelsPtr<A> MakeScalar(const A& field) {
  return std::make_unique<ArrayKernels<ScalarLanes<A>>>(field);
}

class PortableFactory final : public KernelFactory {
 public:
  KernelsPtr<Binary8> Make(const Binary8& field) const override { return MakeScalar(field); }
  KernelsPtr<Binary16> Make(const Binary16& field) const override { return MakeScalar(field); }
  KernelsPtr<SmallPrime> Make(const SmallPrime& field) const override {
    return std::make_unique<ArrayKernels<ScalarPrimeLanes>>(field);
  }
  KernelsPtr<WordPrime> Make(const WordPrime& field) const override { return MakeScalar(field); }
  NttKernelsPtr<SmallPrime> MakeNtt(const SmallPrime& field) const override {
    return std::make_unique<LanesNttKernels<ScalarPrimeLanes>>(field);
  }
  NttKernelsPtr<WordPrime> MakeNtt(const WordPrime& field) const override {
    return std::make_unique<LanesNttKernels<ScalarLanes<WordPrime>>>(field);
  }
};

}  // namespace

const KernelFactory& PortableKernelFactory() {
  static const PortableFactory factory;
  return factory;
}

KernelsPtr<WordArithmetic> MakeKernels(const WordArithmetic& field) {
  const bool odd_prime = field.degree() == 1 && field.prime_field().prime() != 2;
  return odd_prime ? MakeKernels(field.prime_field()) : MakeScalar(field);
}

}  // namespace listdec
