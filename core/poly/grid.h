// Polynomials in several variables, with their derivatives at every point of GF(q)^v.
//
// The *interpolating set* (Kopparty, "List-decoding multiplicity codes", appendix A) gives the
// exponent vector e the derivative of order e div q at the point e mod q, entry by entry. Its
// values determine a polynomial of the given degree, and may be anything.
#ifndef LISTDEC_CORE_POLY_GRID_H_
#define LISTDEC_CORE_POLY_GRID_H_

#include <vector>

#include "core/poly/exponents.h"
#include "core/poly/jets.h"

namespace listdec {

// The layout of MultivariateMultiplicity in listdec.proto.
struct GridShape {
  // The degree is below order times q.
  GridShape(size_t q, size_t variables, size_t degree, size_t order);

  size_t variables() const { return monomials.variables(); }
  size_t degree() const { return monomials.max_sum(); }
  size_t order() const { return derivatives.max_sum() + 1; }
  size_t width() const { return derivatives.size(); }
  // Two polynomials agree at fewer points than this.
  size_t determining_points() const { return degree() * (length / q) / order() + 1; }

  std::vector<uint64_t> PointAt(size_t position) const;
  size_t PositionOf(std::span<const uint64_t> point) const;

  // Where in a word the interpolating set has its member for these exponents, or for each vector.
  size_t PlaceOf(std::span<const uint32_t> exponents) const;
  std::vector<uint32_t> Places() const;

  size_t q;
  size_t length = 1;
  Exponents monomials;
  Exponents derivatives;
};

// Works on one variable at a time. Immutable and thread-safe; the arguments must outlive it.
template <Field F>
class Grid {
 public:
  Grid(const F& field, const GridShape& shape);

  // From coefficients in graded order to the whole word.
  Vector<F> Evaluate(View<F> coefficients) const;

  // From values on the interpolating set to coefficients, both in graded order.
  Vector<F> Interpolate(View<F> values) const;

 private:
  // The variables from `left` on are fixed, with derivatives of this total order.
  struct Branch {
    size_t left;
    size_t position;
    size_t total_order;
    size_t derivative;
  };

  Vector<F> ToLexicographic(View<F> graded) const;
  void Descend(const Branch& branch, View<F> coefficients, Vector<F>& word) const;
  void ToNewtonBasis(Vector<F>& values) const;
  void FromNewtonBasis(Vector<F>& coefficients) const;
  void Rotate(Vector<F>& coefficients) const;

  const F& field_;
  const GridShape& shape_;
  JetSet<F> jets_;
  // In lexicographic order, the coefficients that differ only in the last variable form a *run*.
  // runs_[u] has the lengths of the runs of a polynomial in u + 1 variables.
  std::vector<std::vector<uint32_t>> runs_;
  // For each vector in lexicographic order: its graded index, and where its rotation is.
  std::vector<uint32_t> graded_;
  std::vector<uint32_t> rotated_;
};

struct GridCosts {
  Cost build;
  double evaluate_nanos;
  double interpolate_nanos;
};

GridCosts PredictGrid(const FieldCosts& costs, size_t q, size_t variables, size_t degree,
                      size_t order);

}  // namespace listdec

#endif  // LISTDEC_CORE_POLY_GRID_H_
