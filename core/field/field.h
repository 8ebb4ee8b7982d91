// The five field types that the algorithms are instantiated for.
//
// An element's value is the integer that the API uses for it, so Element{} is zero and Element{1}
// is one. A field is immutable and thread-safe.
#ifndef LISTDEC_CORE_FIELD_FIELD_H_
#define LISTDEC_CORE_FIELD_FIELD_H_

#include <concepts>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "core/field/big_prime_arithmetic.h"
#include "core/field/binary_arithmetic.h"
#include "core/field/costs.h"
#include "core/field/field_info.h"
#include "core/field/kernels.h"
#include "core/field/ntt.h"
#include "core/field/prime_arithmetic.h"
#include "core/field/word_arithmetic.h"

namespace listdec {

class ResidueSystem;

// Scalar arithmetic, inlined, together with array kernels chosen when the field is made.
template <class Arithmetic>
class FieldOf : public Arithmetic {
 public:
  using Element = typename Arithmetic::Element;
  static constexpr bool kMayBeOddPrime = sizeof(Element) > 2;
  using OwnNtt = NttOf<
      std::conditional_t<std::is_same_v<Arithmetic, WordArithmetic>, WordPrimeArithmetic,
                         std::conditional_t<kMayBeOddPrime, Arithmetic, SmallPrimeArithmetic>>>;

  // `info` comes from ResolveField, and is of this type's kind.
  explicit FieldOf(FieldInfo info);
  FieldOf(const FieldOf&) = delete;
  FieldOf& operator=(const FieldOf&) = delete;

  const FieldInfo& info() const { return info_; }
  const Kernels<Element>& kernels() const { return *kernels_; }
  const FieldCosts& costs() const { return costs_; }
  // Null unless the field is an odd prime.
  const OwnNtt* ntt() const { return ntt_.get(); }
  // Null unless that is above 2^64.
  const ResidueSystem* residues() const { return residues_.get(); }

 private:
  FieldInfo info_;
  std::unique_ptr<const Kernels<Element>> kernels_;
  FieldCosts costs_;
  std::unique_ptr<const OwnNtt> ntt_;
  std::shared_ptr<const ResidueSystem> residues_;
};

using Binary8Field = FieldOf<BinaryArithmetic<uint8_t>>;
using Binary16Field = FieldOf<BinaryArithmetic<uint16_t>>;
using SmallPrimeField = FieldOf<SmallPrimeArithmetic>;
using WordField = FieldOf<WordArithmetic>;
using BigPrimeField = FieldOf<BigPrimeArithmetic>;

// Expands `instantiate` once per field type, at the end of a .cc file.
#define LISTDEC_FOR_EACH_FIELD(instantiate) \
  instantiate(Binary8Field);                \
  instantiate(Binary16Field);               \
  instantiate(SmallPrimeField);             \
  instantiate(WordField);                   \
  instantiate(BigPrimeField)

template <class F>
concept Field = requires(const F& field, typename F::Element a) {
  { field.Add(a, a) } -> std::same_as<typename F::Element>;
  { field.Subtract(a, a) } -> std::same_as<typename F::Element>;
  { field.Negate(a) } -> std::same_as<typename F::Element>;
  { field.Multiply(a, a) } -> std::same_as<typename F::Element>;
  { field.Inverse(a) } -> std::same_as<typename F::Element>;
  // The image of an integer: 1 + 1 + ... + 1.
  { field.FromInteger(uint64_t{}) } -> std::same_as<typename F::Element>;
  { field.kernels() } -> std::same_as<const Kernels<typename F::Element>&>;
};

template <class F>
using Element = typename F::Element;
template <class F>
using Vector = std::vector<Element<F>>;
template <class F>
using View = std::span<const Element<F>>;

template <class E>
bool IsZero(const E& a) {
  return a == E{};
}

// Calls `use` with a shared_ptr to the field that `info` describes.
template <class Use>
auto WithField(const FieldInfo& info, const Use& use) {
  switch (info.kind) {
    case FieldKind::kBinary8:
      return use(std::make_shared<const Binary8Field>(info));
    case FieldKind::kBinary16:
      return use(std::make_shared<const Binary16Field>(info));
    case FieldKind::kSmallPrime:
      return use(std::make_shared<const SmallPrimeField>(info));
    case FieldKind::kWord:
      return use(std::make_shared<const WordField>(info));
    case FieldKind::kBigPrime:
      break;
  }
  return use(std::make_shared<const BigPrimeField>(info));
}

}  // namespace listdec

#endif  // LISTDEC_CORE_FIELD_FIELD_H_
