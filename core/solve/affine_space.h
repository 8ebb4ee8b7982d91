// Affine spaces of vectors, and their parts on which a linear condition holds.
#ifndef LISTDEC_CORE_SOLVE_AFFINE_SPACE_H_
#define LISTDEC_CORE_SOLVE_AFFINE_SPACE_H_

#include <optional>
#include <vector>

#include "core/field/field.h"

namespace listdec {

// A point, then independent directions.
template <Field F>
using AffineSpace = std::vector<Vector<F>>;

// The weights w, with w[0] = 1, for which the sum of w[i] defects[i] is zero; nothing if there are
// none. All defects have the same length.
template <Field F>
std::optional<AffineSpace<F>> Cancel(const F& field, std::vector<Vector<F>> defects);

// The part of `space` that has these weights.
template <Field F>
AffineSpace<F> Combine(const F& field, const AffineSpace<F>& space, const AffineSpace<F>& weights);

}  // namespace listdec

#endif  // LISTDEC_CORE_SOLVE_AFFINE_SPACE_H_
