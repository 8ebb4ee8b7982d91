// Products of polynomials and of polynomial matrices, whole or in part. A part costs less: short
// and middle products are windows.
#ifndef LISTDEC_CORE_POLY_PRODUCT_H_
#define LISTDEC_CORE_POLY_PRODUCT_H_

#include <algorithm>
#include <span>
#include <vector>

#include "core/poly/poly.h"

namespace listdec {

template <Field F>
Poly<F> Multiply(const F& field, View<F> a, View<F> b);

// Has exactly window.count coefficients.
template <Field F>
Poly<F> Multiply(const F& field, View<F> a, View<F> b, Window window);

// `windows` has one window per column of the result, or none for the whole product.
template <Field F>
PolyMatrix<F> Multiply(const F& field, const PolyMatrix<F>& a, const PolyMatrix<F>& b,
                       std::span<const Window> windows = {});

// The product of a (rows by inner) and b (inner by columns), both stored row by row.
template <class E>
struct MatrixProduct {
  size_t columns() const { return windows.size(); }

  size_t LengthOfA() const {
    size_t length = 0;
    for (const std::span<const E> entry : a) length = std::max(length, entry.size());
    return length;
  }
  size_t LengthOfColumn(size_t j) const {
    size_t length = 0;
    for (size_t l = 0; l < inner; ++l) length = std::max(length, b[l * columns() + j].size());
    return length;
  }

  size_t rows;
  size_t inner;
  std::vector<std::span<const E>> a;
  std::vector<std::span<const E>> b;
  // One per column.
  std::vector<Window> windows;
};

// For entries that lie elsewhere. Returns the result's, row by row.
template <Field F>
std::vector<Poly<F>> Compute(const F& field, MatrixProduct<Element<F>> product);

// The window of a b[i] for each i. Transforms `a` only once.
template <Field F>
std::vector<Poly<F>> MultiplyEach(const F& field, View<F> a, std::span<const View<F>> b,
                                  Window window = {});

}  // namespace listdec

#endif  // LISTDEC_CORE_POLY_PRODUCT_H_
