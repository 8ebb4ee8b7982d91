// Where the engine changes from its iterative leaf to divide and conquer.
#ifndef LISTDEC_CORE_INTERPOLATE_ENGINE_COST_H_
#define LISTDEC_CORE_INTERPOLATE_ENGINE_COST_H_

#include <cstddef>

#include "core/interpolate/basis.h"

namespace listdec {

// The most conditions that the leaf takes, below divide and conquer.
size_t LeafConditions(const FieldCosts& costs, size_t rows);

// Whether one leaf is faster than divide and conquer, whose set-up is costly.
bool PrefersOneLeaf(const FieldCosts& costs, const InterpolationShape& shape);

}  // namespace listdec

#endif  // LISTDEC_CORE_INTERPOLATE_ENGINE_COST_H_
