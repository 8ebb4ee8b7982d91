// A short cut past the engine's tree of fractions, for conditions like those of a folded code.
#ifndef LISTDEC_CORE_INTERPOLATE_PROGRESSION_H_
#define LISTDEC_CORE_INTERPOLATE_PROGRESSION_H_

#include <optional>

#include "core/interpolate/basis.h"

namespace listdec {

// If each condition has a point of its own, and those are most of a geometric progression in order:
// each row's tail (see fraction.h) of the sum of its residues over X - a, of that many terms.
template <Field F>
std::optional<PolyMatrix<F>> TailsAlongProgression(const F& field, const Conditions<F>& conditions);

}  // namespace listdec

#endif  // LISTDEC_CORE_INTERPOLATE_PROGRESSION_H_
