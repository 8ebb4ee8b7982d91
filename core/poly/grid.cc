#include "core/poly/grid.h"

#include <algorithm>
#include <cmath>

#include "core/cancellation.h"

namespace listdec {
namespace {

template <Field F>
Vector<F> AllElements(size_t q) {
  Vector<F> elements(q);
  for (size_t i = 0; i < q; ++i) elements[i] = static_cast<Element<F>>(i);
  return elements;
}

}  // namespace

GridShape::GridShape(size_t q, size_t variables, size_t degree, size_t order)
    : q(q), monomials(variables, degree), derivatives(variables, order - 1) {
  for (size_t j = 0; j < variables; ++j) length *= q;
}

std::vector<uint64_t> GridShape::PointAt(size_t position) const {
  std::vector<uint64_t> point(variables());
  for (size_t j = 0; j < point.size(); ++j, position /= q) point[j] = position % q;
  return point;
}

size_t GridShape::PositionOf(std::span<const uint64_t> point) const {
  size_t position = 0;
  for (size_t j = point.size(); j-- > 0;) position = position * q + point[j];
  return position;
}

size_t GridShape::PlaceOf(std::span<const uint32_t> exponents) const {
  size_t position = 0;
  size_t derivative = 0;
  size_t sum = 0;
  for (size_t j = exponents.size(); j-- > 0;) {
    position = position * q + exponents[j] % q;
    sum += exponents[j] / q;
    derivative += derivatives.Below(exponents.size() - j, sum);
  }
  return position * width() + derivative;
}

std::vector<uint32_t> GridShape::Places() const {
  std::vector<uint32_t> places(monomials.size());
  PollMeter meter;
  monomials.ForEachLexicographic([&](std::span<const uint32_t> exponents, size_t /*sum*/) {
    places[monomials.IndexOf(exponents)] = PlaceOf(exponents);
    meter.Spend(1);
  });
  return places;
}

template <Field F>
Grid<F>::Grid(const F& field, const GridShape& shape)
    : field_(field),
      shape_(shape),
      jets_(field, AllElements<F>(shape.q), shape.order(), shape.degree() + 1),
      runs_(shape.variables()) {
  for (size_t u = 0; u < runs_.size(); ++u) {
    Exponents(u, shape.degree()).ForEachLexicographic([&](auto /*exponents*/, size_t sum) {
      runs_[u].push_back(shape.degree() + 1 - sum);
    });
  }
  std::vector<uint32_t> lexicographic(shape.monomials.size());
  std::vector<uint32_t> turned(shape.variables());
  PollMeter meter;
  shape.monomials.ForEachLexicographic([&](std::span<const uint32_t> exponents, size_t /*sum*/) {
    graded_.push_back(shape.monomials.IndexOf(exponents));
    lexicographic[graded_.back()] = graded_.size() - 1;
    std::ranges::rotate_copy(exponents, exponents.begin() + 1, turned.begin());
    rotated_.push_back(shape.monomials.IndexOf(turned));
    meter.Spend(1);
  });
  for (uint32_t& index : rotated_) index = lexicographic[index];
}

template <Field F>
Vector<F> Grid<F>::ToLexicographic(View<F> graded) const {
  Vector<F> result(graded.size());
  for (size_t i = 0; i < result.size(); ++i) result[i] = graded[graded_[i]];
  return result;
}

template <Field F>
Vector<F> Grid<F>::Evaluate(View<F> coefficients) const {
  Vector<F> word(shape_.length * shape_.width());
  Descend({shape_.variables(), 0, 0, 0}, ToLexicographic(coefficients), word);
  return word;
}

template <Field F>
void Grid<F>::Descend(const Branch& branch, View<F> coefficients, Vector<F>& word) const {
  const std::vector<uint32_t>& runs = runs_[branch.left - 1];
  const size_t q = shape_.q;
  const size_t order = shape_.order();
  const size_t orders = order - branch.total_order;
  // For each value and derivative of this variable, a polynomial in those before it.
  Vector<F> table(q * orders * runs.size());
  PollMeter meter;
  for (size_t r = 0; r < runs.size(); ++r) {
    const Vector<F> jets = jets_.Evaluate(coefficients.first(runs[r]));
    coefficients = coefficients.subspan(runs[r]);
    for (size_t a = 0; a < q; ++a) {
      for (size_t j = 0; j < orders; ++j)
        table[(j * q + a) * runs.size() + r] = jets[a * order + j];
    }
    meter.Spend(jets.size());
  }
  if (branch.left > 1) PollBudget();
  for (size_t j = 0; j < orders; ++j) {
    Branch next = {branch.left - 1, branch.position * q, branch.total_order + j, branch.derivative};
    next.derivative += shape_.derivatives.Below(shape_.variables() - next.left, next.total_order);
    for (size_t a = 0; a < q; ++a, ++next.position) {
      if (next.left == 0) {
        word[next.position * shape_.width() + next.derivative] = table[j * q + a];
      } else {
        Descend(next, View<F>(table).subspan((j * q + a) * runs.size(), runs.size()), word);
      }
    }
  }
}

// In one variable, the values of the Newton basis on the nodes 0, 1, ..., q - 1, 0, 1, ... form a
// lower triangle, and its coefficients an upper one. So each variable's map keeps the total degree.
template <Field F>
Vector<F> Grid<F>::Interpolate(View<F> values) const {
  Vector<F> work = ToLexicographic(values);
  for (const auto step : {&Grid::ToNewtonBasis, &Grid::FromNewtonBasis}) {
    for (size_t j = 0; j < shape_.variables(); ++j) {
      (this->*step)(work);
      Rotate(work);
    }
  }
  Vector<F> coefficients(work.size());
  for (size_t i = 0; i < work.size(); ++i) coefficients[graded_[i]] = work[i];
  return coefficients;
}

template <Field F>
void Grid<F>::ToNewtonBasis(Vector<F>& values) const {
  using E = Element<F>;
  const Kernels<E>& kernels = field_.kernels();
  const size_t q = shape_.q;
  const size_t count = shape_.degree() + 1;
  Vector<F> nodes(count);
  for (size_t t = 0; t < count; ++t) nodes[t] = static_cast<E>(t % q);
  // The values of basis polynomial e.
  Vector<F> basis(count);
  std::fill_n(basis.begin(), std::min(q, count), E{1});
  Vector<F> next(count);
  std::vector<std::span<E>> runs;
  for (E* start = values.data(); const uint32_t length : runs_.back()) {
    start += runs.emplace_back(start, length).size();
  }
  std::ranges::sort(runs, std::greater<>(), &std::span<E>::size);
  PollMeter meter;
  for (size_t e = 0; e < count; ++e) {
    const E inverse = field_.Inverse(basis[e]);
    while (runs.back().size() <= e) runs.pop_back();
    for (const std::span<E> run : runs) {
      E* const rest = run.data() + e + 1;
      run[e] = field_.Multiply(run[e], inverse);
      kernels.AddScaled(rest, rest, basis.data() + e + 1, field_.Negate(run[e]),
                        run.size() - e - 1);
      meter.Spend(run.size() - e);
    }
    kernels.Multiply(next.data(), basis.data(), nodes.data(), count);
    kernels.AddScaled(next.data(), next.data(), basis.data(), field_.Negate(nodes[e]), count);
    if (count > q) kernels.Add(&next[q], &next[q], basis.data(), count - q);
    basis.swap(next);
  }
}

template <Field F>
void Grid<F>::FromNewtonBasis(Vector<F>& coefficients) const {
  Element<F>* run = coefficients.data();
  PollMeter meter;
  for (const uint32_t length : runs_.back()) {
    for (size_t e = length - 1; e-- > 0;) {
      field_.kernels().AddScaled(run + e, run + e, run + e + 1,
                                 field_.Negate(static_cast<Element<F>>(e % shape_.q)),
                                 length - 1 - e);
      meter.Spend(length - e);
    }
    run += length;
  }
}

template <Field F>
void Grid<F>::Rotate(Vector<F>& coefficients) const {
  Vector<F> result(coefficients.size());
  for (size_t i = 0; i < result.size(); ++i) result[rotated_[i]] = coefficients[i];
  coefficients = std::move(result);
  PollBudget();
}

GridCosts PredictGrid(const FieldCosts& costs, size_t q, size_t variables, size_t degree,
                      size_t order) {
  const PointSetCosts jets = PredictJetSet(costs, q, order, degree + 1);
  double passes = 0;
  for (size_t fixed = 0; fixed < variables; ++fixed) {
    passes += std::pow(q, fixed) * CountExponents(fixed, order - 1) *
              CountExponents(variables - fixed - 1, degree);
  }
  const double size = CountExponents(variables, degree);
  const double steps = size * Real(variables);
  return {
      .build = {jets.build.seconds + 1e-8 * steps, jets.build.bytes + 16 * size},
      .evaluate_nanos = passes * (jets.pass_nanos + 3 * kAllocationNanos + Real(q * order)),
      .interpolate_nanos =
          2 * steps * (4 * kKernelCallNanos + costs.scaled_add * Real(degree) / Real(variables)) +
          Real(variables * degree) * (costs.inverse + 2 * Real(degree) * costs.pointwise)};
}

#define INSTANTIATE(F) template class Grid<F>
LISTDEC_FOR_EACH_FIELD(INSTANTIATE);

}  // namespace listdec
