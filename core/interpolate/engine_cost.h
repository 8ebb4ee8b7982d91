// Where the engine changes from its iterative leaf to divide and conquer.
#ifndef LISTDEC_CORE_INTERPOLATE_ENGINE_COST_H_
#define LISTDEC_CORE_INTERPOLATE_ENGINE_COST_H_

#include <cstddef>

#include "core/interpolate/basis.h"

namespace listdec {

// The most conditions that the leaf takes, below divide and conquer.
size_t LeafConditions(const FieldCosts& costs, size_t rows);

// For the approximant basis of two series: the highest order of a leaf, and whether transforms can
// be shared all the way down from `order`.
size_t PairLeafOrder(const FieldCosts& costs);
bool PairSuitsTransforms(const FieldCosts& costs, size_t order);

// Whether one leaf is faster than divide and conquer, whose set-up is costly.
bool PrefersOneLeaf(const FieldCosts& costs, const InterpolationShape& shape);

}  // namespace listdec

#endif  // LISTDEC_CORE_INTERPOLATE_ENGINE_COST_H_
