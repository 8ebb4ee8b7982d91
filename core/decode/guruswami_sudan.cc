// List decoding and list recovery up to the Johnson radius (Kopparty, "Interpolation Decoding",
// sections 3 and 4), for any code whose symbols give values or jets of one polynomial.
#include "core/decode/decoders.h"
#include "core/decode/reencoding.h"
#include "core/interpolate/multiplicity.h"
#include "core/interpolate/vanishing.h"
#include "core/plan/counting.h"
#include "core/solve/series_roots.h"

namespace listdec {
namespace {

struct SudanRecipe {
  int64_t multiplicity;
  // The powers of Y in Q, and its weighted degree.
  int64_t rows = 0;
  int64_t max_degree;
  bool reencodes = false;
  // They count if they have patience, and so use products.
  FormsShape shape = {};
  FormsPlan forms = {};
};

// Q vanishes with multiplicity m at every listed symbol and has weighted degree below m times the
// agreement. So for a listed f, Q(X, f(X)) has more zeros than degree, and is zero.
template <Field F>
class GuruswamiSudan final : public Decoder<F> {
 public:
  GuruswamiSudan(const CurveCode<F>& code, Algorithm algorithm)
      : code_(code),
        grs_(dynamic_cast<const Grs<F>*>(&code)),
        algorithm_(algorithm),
        layout_(code.Layout(1)) {}

  Algorithm algorithm() const override { return algorithm_; }

  std::optional<Offer> Reach(const Shape& shape, int64_t radius) const override {
    const int64_t order = layout_.orders[0];
    const int64_t agreement = (shape.positions - radius) * layout_.pieces;
    const int64_t pieces = shape.symbols * layout_.pieces;
    if (agreement * agreement * order <= pieces * layout_.degrees[0]) return std::nullopt;
    for (int64_t m = order; m == order || algorithm_ != Algorithm::kSudan; m += order) {
      const int64_t conditions = pieces * CountVanishingConditions(layout_.orders, m);
      if (conditions > kMaxConditions) break;
      if (auto offer = Fit(shape, conditions, m / order, {.radius = radius},
                           {.multiplicity = m,
                            .max_degree = m * agreement - 1,
                            .reencodes = CanReencode(shape)}))
        return offer;
    }
    return std::nullopt;
  }

  std::optional<Offer> ReachLevels(const Levels& levels, int64_t agreement) const override {
    const int64_t unit = layout_.orders[0];
    const int64_t highest = std::ssize(levels.symbols) - 1;
    if (algorithm_ == Algorithm::kSudan && highest > 1) return std::nullopt;
    int64_t conditions = 0;
    for (int64_t level = 1; level <= highest; ++level) {
      conditions += levels.symbols[level] * layout_.pieces *
                    CountVanishingConditions(layout_.orders, level * unit);
    }
    return Fit(levels.shape, conditions, highest, {.agreement = agreement},
               {.multiplicity = unit, .max_degree = agreement * layout_.pieces * unit - 1});
  }

  std::vector<Vector<F>> Decode(const Observation<F>& input, const Offer& offer,
                                Attempt& /*attempt*/) const override {
    const auto& recipe = offer.recipe_as<SudanRecipe>();
    std::vector<Poly<F>> roots =
        recipe.reencodes
            ? ReencodedRoots(*grs_, input, {recipe.multiplicity, recipe.rows, recipe.max_degree})
            : SeriesRoots<F>(code_.field(), FindQ(input, recipe), code_.dimension());
    for (Poly<F>& f : roots) f = code_.MessageOfPolynomial(std::move(f));
    return roots;
  }

 private:
  std::vector<Poly<F>> FindQ(const Observation<F>& input, const SudanRecipe& recipe) const {
    const auto engine = [&](int64_t blocks, const BasisOptions& options) {
      return InterpolatePieces(
          code_, input, Monomials(layout_.degrees, options.shifts.size()),
          {blocks * layout_.orders[0], options.max_degree, options.max_vectors});
    };
    if (recipe.forms.patience)
      return FindForm<F>(code_.field(), recipe.shape, recipe.forms, engine);
    return InterpolatePieces(code_, input, Monomials(layout_.degrees, recipe.rows),
                             {recipe.multiplicity, recipe.max_degree})
        .vectors.entries;
  }

  bool CanReencode(const Shape& shape) const {
    const auto k = static_cast<int64_t>(code_.dimension());
    return grs_ != nullptr && k > 1 && shape.singles >= k && shape.symbols > k;
  }

  // Fills in the rows and the cost, lowers the degree as far as it can go, and keeps the
  // re-encoding only if it pays.
  std::optional<Offer> Fit(const Shape& shape, int64_t conditions, int64_t blocks, Offer offer,
                           SudanRecipe recipe) const {
    const auto support = SmallestSupport(conditions, layout_.degrees[0], recipe.max_degree);
    if (!support) return std::nullopt;
    const F& field = code_.field();
    recipe.rows = support->rows;
    recipe.max_degree = support->max_degree;
    InterpolationShape work = {.rows = Real(recipe.rows),
                               .conditions = Real(conditions),
                               .points = Real(shape.positions * layout_.pieces),
                               .blocks_per_point = Real(blocks * shape.longest_list)};
    offer.cost = PredictInterpolate(field.costs(), work);
    if (recipe.reencodes) {
      work.conditions *= 1 - Real(code_.dimension()) / Real(shape.symbols);
      work.points -= Real(code_.dimension());
      const double seconds =
          PredictInterpolate(field.costs(), work).seconds +
          1e-9 * PredictReencodingNanos(
                     *grs_, {recipe.multiplicity, recipe.rows, recipe.max_degree}, work.conditions);
      recipe.reencodes = seconds < offer.cost.seconds;
      offer.cost.seconds = std::min(seconds, offer.cost.seconds);
    }
    if (offer.agreement == 0 && blocks > 1 && !shape.is_frugal) {
      const int64_t width = layout_.symbol_width();
      recipe.shape = {.y_degree = recipe.rows - 1,
                      .multiplicity = blocks,
                      .points = shape.positions * layout_.pieces,
                      .conditions = shape.symbols * width,
                      .blocks_per_point = shape.longest_list,
                      .high_shift = layout_.degrees[0],
                      .agreement = (shape.positions - offer.radius) * width};
      const FormsPlan forms = PlanForms(field.info(), field.costs(), recipe.shape);
      if (forms.patience && forms.cost.seconds < offer.cost.seconds) {
        recipe.forms = forms;
        recipe.reencodes = false;
        offer.cost = forms.cost;
      }
    }
    offer.cost =
        offer.cost + Nanos(PredictSeriesRootsNanos(field.info(), field.costs(),
                                                   Real(recipe.rows - 1), Real(code_.dimension())) +
                           2 * code_.pass_nanos());
    offer.recipe = recipe;
    return offer;
  }

  const CurveCode<F>& code_;
  // The same, if it is a Reed-Solomon code.
  const Grs<F>* grs_;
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
