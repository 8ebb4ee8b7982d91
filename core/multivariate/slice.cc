#include "core/multivariate/slice.h"

#include <algorithm>

#include "absl/strings/str_cat.h"

namespace listdec {
namespace {

// While a slice can add an equation, a random one does so with a chance of at least 1 in its
// field's size, and usually near 1.
constexpr int kMaxUselessDraws = 400;

}  // namespace

Slicer::Slicer(const LocalContext& context, size_t dimension, Values origin, Values first_direction)
    : context_(context),
      derivatives_(dimension, context.shape.order() - 1),
      origin_(std::move(origin)),
      first_direction_(std::move(first_direction)) {}

std::vector<CurveTerm> Slicer::DrawDirections(Random& random) const {
  std::vector<CurveTerm> directions;
  LinearSystem span(context_.field, origin_.size());
  while (directions.size() < derivatives_.variables()) {
    Values direction = directions.empty() && !first_direction_.empty()
                           ? first_direction_
                           : random.Elements(context_.field, origin_.size());
    if (span.Add(direction) == LinearSystem::Outcome::kNew) {
      directions.push_back({directions.size(), 1, std::move(direction)});
    }
  }
  return directions;
}

std::vector<uint32_t> Slicer::Positions(std::span<const CurveTerm> directions) const {
  const size_t v = origin_.size();
  Values points = origin_;
  PollMeter meter;
  for (const CurveTerm& term : directions) {
    const size_t done = points.size();
    points.resize(done * context_.shape.q);
    for (size_t at = done; at < points.size(); at += v) {
      context_.field.kernels().AddScaled(&points[at], &points[at % done], term.direction.data(),
                                         at / done, v);
      meter.Spend(v);
    }
  }
  std::vector<uint32_t> positions;
  for (size_t at = 0; at < points.size(); at += v) {
    positions.push_back(context_.shape.PositionOf({&points[at], v}));
  }
  return positions;
}

LocalSlice Slicer::Draw(Random& random) const {
  const std::vector<CurveTerm> directions = DrawDirections(random);
  return {Positions(directions),
          {context_.field, context_.shape.derivatives, derivatives_, directions}};
}

std::vector<LocalSlice> Slicer::DrawUntilDetermined(LinearSystem known, size_t sides,
                                                    std::span<const size_t> wanted,
                                                    Random& random) const {
  const Values zeros(sides * derivatives_.size());
  std::vector<LocalSlice> slices;
  for (int useless = 0; !DeterminesAll(known, wanted);) {
    if (++useless > kMaxUselessDraws) {
      Abandon(absl::OutOfRangeError(absl::StrCat(
          "order is ", context_.shape.order(), ", but slices over a field of ", context_.shape.q,
          " elements determine derivatives only for an order of up to ", context_.shape.q + 1)));
    }
    const std::vector<CurveTerm> directions = DrawDirections(random);
    Pullback pullback(context_.field, context_.shape.derivatives, derivatives_, directions);
    const size_t rank = known.rank();
    AddEquations(pullback, zeros, known);
    if (known.rank() == rank) continue;
    slices.push_back({Positions(directions), std::move(pullback)});
    useless = 0;
  }
  return slices;
}

LinearSystem::Outcome AddEquations(const Pullback& pullback, std::span<const uint64_t> symbols,
                                   LinearSystem& system) {
  using enum LinearSystem::Outcome;
  LinearSystem::Outcome overall = kRedundant;
  for (size_t j = 0; j < pullback.width(); ++j) {
    Values equation = pullback.Weights(j);
    for (size_t at = j; at < symbols.size(); at += pullback.width()) {
      equation.push_back(symbols[at]);
    }
    const LinearSystem::Outcome outcome = system.Add(std::move(equation));
    if (outcome != kRedundant && overall != kContradiction) overall = outcome;
  }
  return overall;
}

bool DeterminesAll(const LinearSystem& system, std::span<const size_t> unknowns) {
  return std::ranges::all_of(unknowns, [&](size_t i) { return system.Determines(i); });
}

}  // namespace listdec
