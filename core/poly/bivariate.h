// Products of polynomials in X and Y, by their values at a few Y.
//
// A list of such polynomials is a PolyMatrix with a row for each, and a column for each power of Y.
#ifndef LISTDEC_CORE_POLY_BIVARIATE_H_
#define LISTDEC_CORE_POLY_BIVARIATE_H_

#include <span>
#include <vector>

#include "core/poly/poly.h"
#include "core/poly/product_cost.h"

namespace listdec {

// Immutable. The field must outlive it.
template <Field F>
class BivariateProducts {
 public:
  // For products of at most `columns` powers of Y. The field has that many elements.
  BivariateProducts(const F& field, size_t columns);

  // The window, in X, of each entry of a product of matrices. Each factor is a list of its entries,
  // row by row, and `inner` is the size that the two share.
  PolyMatrix<F> Multiply(const PolyMatrix<F>& a, const PolyMatrix<F>& b, size_t inner,
                         Window window) const;

 private:
  const F& field_;
  size_t columns_;
  // From coefficients to values, and back.
  Vector<F> powers_;
  Vector<F> lagrange_;
};

// `shape` is that of the product at each Y.
double BivariateProductNanos(const FieldCosts& costs, const ProductShape& shape, double columns);

}  // namespace listdec

#endif  // LISTDEC_CORE_POLY_BIVARIATE_H_
