// The kernels of soft decoding on 128-bit registers, which are NEON on ARM and SSE2 on x86, and the
// choice of kernels.
#include "core/field/kernels/signal_lanes.h"

namespace listdec {

const SignalKernels& SignalKernels::Active() {
#ifdef __x86_64__
  if (ActiveInstructionSet() != InstructionSet::kPortable) return Avx2SignalKernels();
#endif
  static const LanesSignalKernels<16> portable;
  return portable;
}

}  // namespace listdec
