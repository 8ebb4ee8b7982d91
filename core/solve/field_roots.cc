#include "core/solve/field_roots.h"

#include <algorithm>

#include "core/cancellation.h"
#include "core/field/random.h"
#include "core/poly/arithmetic.h"
#include "core/poly/product_cost.h"

namespace listdec {
namespace {

double SearchNanos(const FieldInfo& field, const FieldCosts& costs, double degree) {
  return static_cast<double>(field.size[0]) * (degree * costs.pointwise + 0.5);
}

double SplitNanos(const FieldInfo& field, const FieldCosts& costs, double degree) {
  // A few modular powers, each of a product and a division per bit.
  return 3 * field.bits *
         (3 * ProductNanos(costs, {.a = degree, .b = degree}) + 3 * kAllocationNanos +
          degree * kKernelCallNanos);
}

bool PrefersSearch(const FieldInfo& field, const FieldCosts& costs, double degree) {
  if (!field.HasAtLeast(257)) return true;
  return field.bits <= 24 && SearchNanos(field, costs, degree) < SplitNanos(field, costs, degree);
}

template <Field F>
Vector<F> SearchRoots(const F& field, View<F> p) {
  using E = Element<F>;
  Vector<F> points(field.info().size[0]);
  std::ranges::generate(points, [i = size_t{0}]() mutable { return static_cast<E>(i++); });
  Vector<F> values(points.size(), p.back());
  PollMeter meter;
  for (size_t j = p.size() - 1; j-- > 0;) {
    field.kernels().HornerStep(values.data(), points.data(), p[j], points.size());
    meter.Spend(points.size());
  }
  // A nonzero polynomial has no more roots than its degree.
  std::vector<uint32_t> places(p.size());
  Vector<F> roots(field.kernels().FindZeros(places.data(), values.data(), values.size()));
  for (size_t i = 0; i < roots.size(); ++i) roots[i] = points[places[i]];
  return roots;
}

// A polynomial that vanishes on about half of the field, modulo p: the trace of c X in
// characteristic 2, and otherwise (X + c)^((q - 1) / 2) - 1.
template <Field F>
Poly<F> Splitter(const F& field, const Poly<F>& p, Element<F> c) {
  using E = Element<F>;
  const FieldInfo& info = field.info();
  if (info.characteristic == 2) {
    constexpr uint64_t kTwo = 2;
    Poly<F> term = {E{}, c};
    Poly<F> trace;
    for (int i = 0; i < info.degree; ++i) {
      AddScaled(field, trace, term, E{1});
      term = PowerModulo(field, term, {&kTwo, 1}, p);
    }
    return trace;
  }
  Poly<F> power = PowerModulo(field, Poly<F>{c, E{1}}, info.HalfOfSize(), p);
  AddScaled(field, power, Poly<F>{E{1}}, field.Negate(E{1}));
  return power;
}

// Cantor and Zassenhaus. The seed affects only the time taken.
template <Field F>
Vector<F> SplitRoots(const F& field, const Poly<F>& p) {
  using E = Element<F>;
  const FieldInfo& info = field.info();
  const Poly<F> x = {E{}, E{1}};
  Poly<F> all_elements = PowerModulo(field, x, info.size, p);
  AddScaled(field, all_elements, x, field.Negate(E{1}));
  Vector<F> roots;
  Random random(1);
  for (std::vector<Poly<F>> open = {Gcd(field, p, all_elements)}; !open.empty();) {
    const Poly<F> product = std::move(open.back());
    open.pop_back();
    if (product.size() == 2) roots.push_back(field.Negate(product[0]));
    if (product.size() <= 2) continue;
    Poly<F> factor = Gcd(field, product, Splitter(field, product, random.Elements(field, 1)[0]));
    open.push_back(Divide(field, product, factor).quotient);
    open.push_back(std::move(factor));
  }
  std::ranges::sort(roots);
  return roots;
}

}  // namespace

template <Field F>
Vector<F> FieldRoots(const F& field, View<F> p) {
  while (IsZero(p.back())) p = p.first(p.size() - 1);
  if (p.size() == 1) return {};
  if (p.size() == 2) return {field.Negate(field.Multiply(p[0], field.Inverse(p[1])))};
  // Structured words give the same root many times over, at every step of a solver. The roots of a
  // degree below the characteristic are those of p / gcd(p, p').
  if (field.info().HasAtLeast(257) && p.size() <= field.info().characteristic) {
    const Poly<F> repeated = Gcd(field, Copy(p), Derivative(field, p));
    if (repeated.size() > 1) return FieldRoots(field, Divide(field, p, repeated).quotient);
  }
  if (PrefersSearch(field.info(), field.costs(), static_cast<double>(p.size() - 1))) {
    return SearchRoots(field, p);
  }
  return SplitRoots(field, Copy(p));
}

double PredictFieldRootsNanos(const FieldInfo& field, const FieldCosts& costs, double degree) {
  return PrefersSearch(field, costs, degree) ? SearchNanos(field, costs, degree)
                                             : SplitNanos(field, costs, degree);
}

#define INSTANTIATE(F) template Vector<F> FieldRoots(const F&, View<F>)
LISTDEC_FOR_EACH_FIELD(INSTANTIATE);

}  // namespace listdec
