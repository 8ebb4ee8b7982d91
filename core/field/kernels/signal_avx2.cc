// The kernels of soft decoding on 256-bit registers. They serve AVX-512 too.
#ifdef __x86_64__

#include "core/field/kernels/target.h"

LISTDEC_BEGIN_TARGET("avx2,popcnt")

#include "core/field/kernels/signal_lanes.h"

LISTDEC_END_TARGET

namespace listdec {

const SignalKernels& Avx2SignalKernels() {
  static const LanesSignalKernels<32> kernels;
  return kernels;
}

}  // namespace listdec

#endif  // __x86_64__
