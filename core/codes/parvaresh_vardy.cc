// Parvaresh-Vardy codes: the subcodes of interleaved Reed-Solomon codes whose rows are related in
// the field F[X] / modulus.
#include "core/decode/parvaresh_vardy.h"

#include <cmath>

#include "core/codes/families.h"
#include "core/codes/grs_family.h"
#include "core/decode/interleaved.h"
#include "core/decode/rows.h"
#include "core/field/random.h"
#include "core/poly/arithmetic.h"
#include "core/poly/irreducible.h"
#include "core/poly/product_cost.h"

namespace listdec {
namespace {

constexpr uint32_t kDefaultDesignMultiplicity = 4;
// These keep DefaultExponents within 128 bits.
constexpr uint32_t kMaxDesignMultiplicity = 64;
constexpr uint32_t kMaxOrder = 16;
constexpr uint32_t kMaxCurveDegree = 128;

// The powers of the least a such that the monomials of total degree below a outnumber the
// conditions at the design multiplicity m. Up to the weighted degree a (k - 1) - 1, there are
// (k - 1) C(a + M, M + 1) of those, against n C(m + M, M + 1).
absl::StatusOr<std::vector<uint64_t>> DefaultExponents(const ParvareshVardySpec& spec) {
  const auto simplex = [&](uint64_t side) {
    Wide count = 1;
    for (uint32_t i = 1; i <= spec.order + 1; ++i) count = count * (side - 1 + i) / i;
    return count;
  };
  uint64_t base = 2;
  while (std::max(spec.dimension - 1, 1U) * simplex(base) <=
         spec.length * simplex(spec.design_multiplicity))
    ++base;
  std::vector<uint64_t> exponents;
  for (Wide power = base; exponents.size() + 1 < spec.order; power *= base) {
    if (power > UINT64_MAX) {
      return absl::InvalidArgumentError(absl::StrCat(
          "order is ", spec.order, ", but the default exponents stay below 2^64 only up to order ",
          exponents.size() + 1));
    }
    exponents.push_back(static_cast<uint64_t>(power));
  }
  return exponents;
}

// The default is the first irreducible one of a fixed random sequence. Counting up instead could
// take as long as the field is large, since whole families such as X^k + c may have none.
template <Field F>
absl::StatusOr<Poly<F>> MakeModulus(const F& field, const ParvareshVardySpec& spec) {
  ASSIGN_OR_RETURN(Poly<F> modulus, FromWire(field, "modulus", spec.modulus));
  if (!modulus.empty()) {
    const bool monic = modulus.back() == Element<F>{1};
    if (monic && IsIrreducible(field, modulus)) return modulus;
    return absl::InvalidArgumentError(
        absl::StrCat("modulus is not ", monic ? "irreducible over " + field.info().name : "monic",
                     "; leave it empty for a default that is"));
  }
  Random random(0);
  do {
    modulus = random.Elements(field, spec.dimension);
    modulus.push_back(Element<F>{1});
  } while (!IsIrreducible(field, modulus));
  return modulus;
}

template <Field F>
absl::StatusOr<typename Extension<F>::Bivariate> MakeCurve(
    const F& field, const Poly<F>& modulus, const std::vector<EncoderTermSpec>& terms) {
  SearchLimit unlimited = SearchLimit::None();
  const Extension<F> extension(field, modulus, unlimited);
  typename Extension<F>::Bivariate curve;
  for (const EncoderTermSpec& term : terms) {
    ASSIGN_OR_RETURN(const Poly<F> coefficient,
                     FromWire(field, "encoder_polynomial.coefficient", term.coefficient));
    curve.resize(std::max<size_t>(curve.size(), term.z_degree + 1));
    extension.AddTerm(curve[term.z_degree], extension.Reduce(coefficient), term.y_degree);
  }
  while (!curve.empty() && curve.back().empty()) curve.pop_back();
  const bool has_y =
      std::ranges::any_of(curve, [&](const Vector<F>& p) { return p.size() >= modulus.size(); });
  if (terms.empty() || (has_y && curve.size() > 1)) return curve;
  return absl::InvalidArgumentError(absl::StrCat("encoder_polynomial has no term in ",
                                                 has_y ? "Z" : "Y",
                                                 ", but needs one in each of Y and Z"));
}

template <class F>
class ParvareshVardy final : public Family<F>, public CurveCode<F> {
  using Bivariate = typename Extension<F>::Bivariate;

 public:
  // Fills in spec.modulus.
  static absl::StatusOr<std::unique_ptr<const Family<F>>> Make(const F& field,
                                                               ParvareshVardySpec& spec) {
    ASSIGN_OR_RETURN(Vector<F> points, MakePoints(field, spec.points, spec.length));
    ASSIGN_OR_RETURN(Poly<F> modulus, MakeModulus(field, spec));
    spec.modulus = ToWire(field, modulus);
    ASSIGN_OR_RETURN(Bivariate curve, MakeCurve(field, modulus, spec.encoder_polynomial));
    return std::make_unique<ParvareshVardy>(
        Grs<F>(field, PointSet<F>::Make(field, std::move(points)), spec.dimension, {},
               std::nullopt),
        spec, std::move(modulus), std::move(curve));
  }

  ParvareshVardy(Grs<F> row_code, const ParvareshVardySpec& spec, Poly<F> modulus, Bivariate curve)
      : row_code_(std::move(row_code)),
        order_(spec.order),
        exponents_(spec.exponents),
        modulus_(std::move(modulus)),
        curve_(std::move(curve)) {}

  absl::Status CheckMessage(View<F> message) const override {
    if (curve_.empty()) return absl::OkStatus();
    SearchLimit unlimited = SearchLimit::None();
    const Extension<F> extension(field(), modulus_, unlimited);
    const Vector<F> value = extension.Evaluate(
        extension.Evaluate(curve_, message.first(dimension())), message.last(dimension()));
    if (std::ranges::all_of(value, IsZero<Element<F>>)) return absl::OkStatus();
    return absl::InvalidArgumentError(
        "message is not on the curve: it must be f, then g, with encoder_polynomial(f, g) = 0 "
        "modulo the modulus");
  }

  Vector<F> Encode(View<F> message) const override {
    Vector<F> rows = Copy(message);
    for (const uint64_t exponent : exponents_) {
      Poly<F> power = PowerModulo(field(), message, {&exponent, 1}, modulus_);
      power.resize(dimension());
      rows.insert(rows.end(), power.begin(), power.end());
    }
    return InterleavedCodeword(row_code_, rows);
  }

  Decoders<F> MakeDecoders() const override {
    Decoders<F> decoders = MakeInterleavedDecoders(row_code_, order_);
    if (curve_.empty())
      decoders.push_back(MakeGuruswamiSudan<F>(*this, Algorithm::kParvareshVardy));
    if (dimension() > 1) {
      decoders.push_back(curve_.empty() ? MakeParvareshVardy<F>(*this, modulus_, exponents_)
                                        : MakeParvareshVardyOnCurve<F>(*this, modulus_, curve_));
    }
    return decoders;
  }

  const F& field() const override { return row_code_.field(); }
  size_t dimension() const override { return row_code_.dimension(); }
  double pass_nanos() const override { return Real(order_) * row_code_.pass_nanos(); }
  size_t max_variables() const override { return order_; }

  CurveLayout Layout(size_t variables) const override {
    return {1, std::vector<int64_t>(variables, static_cast<int64_t>(dimension()) - 1),
            std::vector<int64_t>(variables, 1)};
  }

  Element<F> Piece(size_t position, View<F> symbol, size_t /*piece*/,
                   std::span<Poly<F>> series) const override {
    for (size_t v = 0; v < series.size(); ++v) series[v].assign(1, symbol[v]);
    return row_code_.points().points()[position];
  }

 private:
  Grs<F> row_code_;
  size_t order_;
  std::vector<uint64_t> exponents_;
  Poly<F> modulus_;
  // Empty unless the spec has an encoder polynomial.
  Bivariate curve_;
};

absl::Status CheckRelations(const ParvareshVardySpec& spec, const FieldInfo& field) {
  if (!spec.encoder_polynomial.empty() && (spec.order != 2 || !spec.exponents.empty())) {
    return absl::InvalidArgumentError(
        "encoder_polynomial is set, which needs order 2 and no exponents");
  }
  for (const EncoderTermSpec& term : spec.encoder_polynomial) {
    RETURN_IF_ERROR(CheckRange("the degree of an encoder_polynomial term",
                               std::max<uint64_t>(1, uint64_t{term.y_degree} + term.z_degree),
                               kMaxCurveDegree, "the limit"));
    const size_t count =
        std::min<size_t>(term.coefficient.size() / field.size.size(), spec.dimension);
    RETURN_IF_ERROR(CheckCount(field, "encoder_polynomial.coefficient", term.coefficient.size(),
                               count, "whole elements, at most the dimension"));
  }
  if (!spec.exponents.empty() && spec.exponents.size() + 1 != spec.order) {
    return absl::InvalidArgumentError(absl::StrCat("exponents has ", spec.exponents.size(),
                                                   " values, but must have ", spec.order - 1,
                                                   ": one less than the order"));
  }
  for (const uint64_t exponent : spec.exponents)
    RETURN_IF_ERROR(CheckRange("an exponent", exponent, UINT64_MAX, "0 would ignore the message"));
  if (spec.modulus.empty()) return absl::OkStatus();
  return CheckCount(field, "modulus", spec.modulus.size(), size_t{spec.dimension} + 1,
                    "its degree is the dimension");
}

}  // namespace

absl::StatusOr<Outline> OutlineOf(const ParvareshVardySpec& spec, const FieldInfo& field) {
  RETURN_IF_ERROR(CheckPointCount(field, spec.points, spec.length));
  RETURN_IF_ERROR(CheckRange("order", spec.order, kMaxOrder, "the limit"));
  RETURN_IF_ERROR(CheckRange("design_multiplicity", std::max(spec.design_multiplicity, 1U),
                             kMaxDesignMultiplicity, "the limit"));
  ASSIGN_OR_RETURN(Outline outline,
                   GrsOutline(field, spec.length, spec.dimension, IsGeometric(spec.points)));
  RETURN_IF_ERROR(CheckRelations(spec, field));
  outline.name = absl::StrCat("PV(", spec.length, "x", spec.order, ",", spec.dimension, ")");
  outline.symbol_width = spec.order;
  outline.has_bit_checks = false;

  const FieldCosts costs = CostsOf(field);
  const auto k = Real(spec.dimension);
  const double product = 3 * ProductNanos(costs, {.a = k, .b = k});
  const IrreducibilityCosts test = PredictIrreducibility(field, costs, spec.dimension);
  // One random polynomial in k is irreducible.
  if (spec.modulus.empty()) outline.modulus_seconds = k * test.random_seconds;
  outline.build.seconds += test.proof.seconds + outline.modulus_seconds;
  outline.encode_nanos = spec.order * (outline.encode_nanos + 32 * product);
  if (!spec.encoder_polynomial.empty()) {
    outline.message_length *= 2;
    outline.dependent_elements = spec.dimension;
    const double terms = Real(kMaxCurveDegree) *
                         Real(std::min<size_t>(spec.encoder_polynomial.size(), kMaxCurveDegree));
    outline.encode_nanos += terms * product;
    outline.build.bytes += (terms + k) * k * Real(costs.element_bytes);
  }
  return outline;
}

BuiltCode Build(ParvareshVardySpec spec, const BuildContext& context) {
  if (spec.design_multiplicity == 0) spec.design_multiplicity = kDefaultDesignMultiplicity;
  if (spec.exponents.empty() && spec.encoder_polynomial.empty()) {
    ASSIGN_OR_RETURN(spec.exponents, DefaultExponents(spec));
  }
  return BuildFamily<ParvareshVardy>(std::move(spec), context);
}

}  // namespace listdec
