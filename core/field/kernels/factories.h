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
template <class A>
using NttKernelsPtr = std::unique_ptr<const NttKernels<typename A::Element>>;

// One implementation per instruction set.
class KernelFactory {
 public:
  using Binary8 = BinaryArithmetic<uint8_t>;
  using Binary16 = BinaryArithmetic<uint16_t>;
  using SmallPrime = SmallPrimeArithmetic;
  // An odd one.
  using WordPrime = WordPrimeArithmetic;

  virtual ~KernelFactory() = default;
  virtual KernelsPtr<Binary8> Make(const Binary8& field) const = 0;
  virtual KernelsPtr<Binary16> Make(const Binary16& field) const = 0;
  virtual KernelsPtr<SmallPrime> Make(const SmallPrime& field) const = 0;
  virtual KernelsPtr<WordPrime> Make(const WordPrime& field) const = 0;
  virtual NttKernelsPtr<SmallPrime> MakeNtt(const SmallPrime& field) const = 0;
  virtual NttKernelsPtr<WordPrime> MakeNtt(const WordPrime& field) const = 0;
};

const KernelFactory& PortableKernelFactory();
const KernelFactory& Avx2KernelFactory();
const KernelFactory& Avx512KernelFactory();
const KernelFactory& NeonKernelFactory();

inline const KernelFactory& ActiveKernelFactory() {
#ifdef __x86_64__
  if (ActiveInstructionSet() == InstructionSet::kAvx512) return Avx512KernelFactory();
  if (ActiveInstructionSet() == InstructionSet::kAvx2) return Avx2KernelFactory();
#elif defined(__aarch64__)
  if (ActiveInstructionSet() == InstructionSet::kNeon) return NeonKernelFactory();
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

template <class A>
NttKernelsPtr<A> MakeNttKernels(const A& field) {
  return ActiveKernelFactory().MakeNtt(field);
}
NttKernelsPtr<BigPrimeArithmetic> MakeNttKernels(const BigPrimeArithmetic& field);

}  // namespace listdec

#endif  // LISTDEC_CORE_FIELD_KERNELS_FACTORIES_H_
