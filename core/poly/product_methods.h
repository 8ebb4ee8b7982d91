// The methods that product.cc chooses among. No window reaches past the end of its column's
// product.
#ifndef LISTDEC_CORE_POLY_PRODUCT_METHODS_H_
#define LISTDEC_CORE_POLY_PRODUCT_METHODS_H_

#include <span>
#include <vector>

#include "core/field/ntt.h"
#include "core/poly/product.h"

namespace listdec {

// Adds the window of a b to `out`, by the schoolbook method under Karatsuba's.
template <Field F>
void AddProduct(const F& field, View<F> a, View<F> b, Window window, Element<F>* out);

// By the schoolbook method on all columns at once, which fills the registers however short the
// entries are. Each entry has exactly the length of its window.
template <Field F>
std::vector<Poly<F>> InterleavedProduct(const F& field, const MatrixProduct<Element<F>>& product);

// By transforms modulo the prime of `ntt`. Each entry has exactly the length of its window.
template <class A>
std::vector<Vector<A>> TransformProduct(const NttOf<A>& ntt,
                                        const MatrixProduct<Element<A>>& product);

// Over GF(2^m), by additive transforms of `size` coefficients, which is at least the length of a.
// An entry that is zero may be empty.
template <Field F>
std::vector<Poly<F>> AdditiveProduct(const F& field, const MatrixProduct<Element<F>>& product,
                                     size_t size);

// As a product over the integers, by transforms modulo several primes. Not for GF(2^m), m <= 16.
template <Field F>
std::vector<Poly<F>> LiftedProduct(const F& field, const MatrixProduct<Element<F>>& product);
std::vector<Poly<BigPrimeField>> LiftedProduct(const BigPrimeField& field,
                                               MatrixProduct<BigElement> product);

}  // namespace listdec

#endif  // LISTDEC_CORE_POLY_PRODUCT_METHODS_H_
