// For primes of up to 256 bits, on a processor that has AVX-512 with IFMA.
#ifndef LISTDEC_CORE_FIELD_KERNELS_AVX512_IFMA_H_
#define LISTDEC_CORE_FIELD_KERNELS_AVX512_IFMA_H_

#include "core/field/kernels/factories.h"

namespace listdec {

KernelsPtr<BigPrimeArithmetic> MakeIfmaKernels(const BigPrimeArithmetic& field);
NttKernelsPtr<BigPrimeArithmetic> MakeIfmaNttKernels(const BigPrimeArithmetic& field);

}  // namespace listdec

#endif  // LISTDEC_CORE_FIELD_KERNELS_AVX512_IFMA_H_
