#include "core/interpolate/multiplicity_cost.h"

#include "core/poly/bivariate.h"

namespace listdec {

namespace {

// A regular word may cost this many times the prediction.
constexpr double kMaxSurprise = 6;
// Beyond its products, a step has many small things to make.
constexpr double kStepNanos = 5000;

double Longest(const FormsShape& shape, FormsKind kind) {
  return std::max(1.0, kind.MeanDegree(shape) -
                           Real(kind.y_degree * std::min(shape.low_shift, shape.high_shift)));
}

// By which a product of the factors' forms is above a form of their kind.
double Excess(const FormsShape& shape, FormsKind kind) {
  const auto [first, second] = kind.Factors();
  return std::max(1.0, first.MeanDegree(shape) + second.MeanDegree(shape) - kind.MeanDegree(shape));
}

// No form of a factor is wanted, so none lies far below the mean. That bounds how far above it one
// lies.
double MaxSpread(const FormsShape& shape, FormsKind kind) {
  return std::clamp(
      Real(kind.y_degree) * (kind.MeanDegree(shape) - Real(kind.multiplicity * shape.agreement)),
      0.0, Real(kind.multiplicity * shape.conditions));
}

}  // namespace

// The order must lift the basis past the highest relation. Their mean follows from the sum of the
// degrees. Those of only some forms differ more, and where the second factor has the products A C,
// the relation A (A' C) = A' (A C) may lie above the others.
double UsualOrder(const FormsShape& shape, FormsKind kind, double products) {
  const auto [first, second] = kind.Factors();
  const double margin = FormsToUse(first) < first.rank() ? 1.15 : 1;
  const double order =
      margin * Excess(shape, kind) * products / std::max(1.0, products - Real(kind.rank()));
  const FormsKind rest = {second.y_degree - first.y_degree,
                          second.multiplicity - first.multiplicity};
  if (rest.y_degree < rest.multiplicity) return order;
  const double highest = std::max(
      rest.MeanDegree(shape), Real(rest.y_degree * std::max(shape.low_shift, shape.high_shift)));
  return std::max(order, 2 * first.MeanDegree(shape) + highest - kind.MeanDegree(shape));
}

Cost PredictEngine(const FieldCosts& costs, const FormsShape& shape, FormsKind kind) {
  const double m = Real(kind.multiplicity);
  return PredictInterpolate(costs, {.rows = Real(kind.rank()),
                                    .conditions = Real(shape.conditions) * m * (m + 1) / 2,
                                    .points = Real(shape.points),
                                    .blocks_per_point = m * Real(shape.blocks_per_point)});
}

Cost PredictStep(const FieldCosts& costs, const FormsShape& shape, const FormsStep& step) {
  const auto [kind, used, products, order] = step;
  const auto [first, second] = kind.Factors();
  const double rank = Real(kind.rank());
  const double forms = kind.multiplicity == shape.multiplicity ? 1 : rank;
  const double inner = Real(second.rank());
  const double weights = std::max(1.0, order - Excess(shape, kind));
  const double nested = Longest(shape, second) + weights;
  const double mean_length =
      Real(shape.conditions * second.multiplicity * (second.multiplicity + 1)) / 2 / inner;
  const Cost basis = PredictApproximate(costs, products, rank, order);
  const double nanos =
      kStepNanos + BivariateProductNanos(costs, {used, 1, inner, order, order, order}, rank) +
      ProductNanos(costs, {forms * used, inner, inner, weights, mean_length}) +
      BivariateProductNanos(
          costs, {forms, used, 1, nested, Longest(shape, first), Longest(shape, kind)}, rank);
  return {basis.seconds + 1e-9 * nanos, basis.bytes + 4 * Real(costs.element_bytes) * rank * used *
                                                          ((forms + 2) * nested + inner * order)};
}

FormsPlan PlanForms(const FieldInfo& field, const FieldCosts& costs, const FormsShape& shape) {
  std::vector<FormsKind> kinds = {{shape.y_degree, shape.multiplicity}};
  const Cost engine = PredictEngine(costs, shape, kinds[0]);
  // Products generate all only if each factor's degree in Y is enough for its conditions.
  if (shape.multiplicity == 1 || shape.y_degree < shape.multiplicity * shape.blocks_per_point ||
      !field.HasAtLeast(kinds[0].rank()))
    return {engine};
  Cost usual;
  Cost worst;
  for (size_t next = 0; next < kinds.size() && usual.seconds < engine.seconds; ++next) {
    const FormsKind kind = kinds[next];
    if (kind.multiplicity == 1) {
      usual.seconds += PredictEngine(costs, shape, kind).seconds;
      continue;
    }
    const auto [first, second] = kind.Factors();
    const double used = Real(FormsToUse(first));
    // A square has each product only once.
    const double products =
        used * Real(second.rank()) - (first == second ? used * (used - 1) / 2 : 0);
    FormsStep step = {kind, used, products, UsualOrder(shape, kind, products)};
    const Cost cost = PredictStep(costs, shape, step);
    usual = {usual.seconds + cost.seconds, std::max(usual.bytes, cost.bytes)};
    if (next == 0) {
      step.order += MaxSpread(shape, first) + MaxSpread(shape, second);
      worst = PredictStep(costs, shape, step);
    }
    for (const FormsKind factor : {first, second}) {
      if (std::ranges::count(kinds, factor) == 0) kinds.push_back(factor);
    }
  }
  if (usual.seconds >= engine.seconds) return {engine};
  const double bytes =
      std::max({usual.bytes, engine.bytes, std::min(worst.bytes, 3 * engine.bytes)});
  return {
      {std::max(usual.seconds, std::min(2 * engine.seconds, worst.seconds) / kMaxSurprise), bytes},
      Cost{engine.seconds, bytes}};
}

}  // namespace listdec
