// Points that are all the solutions of X^n = c, in any order: a subgroup of the units, or a coset.
#ifndef LISTDEC_CORE_POLY_SUBGROUP_H_
#define LISTDEC_CORE_POLY_SUBGROUP_H_

#include <memory>
#include <optional>

#include "core/poly/point_set.h"

namespace listdec {

// The common ratio of two or more points in their given order, or zero.
template <Field F>
Element<F> RatioOf(const F& field, const Vector<F>& points);

// The ratio g for which the points are points[0] g^i in some order, if they are such a set.
template <Field F>
std::optional<Element<F>> CosetRatio(const F& field, View<F> points);

// For such a set whose size the field's transforms take.
template <Field F>
std::unique_ptr<PointSet<F>> MakeTransformPoints(const F& field, View<F> points);

// The points of `set`, in the order of `points`.
template <Field F>
std::unique_ptr<PointSet<F>> Reordered(const F& field, std::unique_ptr<PointSet<F>> set,
                                       Vector<F> points);

}  // namespace listdec

#endif  // LISTDEC_CORE_POLY_SUBGROUP_H_
