// Univariate multiplicity codes, and derivative codes. A symbol is the jet of order m of f, so it
// gives the v-th Hasse derivative of f to order m - v.
#include "absl/strings/str_cat.h"
#include "common/status_macros.h"
#include "core/codes/evasive.h"
#include "core/codes/families.h"
#include "core/codes/operator_family.h"
#include "core/codes/spec_checks.h"
#include "core/poly/jets.h"

namespace listdec {
namespace {

template <class F>
class Multiplicity final : public OperatorCode<F> {
  using E = Element<F>;

 public:
  static absl::StatusOr<std::unique_ptr<const Family<F>>> Make(const F& field,
                                                               const MultiplicitySpec& spec) {
    ASSIGN_OR_RETURN(Vector<F> points, MakePoints(field, spec.points, spec.length));
    return MakeOperatorFamily<F>(std::make_unique<Multiplicity>(field, spec, std::move(points)),
                                 Algorithm::kKopparty, spec.subspace_evasive);
  }

  Multiplicity(const F& field, const MultiplicitySpec& spec, Vector<F> points)
      : field_(field),
        dimension_(spec.dimension),
        order_(spec.order),
        // From the characteristic on, an equation could leave most of f free.
        max_variables_(
            std::min<uint64_t>({order_, dimension_, kMaxOperators, field.info().characteristic})),
        points_(std::move(points)),
        jets_(field, points_, order_, dimension_),
        binomials_(Operators<F>::Derivatives(field, max_variables_, order_).factors) {
    if (!spec.formal_derivatives) return;
    factorials_.assign(order_, E{1});
    for (size_t j = 1; j < order_; ++j)
      factorials_[j] = field.Multiply(factorials_[j - 1], field.FromInteger(j));
    inverse_factorials_ = factorials_;
    InvertAll(field, std::span(inverse_factorials_));
  }

  const F& field() const override { return field_; }
  size_t dimension() const override { return dimension_; }
  double pass_nanos() const override {
    return PredictJetSet(field_.costs(), points_.size(), order_, dimension_).pass_nanos;
  }
  size_t max_variables() const override { return max_variables_; }

  CurveLayout Layout(size_t variables) const override {
    CurveLayout layout = {1, {}, {}};
    for (size_t v = 0; v < variables; ++v) {
      layout.degrees.push_back(static_cast<int64_t>(dimension_ - 1 - v));
      layout.orders.push_back(static_cast<int64_t>(order_ - v));
    }
    return layout;
  }

  E Piece(size_t position, View<F> symbol, size_t /*piece*/,
          std::span<Poly<F>> series) const override {
    series[0].assign(symbol.begin(), symbol.end());
    Rescale(series[0], inverse_factorials_);
    for (size_t v = 1; v < series.size(); ++v) {
      series[v].resize(order_ - v);
      field_.kernels().Multiply(series[v].data(), &series[0][v], &binomials_[v][v], order_ - v);
    }
    return points_[position];
  }

  size_t word_elements() const override { return points_.size() * order_; }
  Vector<F> Codeword(View<F> f) const override {
    Vector<F> word = jets_.Evaluate(f);
    for (size_t at = 0; at < word.size() && !factorials_.empty(); at += order_)
      Rescale({&word[at], order_}, factorials_);
    return word;
  }

  Poly<F> Interpolate(Vector<F> word) const override {
    for (size_t at = 0; at < word.size() && !factorials_.empty(); at += order_)
      Rescale({&word[at], order_}, inverse_factorials_);
    return jets_.Interpolate(word);
  }

  Operators<F> MakeOperators(size_t count, size_t length) const override {
    return Operators<F>::Derivatives(field_, count, length);
  }
  size_t MaxFree(size_t count) const override {
    return (count - 1) * ((dimension_ - 1) / field_.info().characteristic + 1);
  }

  Vector<F> SideValues(View<F> f, E point, size_t count) const override {
    Vector<F> values = Jet(field_, f, point, count);
    Rescale(values, factorials_);
    return values;
  }

 private:
  // Between Hasse derivatives and ordinary ones. A multiplicity code has no scales.
  void Rescale(std::span<E> jet, const Vector<F>& scales) const {
    field_.kernels().Multiply(jet.data(), jet.data(), scales.data(),
                              std::min(jet.size(), scales.size()));
  }

  const F& field_;
  size_t dimension_;
  size_t order_;
  size_t max_variables_;
  Vector<F> points_;
  JetSet<F> jets_;
  std::vector<Vector<F>> binomials_;
  Vector<F> factorials_;
  Vector<F> inverse_factorials_;
};

}  // namespace

absl::StatusOr<Outline> OutlineOf(const MultiplicitySpec& spec, const FieldInfo& field) {
  RETURN_IF_ERROR(CheckPointCount(field, spec.points, spec.length));
  RETURN_IF_ERROR(
      CheckRange("order", spec.order, UINT32_MAX / spec.length, "a word has under 2^32 elements"));
  if (spec.formal_derivatives) {
    RETURN_IF_ERROR(CheckRange("order", spec.order, field.characteristic,
                               absl::StrCat("higher formal derivatives are zero in ", field.name,
                                            "; Hasse derivatives have no such limit")));
  }
  PointSetCosts costs = PredictJetSet(CostsOf(field), spec.length, spec.order, spec.dimension);
  costs.build.bytes +=
      Real(std::min<size_t>(spec.order, kMaxOperators) * spec.order * CostsOf(field).element_bytes);
  return OperatorOutline("Mult", field, spec.length, spec.order, spec.dimension,
                         spec.subspace_evasive, costs);
}

BuiltCode Build(MultiplicitySpec spec, const BuildContext& context) {
  if (spec.subspace_evasive) FillDefaults(*spec.subspace_evasive);
  return BuildFamily<Multiplicity>(std::move(spec), context);
}

}  // namespace listdec
