#include "core/field/field.h"

#include <type_traits>
#include <utility>

#include "core/field/kernels/factories.h"
#include "core/field/residue_system.h"

namespace listdec {
namespace {

template <class Arithmetic>
Arithmetic MakeArithmetic(const FieldInfo& info) {
  if constexpr (std::is_same_v<Arithmetic, BigPrimeArithmetic>) {
    return Arithmetic(info.size);
  } else if constexpr (std::is_same_v<Arithmetic, WordArithmetic>) {
    return Arithmetic(info.characteristic, info.degree, info.spec.modulus);
  } else if constexpr (std::is_same_v<Arithmetic, SmallPrimeArithmetic>) {
    return Arithmetic(static_cast<uint32_t>(info.characteristic));
  } else {
    constexpr uint32_t kXPlusOne = 3;
    return Arithmetic(info.degree == 1 ? kXPlusOne : static_cast<uint32_t>(info.spec.modulus));
  }
}

}  // namespace

template <class Arithmetic>
FieldOf<Arithmetic>::FieldOf(FieldInfo info)
    : Arithmetic(MakeArithmetic<Arithmetic>(info)),
      info_(std::move(info)),
      kernels_(MakeKernels(static_cast<const Arithmetic&>(*this))),
      costs_(CostsOf(info_)) {
  if constexpr (std::is_same_v<Arithmetic, WordArithmetic>) {
    if (info_.degree == 1 && info_.characteristic != 2)
      ntt_ = std::make_unique<OwnNtt>(this->prime_field(), info_.size);
  } else if constexpr (kMayBeOddPrime) {
    ntt_ = std::make_unique<OwnNtt>(static_cast<const Arithmetic&>(*this), info_.size);
  }
  if constexpr (std::is_same_v<Arithmetic, BigPrimeArithmetic>)
    residues_ = std::make_shared<ResidueSystem>(*this, info_.bits);
}

template class FieldOf<BinaryArithmetic<uint8_t>>;
template class FieldOf<BinaryArithmetic<uint16_t>>;
template class FieldOf<SmallPrimeArithmetic>;
template class FieldOf<WordArithmetic>;
template class FieldOf<BigPrimeArithmetic>;

}  // namespace listdec
