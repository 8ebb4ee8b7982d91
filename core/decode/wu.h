// Wu's list decoder ("New list decoding algorithms for Reed-Solomon and BCH codes"). It reaches the
// Johnson radius, and at high rates needs a far lower multiplicity than Guruswami and Sudan's.
#ifndef LISTDEC_CORE_DECODE_WU_H_
#define LISTDEC_CORE_DECODE_WU_H_

#include <memory>

#include "core/decode/grs.h"

namespace listdec {

// The code must outlive it.
template <Field F>
std::unique_ptr<const Decoder<F>> MakeWu(const Grs<F>& code);

}  // namespace listdec

#endif  // LISTDEC_CORE_DECODE_WU_H_
