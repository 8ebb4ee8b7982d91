// Folded Reed-Solomon codes. A symbol is m consecutive values of f, so each of its m - s + 1
// windows of s values is a point of the curve (f(X), f(g X), ..., f(g^(s - 1) X)).
#include "common/status_macros.h"
#include "core/codes/evasive.h"
#include "core/codes/families.h"
#include "core/codes/operator_family.h"
#include "core/codes/spec_checks.h"
#include "core/poly/jets.h"

namespace listdec {
namespace {

template <class F>
class FoldedReedSolomon final : public OperatorCode<F> {
  using E = Element<F>;

 public:
  static absl::StatusOr<std::unique_ptr<const Family<F>>> Make(const F& field,
                                                               const FoldedReedSolomonSpec& spec) {
    ASSIGN_OR_RETURN(Vector<F> points, DistinctPowers(field, "generator", spec.generator, 1,
                                                      size_t{spec.length} * spec.folding));
    return MakeOperatorFamily<F>(
        std::make_unique<FoldedReedSolomon>(field, spec, std::move(points)),
        Algorithm::kGuruswamiRudra, spec.subspace_evasive);
  }

  FoldedReedSolomon(const F& field, const FoldedReedSolomonSpec& spec, Vector<F> points)
      : field_(field),
        dimension_(spec.dimension),
        folding_(spec.folding),
        generator_(static_cast<E>(spec.generator)),
        points_(PointSet<F>::Make(field, std::move(points))) {}

  const F& field() const override { return field_; }
  size_t dimension() const override { return dimension_; }
  double pass_nanos() const override { return points_->pass_nanos(); }
  size_t max_variables() const override { return std::min({folding_, dimension_, kMaxOperators}); }

  CurveLayout Layout(size_t variables) const override {
    return {static_cast<int64_t>(folding_ - variables + 1),
            std::vector<int64_t>(variables, static_cast<int64_t>(dimension_) - 1),
            std::vector<int64_t>(variables, 1)};
  }

  E Piece(size_t position, View<F> symbol, size_t piece, std::span<Poly<F>> series) const override {
    for (size_t v = 0; v < series.size(); ++v) series[v].assign(1, symbol[piece + v]);
    return points_->points()[position * folding_ + piece];
  }

  size_t word_elements() const override { return points_->size(); }
  Vector<F> Codeword(View<F> f) const override { return points_->Evaluate(f); }
  Poly<F> Interpolate(Vector<F> word) const override {
    return points_->Interpolate(word, word.size());
  }
  Operators<F> MakeOperators(size_t count, size_t length) const override {
    return Operators<F>::Dilations(field_, generator_, count, length);
  }
  size_t MaxFree(size_t count) const override { return count - 1; }
  Vector<F> SideValues(View<F> f, E point, size_t count) const override {
    return Jet(field_, f, point, count);
  }

 private:
  const F& field_;
  size_t dimension_;
  size_t folding_;
  E generator_;
  std::unique_ptr<const PointSet<F>> points_;
};

}  // namespace

absl::StatusOr<Outline> OutlineOf(const FoldedReedSolomonSpec& spec, const FieldInfo& field) {
  const uint64_t units = field.HasAtLeast(uint64_t{1} << 32) ? UINT32_MAX : field.size[0] - 1;
  const std::string limit = "length times folding is at most the nonzero elements of " + field.name;
  RETURN_IF_ERROR(CheckRange("folding", spec.folding, units, limit));
  RETURN_IF_ERROR(CheckRange("length", spec.length, units / spec.folding, limit));
  return OperatorOutline("FRS", field, spec.length, spec.folding, spec.dimension,
                         spec.subspace_evasive,
                         PredictPointSet(CostsOf(field), size_t{spec.length} * spec.folding, true));
}

BuiltCode Build(FoldedReedSolomonSpec spec, const BuildContext& context) {
  if (spec.generator == 0) {
    ASSIGN_OR_RETURN(spec.generator, SmallestPrimitiveElement(context.field));
  }
  if (spec.subspace_evasive) FillDefaults(*spec.subspace_evasive);
  return BuildFamily<FoldedReedSolomon>(spec, context);
}

}  // namespace listdec
