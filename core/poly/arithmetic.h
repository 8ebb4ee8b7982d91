// Sums, quotients and other arithmetic on single polynomials. Products are in product.h.
#ifndef LISTDEC_CORE_POLY_ARITHMETIC_H_
#define LISTDEC_CORE_POLY_ARITHMETIC_H_

#include "core/poly/poly.h"

namespace listdec {

// sum += c X^shift p.
template <Field F>
void AddScaled(const F& field, Poly<F>& sum, View<F> p, Element<F> c, size_t shift = 0);

template <Field F>
Element<F> Evaluate(const F& field, View<F> p, Element<F> x);

template <Field F>
Poly<F> Derivative(const F& field, View<F> p);

// The product of X - root over `roots`.
template <Field F>
Poly<F> Vanishing(const F& field, View<F> roots);

// Entry (j, i) is coefficient j of scales[i] times the polynomial that is 1 at point i and 0 at the
// others.
template <Field F>
Vector<F> LagrangeMatrix(const F& field, View<F> points, Vector<F> scales);

// Exactly `count` coefficients of the power series 1 / p, where p(0) is not zero.
template <Field F>
Poly<F> InverseSeries(const F& field, View<F> p, size_t count);

// X^(deg p + count - 1) / p without its remainder: exactly `count` coefficients. With it, the
// quotient of any `a` of length up to deg p + count is a window of one product. `p` is trimmed.
template <Field F>
Poly<F> Reciprocal(const F& field, View<F> p, size_t count);

template <Field F>
struct Division {
  Poly<F> quotient;
  Poly<F> remainder;
};

// `divisor` is trimmed and not zero. `reciprocal`, if given, is a long enough Reciprocal of it.
template <Field F>
Division<F> Divide(const F& field, View<F> dividend, View<F> divisor, View<F> reciprocal = {});

// Monic, or zero if both are. Quadratic time.
template <Field F>
Poly<F> Gcd(const F& field, Poly<F> a, Poly<F> b);

// base^exponent modulo `modulus`, for an exponent in limbs, least significant first.
template <Field F>
Poly<F> PowerModulo(const F& field, View<F> base, std::span<const uint64_t> exponent,
                    View<F> modulus);

}  // namespace listdec

#endif  // LISTDEC_CORE_POLY_ARITHMETIC_H_
