// The methods that product.cc chooses among.
#ifndef LISTDEC_CORE_POLY_PRODUCT_METHODS_H_
#define LISTDEC_CORE_POLY_PRODUCT_METHODS_H_

#include <algorithm>
#include <span>
#include <vector>

#include "core/field/ntt.h"
#include "core/poly/poly.h"

namespace listdec {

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
  // One per column; none reaches past the end of its column's product.
  std::vector<Window> windows;
};

// Adds the window of a b to `out`, by the schoolbook method under Karatsuba's.
template <Field F>
void AddProduct(const F& field, View<F> a, View<F> b, Window window, Element<F>* out);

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
