// The interpolation engine.
//
// A vector q of `rows` polynomials meets a *block* of conditions at a point a if the sum of
// q[i](X) e[i](X - a) vanishes modulo (X - a)^b, where b is the block's size and e[i] is row i's
// *residue* there. The vectors that meet every block form an F[X]-module. The *degree* of q is the
// largest deg q[i] + shifts[i]. The engine returns a basis of least degrees, without the vectors
// whose degree passes a bound. Every decoder is a choice of rows, shifts and blocks.
#ifndef LISTDEC_CORE_INTERPOLATE_BASIS_H_
#define LISTDEC_CORE_INTERPOLATE_BASIS_H_

#include <cstdint>
#include <limits>
#include <vector>

#include "core/poly/poly.h"
#include "listdec/budget.h"

namespace listdec {

// Blocks, one after another; those of one point are adjacent, and best given largest first.
template <Field F>
struct Conditions {
  Conditions(size_t rows, size_t count) : rows(rows), count(count), residues(rows * count) {
    points.reserve(count);
    orders.reserve(count);
  }

  // Returns the index of the block's first condition.
  size_t AddBlock(Element<F> point, size_t size) {
    points.insert(points.end(), size, point);
    for (uint32_t order = 0; order < size; ++order) orders.push_back(order);
    return points.size() - size;
  }
  Element<F>* row(size_t i) { return residues.data() + i * count; }
  const Element<F>* row(size_t i) const { return residues.data() + i * count; }

  size_t rows;
  // The blocks' sizes add up to this.
  size_t count;
  // Per condition: its point, its place in its block, and that coefficient of each row's residue.
  Vector<F> points;
  std::vector<uint32_t> orders;
  Vector<F> residues;
};

struct BasisOptions {
  std::vector<int64_t> shifts;
  int64_t max_degree = std::numeric_limits<int32_t>::max();
  // Asking for few vectors saves most of the last, largest products. Those after the first then
  // have random multiples of the omitted ones added, so that they share no factor by accident.
  size_t max_vectors = std::numeric_limits<size_t>::max();
  // The lowest few, which are left out and do not count.
  size_t skipped_vectors = 0;
};

// One vector per row, by ascending degree.
template <Field F>
struct Basis {
  PolyMatrix<F> vectors;
  std::vector<int64_t> degrees;
  // Whether a vector that was omitted has as low a degree as the first.
  bool first_is_tied = false;
};

template <Field F>
Basis<F> Interpolate(const F& field, const Conditions<F>& conditions, const BasisOptions& options);

// The case of one point, zero, and blocks of equal size: q times `series` vanishes modulo X^order.
template <Field F>
Basis<F> Approximate(const F& field, const PolyMatrix<F>& series, size_t order,
                     const BasisOptions& options);

struct InterpolationShape {
  double rows;
  double conditions;
  double points;
  double blocks_per_point;
};

Cost PredictInterpolate(const FieldCosts& costs, const InterpolationShape& shape);
Cost PredictApproximate(const FieldCosts& costs, double rows, double columns, double order);

}  // namespace listdec

#endif  // LISTDEC_CORE_INTERPOLATE_BASIS_H_
