// Conditions under which Q(X, Y[0], Y[1], ...) vanishes along a piece of a curve.
//
// A piece is a point a with, for each variable v, a series y[v](T) known modulo T^orders[v]. Q has
// *multiplicity* M there if Q(a + T, P[0], P[1], ...) = 0 modulo T^M whenever each P[v] starts as
// y[v] does. That holds if, for each j with w = the sum of j[v] orders[v] below M, the j-th Hasse
// derivative of Q in Y vanishes at y modulo T^(M - w): one block of conditions. With all orders 1
// this is ordinary multiplicity; otherwise it is Kopparty's weighted multiplicity.
#ifndef LISTDEC_CORE_INTERPOLATE_VANISHING_H_
#define LISTDEC_CORE_INTERPOLATE_VANISHING_H_

#include <span>

#include "core/cancellation.h"
#include "core/interpolate/basis.h"
#include "core/interpolate/monomials.h"

namespace listdec {

// For one piece.
int64_t CountVanishingConditions(std::span<const int64_t> orders, int64_t multiplicity);

// The plain case, much faster: the rows are the first powers of one variable, and the pieces are
// the points (x[i], y[i]).
template <Field F>
Conditions<F> VanishAtPoints(const F& field, View<F> x, View<F> y, size_t rows,
                             size_t multiplicity);

template <Field F>
class VanishingConditions {
 public:
  // The pieces to be added have `count` conditions in all. `rows` must outlive this.
  VanishingConditions(const F& field, const Monomials& rows, std::span<const int64_t> orders,
                      int64_t max_multiplicity, size_t count);

  // Pieces at one point are added one after another. No series is empty.
  void Add(Element<F> point, std::span<const Poly<F>> series, int64_t multiplicity);

  Conditions<F>& conditions() { return conditions_; }

 private:
  const F& field_;
  const Monomials& rows_;
  // The orders j of the derivatives.
  Monomials derivatives_;
  // For each row but the first, a variable that divides it.
  std::vector<size_t> factors_;
  std::vector<size_t> blocks_;
  Conditions<F> conditions_;
  PollMeter meter_;
};

}  // namespace listdec

#endif  // LISTDEC_CORE_INTERPOLATE_VANISHING_H_
