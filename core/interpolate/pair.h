// The approximant basis of two series, which is the key equation's case and Pade's.
//
// A general step spends most of its time on bookkeeping here. And where the field has transforms,
// each basis is transformed once for both of its products, and keeps half of that from the product
// that made it (van der Hoeven, "Optimizing the half-gcd algorithm").
#ifndef LISTDEC_CORE_INTERPOLATE_PAIR_H_
#define LISTDEC_CORE_INTERPOLATE_PAIR_H_

#include "core/interpolate/basis.h"

namespace listdec {

// As Approximate, for a `series` of two rows and one column. The order is at most PairLeafOrder, or
// else one that PairSuitsTransforms.
template <Field F>
Basis<F> ApproximatePair(const F& field, const PolyMatrix<F>& series, size_t order,
                         const BasisOptions& options);

}  // namespace listdec

#endif  // LISTDEC_CORE_INTERPOLATE_PAIR_H_
