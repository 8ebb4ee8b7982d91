// Divide and conquer on the order (Giorgi, Jeannerod and Villard, "On the complexity of polynomial
// matrix computations").
#include <bit>

#include "common/dcheck.h"
#include "core/interpolate/basis.h"
#include "core/interpolate/engine_cost.h"
#include "core/interpolate/leaf.h"
#include "core/interpolate/pair.h"
#include "core/interpolate/verify.h"
#include "core/parallel.h"
#include "core/poly/product.h"

namespace listdec {

template <Field F>
Basis<F> Approximate(const F& field, const PolyMatrix<F>& series, size_t order,
                     const BasisOptions& options) {
  const size_t columns = series.columns;
  const bool is_pair = series.rows == 2 && columns == 1;
  if (is_pair &&
      (order <= PairLeafOrder(field.costs()) || PairSuitsTransforms(field.costs(), order)))
    return ApproximatePair(field, series, order, options);
  // Two threads share a leaf better than they share short products.
  const bool shares = columns > 1 && order > 1 && ThreadsAtHand() > 1;
  const size_t most = LeafConditions(field.costs(), series.rows) * (shares ? 3 : 2) / 2;
  if (!is_pair && (order <= 1 || order * columns <= most)) {
    // The residues take nearly as long as all the entries.
    Leaf<F> leaf(field, order * columns, options, {0, shares ? 1 + series.rows / 6 : series.rows});
    for (size_t i = 0; i < series.rows; ++i) {
      for (size_t j = 0; j < columns; ++j)
        Scatter(Slice(series.at(i, j), {0, order}), leaf.residues(i) + j, columns);
    }
    return std::move(leaf).SolveAtZero(columns);
  }
  PollBudget();
  const size_t whole = std::bit_floor(order - 1);
  const size_t half = is_pair && PairSuitsTransforms(field.costs(), whole) ? whole : order / 2;
  const Basis<F> first = Approximate(field, series, half, {options.shifts, options.max_degree});
  // Invariant: `first` is a reduced basis of the solutions modulo X^half.
  LISTDEC_DCHECK(IsReduced(field, first, {options.shifts, options.max_degree}));
  if (first.degrees.empty()) return first;
  const std::vector<Window> rest(columns, {half, order - half});
  Basis<F> second = Approximate(
      field, Multiply(field, first.vectors, series, rest), order - half,
      {first.degrees, options.max_degree, options.max_vectors, options.skipped_vectors});
  second.vectors = Multiply(field, second.vectors, first.vectors);
  return second;
}

#define INSTANTIATE(F) \
  template Basis<F> Approximate(const F&, const PolyMatrix<F>&, size_t, const BasisOptions&)
LISTDEC_FOR_EACH_FIELD(INSTANTIATE);

}  // namespace listdec
