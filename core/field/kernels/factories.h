// Makes the kernels of a field. The arithmetic must outlive them.
#ifndef LISTDEC_CORE_FIELD_KERNELS_FACTORIES_H_
#define LISTDEC_CORE_FIELD_KERNELS_FACTORIES_H_

#include <cstdint>
#include <memory>

#include "core/field/big_prime_arithmetic.h"
#include "core/field/binary_arithmetic.h"
#include "core/field/instruction_set.h"
#include "core/field/kernels.h"
#include "core/field/prime_arithmetic.h"
#include "core/field/word_arithmetic.h"

namespace listdec {

template <class A>
using KernelsPtr = std::unique_ptr<const Kernels<typename A::Element>>;

// One implementation per instruction set.
class KernelFactory {
 public:
  using Binary8 = BinaryArithmetic<uint8_t>;
  using Binary16 = BinaryArithmetic<uint16_t>;

  virtual ~KernelFactory() = default;
  virtual KernelsPtr<Binary8> Make(const Binary8& field) const = 0;
  virtual KernelsPtr<Binary16> Make(const Binary16& field) const = 0;
  virtual KernelsPtr<SmallPrimeArithmetic> Make(const SmallPrimeArithmetic& field) const = 0;
  // For an odd prime.
  virtual KernelsPtr<WordPrimeArithmetic> Make(const WordPrimeArithmetic& field) const = 0;
  virtual std::unique_ptr<const NttKernels> MakeNtt(const SmallPrimeArithmetic& field) const = 0;
};

template <class Binary8Kernels, class Binary16Kernels, class PrimeKernels, class WordKernels,
          class Ntt>
class KernelFactoryOf final : public KernelFactory {
 public:
  KernelsPtr<Binary8> Make(const Binary8& field) const override {
    return std::make_unique<Binary8Kernels>(field);
  }
  KernelsPtr<Binary16> Make(const Binary16& field) const override {
    return std::make_unique<Binary16Kernels>(field);
  }
  KernelsPtr<SmallPrimeArithmetic> Make(const SmallPrimeArithmetic& field) const override {
    return std::make_unique<PrimeKernels>(field);
  }
  KernelsPtr<WordPrimeArithmetic> Make(const WordPrimeArithmetic& field) const override {
    return std::make_unique<WordKernels>(field);
  }
  std::unique_ptr<const NttKernels> MakeNtt(const SmallPrimeArithmetic& field) const override {
    return std::make_unique<Ntt>(field);
  }
};

const KernelFactory& PortableKernelFactory();
const KernelFactory& Avx2KernelFactory();
const KernelFactory& Avx512KernelFactory();

inline const KernelFactory& ActiveKernelFactory() {
#ifdef __x86_64__
  if (ActiveInstructionSet() == InstructionSet::kAvx512) return Avx512KernelFactory();
  if (ActiveInstructionSet() == InstructionSet::kAvx2) return Avx2KernelFactory();
#endif
  return PortableKernelFactory();
}

template <class A>
KernelsPtr<A> MakeKernels(const A& field) {
  return ActiveKernelFactory().Make(field);
}
// Extension fields of this type, and big primes, are scalar on every processor.
KernelsPtr<WordArithmetic> MakeKernels(const WordArithmetic& field);
KernelsPtr<BigPrimeArithmetic> MakeKernels(const BigPrimeArithmetic& field);

}  // namespace listdec

#endif  // LISTDEC_CORE_FIELD_KERNELS_FACTORIES_H_
