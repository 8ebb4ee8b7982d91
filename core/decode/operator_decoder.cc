// Nonlinear decoding of folded codes (Guruswami and Rudra, "List decoding of folded Reed-Solomon
// codes", sections 3.4 to 3.6) and of multiplicity codes (Kopparty, "List-decoding multiplicity
// codes", section 4).
#include "core/decode/decoders.h"
#include "core/decode/multivariate_decoder.h"
#include "core/decode/prune.h"
#include "core/solve/field_roots.h"
#include "core/solve/linear_pieces.h"
#include "core/solve/nonlinear_equation.h"

namespace listdec {
namespace {

template <Field F>
class OperatorDecoder final : public MultivariateDecoder<F> {
 public:
  // For `fewest` to `most` variables.
  OperatorDecoder(const OperatorCode<F>& code, Algorithm algorithm, size_t fewest, size_t most,
                  Guarantee guarantee)
      : MultivariateDecoder<F>(
            code, algorithm,
            std::vector<Monomials::Filter>(1 + std::min(code.max_variables(), most)), fewest,
            guarantee),
        code_(code) {}

 private:
  // A word that is spliced from four codewords can leave a curve of solutions, which only a trial
  // of every element follows. A differential equation starts from a received symbol, and has none.
  bool MayFail() const override {
    constexpr double kMaxTriedBits = 10;
    return this->algorithm() != Algorithm::kKopparty && code_.field().info().bits > kMaxTriedBits;
  }

  Cost PredictSolve(const Shape& shape, int64_t radius,
                    const NonlinearRecipe& recipe) const override {
    const F& field = code_.field();
    const int64_t starts = this->algorithm() == Algorithm::kKopparty
                               ? std::min(shape.symbols, (radius + 1) * shape.longest_list)
                               : 1;
    return Nanos(Real(starts) * PredictNonlinearNanos(field.costs(), Real(recipe.rows),
                                                      Real(recipe.max_degree),
                                                      Real(code_.dimension())) +
                 PredictFieldRootsNanos(field.info(), field.costs(), 4) + 2 * code_.pass_nanos());
  }

  std::vector<Vector<F>> Solve(const PolyMatrix<F>& coefficients, const Monomials& monomials,
                               const Observation<F>& input, const Offer& offer,
                               SearchLimit& limit) const override {
    const Operators<F> operators = code_.MakeOperators(monomials.variables(), code_.dimension());
    const NonlinearEquations<F> equations = {coefficients, monomials, operators};
    Solutions<F> solutions;
    if (!operators.differential) SolveNonlinear(code_.field(), equations, {}, {}, limit, solutions);
    // A differential equation leaves the first coefficients open. But of any radius + 1 positions,
    // one lists the start of each wanted f.
    std::vector<Poly<F>> jet(1);
    int64_t tried = 0;
    for (size_t i = 0; operators.differential && i < input.length && tried <= offer.radius; ++i) {
      tried += input.count(i) > 0 ? 1 : 0;
      for (size_t s = input.first(i); s < input.first(i + 1); ++s) {
        const Element<F> point = code_.Piece(i, input.symbol(s), 0, jet);
        SolveNonlinear(code_.field(), equations, point, jet[0], limit, solutions);
      }
    }
    return PruneAll(code_, solutions, input, input.Agreement(offer), limit);
  }

  const OperatorCode<F>& code_;
};

}  // namespace

template <Field F>
void AddOperatorDecoders(const OperatorCode<F>& code, Algorithm algorithm, Decoders<F>& decoders) {
  // The solutions of an equation in s variables may form a family of s - 1 parameters.
  const size_t sure = code.has_free_powers() ? 1 : kMaxParameters + 1;
  decoders.push_back(
      std::make_unique<OperatorDecoder<F>>(code, algorithm, 2, sure, Guarantee::kComplete));
  decoders.push_back(std::make_unique<OperatorDecoder<F>>(
      code, algorithm, sure + 1, kMaxNonlinearVariables, Guarantee::kProbabilistic));
}

#define INSTANTIATE(F) \
  template void AddOperatorDecoders(const OperatorCode<F>&, Algorithm, Decoders<F>&)
LISTDEC_FOR_EACH_FIELD(INSTANTIATE);

}  // namespace listdec
