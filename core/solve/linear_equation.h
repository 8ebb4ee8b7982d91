// Linear functional and differential equations, in near-linear time.
#ifndef LISTDEC_CORE_SOLVE_LINEAR_EQUATION_H_
#define LISTDEC_CORE_SOLVE_LINEAR_EQUATION_H_

#include <optional>
#include <span>

#include "core/solve/affine_space.h"
#include "core/solve/operators.h"

namespace listdec {

// Every f of operators.length() coefficients with q[0] + the sum of q[j + 1] L[j] f equal to zero,
// where L are the operators; nothing if there is none. Not all of q is zero.
template <Field F>
std::optional<AffineSpace<F>> SolveLinearEquation(const F& field, std::span<const Poly<F>> q,
                                                  const Operators<F>& operators);

// `degree` is that of the coefficients, and `free` how many of f's they leave undetermined.
double PredictLinearEquationNanos(const FieldCosts& costs, double operators, double degree,
                                  double length, double free);

}  // namespace listdec

#endif  // LISTDEC_CORE_SOLVE_LINEAR_EQUATION_H_
