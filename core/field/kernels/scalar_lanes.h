// Lanes (see array_kernels.h) with one element per "register", for any processor and any field.
#ifndef LISTDEC_CORE_FIELD_KERNELS_SCALAR_LANES_H_
#define LISTDEC_CORE_FIELD_KERNELS_SCALAR_LANES_H_

#include "core/field/kernels/target.h"

namespace listdec {

template <class A>
class ScalarLanes {
 public:
  using Element = typename A::Element;
  using Register = Element;
  using Factor = Element;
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

  Element UnreducedDifference(Element a, Element b) const { return Subtract(a, b); }

  static Element Prepare(Element c) { return c; }
  static void PrepareRoot(Element* /*roots*/, Element* /*quotients*/, size_t /*i*/) {}
  template <size_t kCount>
  static Element Roots(Twiddles<Element> twiddles, size_t first) {
    return twiddles.roots[first];
  }
  Element Times(Element c, Element a) const { return Multiply(c, a); }

  static Element Weigh(Element c) { return c; }
  void Accumulate(Element& sum, Element c, Element a) const { sum = Add(sum, Multiply(c, a)); }
  void AccumulateProduct(Element& sum, Element a, Element b) const { Accumulate(sum, a, b); }
  static void Fold(Element& /*sum*/) {}
  static Element Total(Element sum) { return sum; }
  static Element PrepareForSums(Element c) { return c; }
  Element TimesTotal(Element c, Element sum) const { return Multiply(c, sum); }

 protected:
  const A& field() const { return *field_; }

 private:
  const A* field_;
};

}  // namespace listdec

#endif  // LISTDEC_CORE_FIELD_KERNELS_SCALAR_LANES_H_
