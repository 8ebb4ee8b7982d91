// Kernels for primes above 2^64.
#include "core/field/kernels/array_kernels.h"
#include "core/field/kernels/avx512_ifma.h"
#include "core/field/kernels/ntt_kernels.h"
#include "core/field/kernels/scalar_lanes.h"
#include "core/field/montgomery256.h"

namespace listdec {
namespace {

class FixedWidthLanes {
 public:
  using Element = BigElement;
  using Register = Montgomery256::Limbs;
  using Factor = Register;
  using Sum = Montgomery256::Sum;
  static constexpr size_t kWidth = 1;

  explicit FixedWidthLanes(const BigPrimeArithmetic& field) : field_(field.fixed_width()) {}
  FixedWidthLanes lanes() const { return *this; }

  static Register Load(const Element* from, AllLanes /*unused*/) { return from->low_limbs(); }
  static void Store(Element* to, const Register& a, AllLanes /*unused*/) { *to = Element(a); }
  static Register Broadcast(const Element& c) { return c.low_limbs(); }
  static uint64_t NonzeroLanes(const Register& a) {
    return (a[0] | a[1] | a[2] | a[3]) != 0 ? 1 : 0;
  }
  static Register KeepWhere(const Register& a, const Register& flag) {
    return NonzeroLanes(flag) != 0 ? a : Register{};
  }
  static Element SumOfLanes(const Register& a) { return Element(a); }

  Register Add(const Register& a, const Register& b) const { return field_->Add(a, b); }
  Register Subtract(const Register& a, const Register& b) const { return field_->Subtract(a, b); }
  Register UnreducedDifference(const Register& a, const Register& b) const {
    return Subtract(a, b);
  }
  [[gnu::noinline]] Register Multiply(const Register& a, const Register& b) const {
    return field_->Multiply(a, b);
  }

  [[gnu::noinline]] Factor Prepare(const Element& c) const {
    return field_->Prepare(c.low_limbs());
  }
  void PrepareRoot(Element* roots, Element* /*quotients*/, size_t i) const {
    roots[i] = Element(Prepare(roots[i]));
  }
  template <size_t kCount>
  static Factor Roots(Twiddles<Element> twiddles, size_t first) {
    return twiddles.roots[first].low_limbs();
  }
  Register Times(const Factor& c, const Register& a) const { return field_->Product(a, c); }

  static Register Weigh(const Element& c) { return c.low_limbs(); }
  static void Accumulate(Sum& sum, const Register& c, const Register& a) {
    Montgomery256::Accumulate(sum, a, c);
  }
  static void AccumulateProduct(Sum& sum, const Register& a, const Register& b) {
    Accumulate(sum, a, b);
  }
  static void Fold(Sum& /*sum*/) {}
  [[gnu::noinline]] Register Total(const Sum& sum) const { return field_->Total(sum); }
  Factor PrepareForSums(const Element& c) const { return Prepare(c); }
  Register TimesTotal(const Factor& c, const Sum& sum) const { return Times(c, Total(sum)); }

 private:
  const Montgomery256* field_;
};

#ifdef __x86_64__
bool SuitsIfma(const BigPrimeArithmetic& field) {
  return field.fixed_width() != nullptr && ActiveInstructionSet() == InstructionSet::kAvx512 &&
         __builtin_cpu_supports("avx512ifma");
}
#endif

}  // namespace

KernelsPtr<BigPrimeArithmetic> MakeKernels(const BigPrimeArithmetic& field) {
#ifdef __x86_64__
  if (SuitsIfma(field)) return MakeIfmaKernels(field);
#endif
  if (field.fixed_width() != nullptr) return std::make_unique<ArrayKernels<FixedWidthLanes>>(field);
  return std::make_unique<ArrayKernels<ScalarLanes<BigPrimeArithmetic>>>(field);
}

NttKernelsPtr<BigPrimeArithmetic> MakeNttKernels(const BigPrimeArithmetic& field) {
#ifdef __x86_64__
  if (SuitsIfma(field)) return MakeIfmaNttKernels(field);
#endif
  if (field.fixed_width() != nullptr)
    return std::make_unique<LanesNttKernels<FixedWidthLanes>>(field);
  return std::make_unique<LanesNttKernels<ScalarLanes<BigPrimeArithmetic>>>(field);
}

}  // namespace listdec
