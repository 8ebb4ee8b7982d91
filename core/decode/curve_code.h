// A code as the interpolating decoders see it.
//
// A message f gives polynomials P[0] = f, P[1], ...: its dilations, derivatives or powers. A symbol
// tells how the first few of them start at one or more points: its *pieces* (see
// interpolate/vanishing.h).
#ifndef LISTDEC_CORE_DECODE_CURVE_CODE_H_
#define LISTDEC_CORE_DECODE_CURVE_CODE_H_

#include <cstdint>
#include <span>
#include <vector>

#include "core/decode/observation.h"
#include "core/interpolate/basis.h"
#include "core/interpolate/monomials.h"
#include "core/solve/operators.h"

namespace listdec {

// For a given number of variables.
struct CurveLayout {
  // These two are for the layout of one variable.
  int64_t symbol_width() const { return pieces * orders[0]; }
  int64_t determining_positions() const { return degrees[0] / symbol_width() + 1; }

  int64_t pieces;
  // Per variable: the degree of P[v], and the precision to which a piece gives it.
  std::vector<int64_t> degrees;
  std::vector<int64_t> orders;
};

template <Field F>
class CurveCode {
 public:
  virtual ~CurveCode() = default;

  virtual const F& field() const = 0;
  virtual size_t dimension() const = 0;
  // The predicted time of one encoding.
  virtual double pass_nanos() const = 0;

  virtual size_t max_variables() const = 0;
  virtual CurveLayout Layout(size_t variables) const = 0;
  // Fills in one series per variable, and returns the piece's point.
  virtual Element<F> Piece(size_t position, View<F> symbol, size_t piece,
                           std::span<Poly<F>> series) const = 0;

  // `f` has exactly dimension() coefficients.
  virtual Vector<F> MessageOfPolynomial(Poly<F> f) const { return f; }
};

// A linear code whose P[v] are images of f under operators: folded and multiplicity codes.
template <Field F>
class OperatorCode : public CurveCode<F> {
 public:
  virtual size_t word_elements() const = 0;
  virtual Vector<F> Codeword(View<F> f) const = 0;
  // The polynomial with fewer coefficients than the word has elements, whose codeword that would
  // be.
  virtual Poly<F> Interpolate(Vector<F> word) const = 0;
  // For polynomials of that length.
  virtual Operators<F> MakeOperators(size_t count, size_t length) const = 0;
  // The most coefficients of f that a linear equation in `count` operators can leave free.
  virtual size_t MaxFree(size_t count) const = 0;
  // Whether that passes the number of operators, as for derivatives in a characteristic below the
  // dimension. Some words then leave a space of solutions that no known search gets through.
  bool has_free_powers() const { return MaxFree(2) > 1; }
  // The first `count` derivatives of f at `point`, as side information gives them.
  virtual Vector<F> SideValues(View<F> f, Element<F> point, size_t count) const = 0;
};

// How many equations a nonlinear solver gets. Together they rarely leave a coefficient open.
inline constexpr size_t kEquations = 3;

struct WantedEquations {
  int64_t multiplicity;
  int64_t max_degree;
  size_t count = 1;
};

// Polynomials Q with the monomials `rows` that vanish with the multiplicity times its level along
// every piece of every listed symbol, and have at most that weighted degree.
template <Field F>
Basis<F> InterpolatePieces(const CurveCode<F>& code, const Observation<F>& input,
                           const Monomials& rows, const WantedEquations& wanted);

}  // namespace listdec

#endif  // LISTDEC_CORE_DECODE_CURVE_CODE_H_
