#include "core/poly/arithmetic.h"

#include <algorithm>
#include <bit>

#include "core/cancellation.h"
#include "core/field/power.h"
#include "core/poly/product.h"

namespace listdec {
namespace {

// Up to these sizes, one kernel call per coefficient beats the set-up of the fast methods.
constexpr size_t kPlainVanishing = 32;
constexpr size_t kPlainQuotient = 32;

template <Field F>
Division<F> LongDivision(const F& field, View<F> dividend, View<F> divisor) {
  using E = Element<F>;
  const size_t degree = divisor.size() - 1;
  Division<F> result = {Poly<F>(dividend.size() - degree), Copy(dividend)};
  const E inverse = divisor.back() == E{1} ? E{1} : field.Inverse(divisor.back());
  for (size_t i = result.quotient.size(); i-- > 0;) {
    E* const at = &result.remainder[i];
    result.quotient[i] = field.Multiply(at[degree], inverse);
    field.kernels().AddScaled(at, at, divisor.data(), field.Negate(result.quotient[i]), degree);
  }
  result.remainder.resize(degree);
  return result;
}

}  // namespace

template <Field F>
void AddScaled(const F& field, Poly<F>& sum, View<F> p, Element<F> c, size_t shift) {
  if (p.empty()) return;
  if (sum.size() < shift + p.size()) sum.resize(shift + p.size());
  field.kernels().AddScaled(&sum[shift], &sum[shift], p.data(), c, p.size());
  Trim(sum);
}

template <Field F>
Element<F> Evaluate(const F& field, View<F> p, Element<F> x) {
  Element<F> value{};
  for (size_t i = p.size(); i-- > 0;) value = field.Add(field.Multiply(value, x), p[i]);
  return value;
}

template <Field F>
Poly<F> Derivative(const F& field, View<F> p) {
  Poly<F> derivative(p.empty() ? 0 : p.size() - 1);
  if (derivative.empty()) return derivative;
  for (size_t i = 1; i < p.size(); ++i) derivative[i - 1] = field.FromInteger(i);
  field.kernels().Multiply(derivative.data(), derivative.data(), &p[1], derivative.size());
  Trim(derivative);
  return derivative;
}

template <Field F>
Poly<F> Vanishing(const F& field, View<F> roots) {
  const size_t n = roots.size();
  if (n > kPlainVanishing) {
    if (n > 8 * kPlainVanishing) PollBudget();
    return Multiply(field, Vanishing(field, roots.first(n / 2)),
                    Vanishing(field, roots.subspan(n / 2)));
  }
  // The product so far fills the top of the array, so a factor X moves nothing.
  Poly<F> product(n + 1);
  product[n] = Element<F>{1};
  for (size_t done = 0; done < n; ++done) {
    Element<F>* const low = &product[n - done - 1];
    field.kernels().AddScaled(low, low, low + 1, field.Negate(roots[done]), done + 1);
  }
  return product;
}

template <Field F>
Poly<F> InverseSeries(const F& field, View<F> p, size_t count) {
  // Below this, scalar arithmetic beats two products.
  constexpr size_t kPlainInverse = 8;
  Poly<F> inverse;
  if (count <= kPlainInverse) {
    const Element<F> first = p[0] == Element<F>{1} ? p[0] : field.Inverse(p[0]);
    inverse.assign(count, first);
    for (size_t i = 1; i < count; ++i) {
      Element<F> sum{};
      for (size_t t = 1; t <= i && t < p.size(); ++t)
        sum = field.Subtract(sum, field.Multiply(p[t], inverse[i - t]));
      inverse[i] = field.Multiply(sum, first);
    }
    return inverse;
  }
  const size_t known = (count + 1) / 2;
  inverse = InverseSeries(field, p, known);
  const Poly<F> error = Multiply(field, p, inverse, {known, count - known});
  const Poly<F> correction = Multiply(field, error, inverse, {0, count - known});
  inverse.resize(count);
  field.kernels().Subtract(&inverse[known], &inverse[known], correction.data(), count - known);
  return inverse;
}

template <Field F>
Poly<F> Reciprocal(const F& field, View<F> p, size_t count) {
  const View<F> top = p.last(std::min(std::max<size_t>(count, 1), p.size()));
  Poly<F> reciprocal = InverseSeries(field, Poly<F>(top.rbegin(), top.rend()), count);
  std::ranges::reverse(reciprocal);
  return reciprocal;
}

template <Field F>
Division<F> Divide(const F& field, View<F> dividend, View<F> divisor, View<F> reciprocal) {
  const size_t degree = divisor.size() - 1;
  const size_t count = dividend.size() - std::min(dividend.size(), degree);
  Division<F> result;
  if (count == 0) {
    result.remainder = Copy(dividend);
  } else if (count <= kPlainQuotient || degree <= 1) {
    result = LongDivision(field, dividend, divisor);
  } else {
    const Poly<F> computed = reciprocal.empty() ? Reciprocal(field, divisor, count) : Poly<F>();
    if (reciprocal.empty()) reciprocal = computed;
    result.quotient =
        Multiply(field, dividend.last(count), reciprocal.last(count), {count - 1, count});
    result.remainder = Multiply(field, result.quotient, divisor, {0, degree});
    field.kernels().Subtract(result.remainder.data(), dividend.data(), result.remainder.data(),
                             degree);
  }
  Trim(result.quotient);
  Trim(result.remainder);
  return result;
}

template <Field F>
Poly<F> Gcd(const F& field, Poly<F> a, Poly<F> b) {
  Trim(a);
  Trim(b);
  PollMeter meter;
  while (!b.empty()) {
    a = std::exchange(b, Divide(field, a, b).remainder);
    meter.Spend(a.size());
  }
  if (!a.empty()) field.kernels().Scale(a.data(), a.data(), field.Inverse(a.back()), a.size());
  return a;
}

template <Field F>
Poly<F> PowerModulo(const F& field, View<F> base, std::span<const uint64_t> exponent,
                    View<F> modulus) {
  const Poly<F> reduced = Divide(field, base, modulus).remainder;
  const Poly<F> reciprocal =
      modulus.size() > kPlainQuotient ? Reciprocal(field, modulus, modulus.size()) : Poly<F>();
  Poly<F> power = Divide(field, Poly<F>{Element<F>{1}}, modulus).remainder;
  PollMeter meter;
  const auto multiply_by = [&](View<F> factor) {
    power = Divide(field, Multiply(field, power, factor), modulus, reciprocal).remainder;
    meter.Spend(modulus.size() * modulus.size());
  };
  for (size_t bit = 64 * (exponent.size() - 1) + std::bit_width(exponent.back()); bit-- > 0;) {
    multiply_by(power);
    if ((exponent[bit / 64] >> bit % 64 & 1) != 0) multiply_by(reduced);
  }
  return power;
}

// The coefficients of M / (X - a) are the partial values of Horner's rule for M at a.
template <Field F>
Vector<F> LagrangeMatrix(const F& field, View<F> points, Vector<F> scales) {
  const Kernels<Element<F>>& kernels = field.kernels();
  const size_t k = points.size();
  const Poly<F> vanishing = Vanishing<F>(field, points);
  Vector<F> matrix(k * k);
  Vector<F> partial(k);
  Vector<F> slopes(k);
  PollMeter meter;
  for (size_t j = k; j-- > 0;) {
    kernels.HornerStep(partial.data(), points.data(), vanishing[j + 1], k);
    CopyTo(partial, &matrix[j * k]);
    kernels.Multiply(slopes.data(), slopes.data(), points.data(), k);
    kernels.Add(slopes.data(), slopes.data(), partial.data(), k);
    meter.Spend(k);
  }
  InvertAll(field, std::span(slopes));
  kernels.Multiply(scales.data(), scales.data(), slopes.data(), k);
  for (size_t j = 0; j < k; ++j) {
    kernels.Multiply(&matrix[j * k], &matrix[j * k], scales.data(), k);
    meter.Spend(k);
  }
  return matrix;
}

#define INSTANTIATE(F)                                                      \
  template Vector<F> LagrangeMatrix(const F&, View<F>, Vector<F>);          \
  template void AddScaled(const F&, Poly<F>&, View<F>, Element<F>, size_t); \
  template Element<F> Evaluate(const F&, View<F>, Element<F>);              \
  template Poly<F> Derivative(const F&, View<F>);                           \
  template Poly<F> Vanishing(const F&, View<F>);                            \
  template Poly<F> InverseSeries(const F&, View<F>, size_t);                \
  template Poly<F> Reciprocal(const F&, View<F>, size_t);                   \
  template Division<F> Divide(const F&, View<F>, View<F>, View<F>);         \
  template Poly<F> Gcd(const F&, Poly<F>, Poly<F>);                         \
  template Poly<F> PowerModulo(const F&, View<F>, std::span<const uint64_t>, View<F>)
LISTDEC_FOR_EACH_FIELD(INSTANTIATE);

}  // namespace listdec
