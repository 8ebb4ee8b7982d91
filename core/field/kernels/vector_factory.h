// The kernels of one instruction set, from its lanes. Include it after their stretch has ended.
#ifndef LISTDEC_CORE_FIELD_KERNELS_VECTOR_FACTORY_H_
#define LISTDEC_CORE_FIELD_KERNELS_VECTOR_FACTORY_H_

#include "core/field/kernels/array_kernels.h"
#include "core/field/kernels/binary_lanes.h"
#include "core/field/kernels/ntt_kernels.h"
#include "core/field/kernels/prime_lanes.h"
#include "core/field/kernels/word_lanes.h"

namespace listdec {

template <class Binary8Lanes, class Binary16Lanes, class Integers, class LongIntegers>
class VectorKernelFactory final : public KernelFactory {
 public:
  KernelsPtr<Binary8> Make(const Binary8& field) const override {
    return std::make_unique<ArrayKernels<WithTable<Binary8Lanes>>>(field);
  }
  KernelsPtr<Binary16> Make(const Binary16& field) const override {
    return std::make_unique<ArrayKernels<WithTable<Binary16Lanes>>>(field);
  }
  KernelsPtr<SmallPrime> Make(const SmallPrime& field) const override {
    return std::make_unique<ArrayKernels<PrimeLanes<Integers>>>(field);
  }
  KernelsPtr<WordPrime> Make(const WordPrime& field) const override {
    if (field.prime() == kGoldilocks)
      return std::make_unique<ArrayKernels<GoldilocksLanes<LongIntegers>>>(field);
    return std::make_unique<ArrayKernels<WordLanes<LongIntegers>>>(field);
  }
  NttKernelsPtr<SmallPrime> MakeNtt(const SmallPrime& field) const override {
    return std::make_unique<LanesNttKernels<PrimeLanes<Integers>>>(field);
  }
  NttKernelsPtr<WordPrime> MakeNtt(const WordPrime& field) const override {
    if (field.prime() == kGoldilocks)
      return std::make_unique<LanesNttKernels<GoldilocksLanes<LongIntegers>>>(field);
    return std::make_unique<LanesNttKernels<WordLanes<LongIntegers>>>(field);
  }
};

}  // namespace listdec

#endif  // LISTDEC_CORE_FIELD_KERNELS_VECTOR_FACTORY_H_
