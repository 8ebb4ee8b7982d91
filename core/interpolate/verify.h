// The engine's promises as plain checks.
#ifndef LISTDEC_CORE_INTERPOLATE_VERIFY_H_
#define LISTDEC_CORE_INTERPOLATE_VERIFY_H_

#include "core/interpolate/basis.h"

namespace listdec {

// The degrees ascend and stay within the bound, and no vector is zero or above its degree. With all
// vectors asked for, each has just its degree and they are reduced: their leading terms are
// independent, so no combination of them has a lower degree than its parts.
template <Field F>
bool IsReduced(const F& field, const Basis<F>& basis, const BasisOptions& options);

// Every vector meets a sample of the blocks.
template <Field F>
bool MeetsConditions(const F& field, const Basis<F>& basis, const Conditions<F>& conditions);

}  // namespace listdec

#endif  // LISTDEC_CORE_INTERPOLATE_VERIFY_H_
