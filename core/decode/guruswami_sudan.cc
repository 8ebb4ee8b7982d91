#include "core/decode/guruswami_sudan.h"

#include "core/decode/counting.h"
#include "core/interpolate/vanishing.h"
#include "core/solve/series_roots.h"

namespace listdec {
namespace {

// Q vanishes with multiplicity m at every listed symbol and has weighted degree below m times the
// agreement. So for a listed f, Q(X, f(X)) has more zeros than degree, and is zero.
template <Field F>
class GuruswamiSudan final : public Decoder<F> {
 public:
  GuruswamiSudan(const CurveCode<F>& code, Algorithm algorithm)
      : code_(code), algorithm_(algorithm), layout_(code.Layout(1)) {}

  Algorithm algorithm() const override { return algorithm_; }

  std::optional<Recipe> Reach(const Shape& shape, int64_t radius) const override {
    const int64_t order = layout_.orders[0];
    const int64_t agreement = (shape.positions - radius) * layout_.pieces;
    const int64_t pieces = shape.symbols * layout_.pieces;
    if (agreement * agreement * order <= pieces * layout_.degrees[0]) return std::nullopt;
    for (int64_t m = order; m == order || algorithm_ != Algorithm::kSudan; m += order) {
      const int64_t conditions = pieces * CountVanishingConditions(layout_.orders, m);
      if (conditions > kMaxConditions) break;
      if (const auto support = SmallestSupport(conditions, layout_.degrees[0], m * agreement - 1)) {
        return Recipe{.radius = radius,
                      .cost = Predict(shape, conditions, support->rows, m / order),
                      .multiplicity = m,
                      .rows = support->rows,
                      .max_degree = support->max_degree};
      }
    }
    return std::nullopt;
  }

  std::vector<Vector<F>> Decode(const Observation<F>& input, const Recipe& recipe) const override {
    const Basis<F> basis =
        InterpolatePieces(code_, input, Monomials(layout_.degrees, recipe.rows), recipe, 1);
    std::vector<Poly<F>> roots =
        SeriesRoots(code_.field(), basis.vectors.row(0), code_.dimension());
    for (Poly<F>& f : roots) f = code_.MessageOfPolynomial(std::move(f));
    return roots;
  }

 private:
  Cost Predict(const Shape& shape, int64_t conditions, int64_t rows, int64_t blocks) const {
    const F& field = code_.field();
    return PredictInterpolate(field.costs(),
                              {Real(rows), Real(conditions), Real(shape.positions * layout_.pieces),
                               Real(blocks * shape.longest_list)}) +
           Nanos(PredictSeriesRootsNanos(field.info(), field.costs(), Real(rows - 1),
                                         Real(code_.dimension())) +
                 2 * code_.pass_nanos());
  }

  const CurveCode<F>& code_;
  Algorithm algorithm_;
  CurveLayout layout_;
};

}  // namespace

template <Field F>
std::unique_ptr<const Decoder<F>> MakeGuruswamiSudan(const CurveCode<F>& code,
                                                     Algorithm algorithm) {
  return std::make_unique<GuruswamiSudan<F>>(code, algorithm);
}

#define INSTANTIATE(F) \
  template std::unique_ptr<const Decoder<F>> MakeGuruswamiSudan(const CurveCode<F>&, Algorithm)
LISTDEC_FOR_EACH_FIELD(INSTANTIATE);

}  // namespace listdec
