// Finds the codewords of an affine space that are near the input, without enumerating the space.
#ifndef LISTDEC_CORE_DECODE_PRUNE_H_
#define LISTDEC_CORE_DECODE_PRUNE_H_

#include <vector>

#include "core/decode/observation.h"
#include "core/solve/affine_space.h"
#include "core/solve/search_limit.h"

namespace listdec {

// Each vector of `space` is a codeword followed by its message. Returns the messages of exactly
// those within `radius`, which leaves enough agreement to determine a codeword.
template <Field F>
std::vector<Vector<F>> Prune(const F& field, const AffineSpace<F>& space,
                             const Observation<F>& input, int64_t radius, SearchLimit& limit);

}  // namespace listdec

#endif  // LISTDEC_CORE_DECODE_PRUNE_H_
