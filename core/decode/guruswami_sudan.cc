#include "core/decode/guruswami_sudan.h"

#include "core/decode/counting.h"
#include "core/interpolate/basis.h"
#include "core/solve/series_roots.h"

namespace listdec {
namespace {

// Q(X, Y) vanishes with multiplicity m at (a, y) when, for each j < m, its j-th Hasse derivative in
// Y, the sum of C(l, j) y^(l - j) Q_l(X), vanishes modulo (X - a)^(m - j).
template <Field F>
Conditions<F> VanishAt(const Grs<F>& code, const Observation<F>& input, const Recipe& recipe) {
  using E = Element<F>;
  const F& field = code.field();
  const auto m = static_cast<size_t>(recipe.multiplicity);
  Conditions<F> conditions(recipe.y_degree + 1, input.symbols.size() * m * (m + 1) / 2);
  PollMeter meter;
  for (size_t i = 0; i < input.length; ++i) {
    for (size_t s = input.first(i); s < input.first(i + 1); ++s) {
      const E y = code.Value(i, input.symbols[s]);
      for (size_t j = 0, previous = 0; j < m; ++j) {
        const size_t block = conditions.AddBlock(code.points().points()[i], m - j);
        // Pascal's rule, from the block before.
        E residue{1};
        for (size_t l = j; l < conditions.rows; ++l) {
          conditions.row(l)[block] = residue;
          residue = field.Multiply(residue, y);
          if (j > 0) residue = field.Add(residue, conditions.row(l)[previous]);
        }
        previous = block;
        meter.Spend(conditions.rows);
      }
    }
  }
  return conditions;
}

// Q vanishes with multiplicity m at every listed symbol and has weighted degree below m times the
// agreement. So for a listed f, Q(X, f(X)) has more zeros than degree, and is zero.
template <Field F>
class GuruswamiSudan final : public Decoder<F> {
 public:
  GuruswamiSudan(const Grs<F>& code, Algorithm algorithm)
      : code_(code), algorithm_(algorithm), weight_(static_cast<int64_t>(code.dimension()) - 1) {}

  Algorithm algorithm() const override { return algorithm_; }

  std::optional<Recipe> Reach(const Shape& shape, int64_t radius) const override {
    const int64_t agreement = shape.positions - radius;
    if (agreement * agreement <= shape.symbols * weight_) return std::nullopt;
    for (int64_t m = 1; m == 1 || algorithm_ != Algorithm::kSudan; ++m) {
      const int64_t conditions = shape.symbols * m * (m + 1) / 2;
      if (conditions > kMaxConditions) break;
      const std::optional<BivariateSupport> support =
          SmallestSupport(conditions, weight_, m * agreement - 1);
      if (!support) continue;
      const F& field = code_.field();
      const auto y_degree = static_cast<double>(support->y_degree);
      const Cost cost =
          PredictInterpolate(field.costs(), {y_degree + 1, static_cast<double>(conditions),
                                             static_cast<double>(shape.positions),
                                             static_cast<double>(m * shape.longest_list)}) +
          Nanos(PredictSeriesRootsNanos(field.info(), field.costs(), y_degree,
                                        static_cast<double>(code_.dimension())) +
                2 * code_.pass_nanos());
      return Recipe{.radius = radius,
                    .cost = cost,
                    .multiplicity = m,
                    .y_degree = support->y_degree,
                    .max_degree = support->max_degree};
    }
    return std::nullopt;
  }

  std::vector<Vector<F>> Decode(const Observation<F>& input, const Recipe& recipe) const override {
    const F& field = code_.field();
    BasisOptions options = {.shifts = std::vector<int64_t>(recipe.y_degree + 1),
                            .max_degree = recipe.max_degree,
                            .max_vectors = 1};
    for (int64_t j = 0; j <= recipe.y_degree; ++j) options.shifts[j] = j * weight_;
    const Basis<F> basis = Interpolate(field, VanishAt(code_, input, recipe), options);
    std::vector<Poly<F>> roots = SeriesRoots(field, basis.vectors.row(0), code_.dimension());
    for (Poly<F>& f : roots) f = code_.MessageOfPolynomial(std::move(f));
    return roots;
  }

 private:
  const Grs<F>& code_;
  Algorithm algorithm_;
  int64_t weight_;
};

}  // namespace

template <Field F>
std::unique_ptr<const Decoder<F>> MakeGuruswamiSudan(const Grs<F>& code, Algorithm algorithm) {
  return std::make_unique<GuruswamiSudan<F>>(code, algorithm);
}

#define INSTANTIATE(F) \
  template std::unique_ptr<const Decoder<F>> MakeGuruswamiSudan(const Grs<F>&, Algorithm)
LISTDEC_FOR_EACH_FIELD(INSTANTIATE);

}  // namespace listdec
