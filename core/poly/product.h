// Products of polynomials and of polynomial matrices, whole or in part. A part costs less: short
// and middle products are windows.
#ifndef LISTDEC_CORE_POLY_PRODUCT_H_
#define LISTDEC_CORE_POLY_PRODUCT_H_

#include <span>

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

// The window of a b[i] for each i. Transforms `a` only once.
template <Field F>
std::vector<Poly<F>> MultiplyEach(const F& field, View<F> a, std::span<const View<F>> b,
                                  Window window = {});

}  // namespace listdec

#endif  // LISTDEC_CORE_POLY_PRODUCT_H_
