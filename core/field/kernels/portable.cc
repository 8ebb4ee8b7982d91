// Kernels with one element per "register", for any processor and any field.
#include "core/field/kernels/array_kernels.h"
#include "core/field/kernels/factories.h"
#include "core/field/kernels/ntt_kernels.h"

namespace listdec {
namespace {

template <class A>
class ScalarLanes {
 public:
  using Element = typename A::Element;
  using Register = Element;
  using Sum = Element;
  static constexpr size_t kWidth = 1;

  explicit ScalarLanes(const A& field) : field_(&field) {}
  ScalarLanes lanes() const { return *this; }

  static Element Load(const Element* from, AllLanes /*unused*/) { return *from; }
  static void Store(Element* to, Element value, AllLanes /*unused*/) { *to = value; }
  static Element Broadcast(Element c) { return c; }
  static Element KeepWhere(Element a, Element flag) { return flag == Element{} ? Element{} : a; }
  static uint64_t NonzeroLanes(Element a) { return a == Element{} ? 0 : 1; }
  static Element SumOfLanes(Element a) { return a; }

  Element Add(Element a, Element b) const { return field_->Add(a, b); }
  Element Subtract(Element a, Element b) const { return field_->Subtract(a, b); }
  Element Multiply(Element a, Element b) const { return field_->Multiply(a, b); }

  static Element Prepare(Element c) { return c; }
  Element Times(Element c, Element a) const { return Multiply(c, a); }

  static Element Weigh(Element c) { return c; }
  void Accumulate(Element& sum, Element c, Element a) const { sum = Add(sum, Multiply(c, a)); }
  static void Fold(Element& /*sum*/) {}
  static Element Total(Element sum) { return sum; }

 protected:
  const A& field() const { return *field_; }

 private:
  const A* field_;
};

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
  template <size_t kCount>
  static Factor Roots(Twiddles twiddles, size_t first) {
    return {twiddles.roots[first], twiddles.quotients[first]};
  }
  uint32_t Times(Factor c, uint32_t a) const {
    return Add(a * c.value - static_cast<uint32_t>(uint64_t{a} * c.quotient >> 32) * p_, 0);
  }

  static void Accumulate(uint64_t& sum, uint32_t c, uint32_t a) { sum += uint64_t{c} * a; }
  static void AccumulateProduct(uint64_t& sum, uint32_t a, uint32_t b) { Accumulate(sum, a, b); }
  void Fold(uint64_t& sum) const { sum = std::min(sum, sum - (uint64_t{p_} << 32)); }
  uint32_t WeighHalves(uint64_t sum, Factor low, Factor high) const {
    return Add(Times(low, static_cast<uint32_t>(sum)), Times(high, sum >> 32));
  }
  uint32_t Total(uint64_t sum) const { return field().FromInteger(sum); }

 private:
  uint32_t p_;
};

template <class A>
KernelsPtr<A> MakeScalar(const A& field) {
  return std::make_unique<ArrayKernels<ScalarLanes<A>>>(field);
}

}  // namespace

const KernelFactory& PortableKernelFactory() {
  static const KernelFactoryOf<
      ArrayKernels<ScalarLanes<BinaryArithmetic<uint8_t>>>,
      ArrayKernels<ScalarLanes<BinaryArithmetic<uint16_t>>>, ArrayKernels<ScalarPrimeLanes>,
      ArrayKernels<ScalarLanes<WordPrimeArithmetic>>, LanesNttKernels<ScalarPrimeLanes>>
      factory;
  return factory;
}

KernelsPtr<WordArithmetic> MakeKernels(const WordArithmetic& field) {
  const bool odd_prime = field.degree() == 1 && field.prime_field().prime() != 2;
  return odd_prime ? MakeKernels(field.prime_field()) : MakeScalar(field);
}

KernelsPtr<BigPrimeArithmetic> MakeKernels(const BigPrimeArithmetic& field) {
  return MakeScalar(field);
}

}  // namespace listdec
