#include "core/poly/subgroup.h"

#include <algorithm>

#include "core/field/element_index.h"
#include "core/field/power.h"

namespace listdec {
namespace {

// The points are in the order that the transform gives, times a factor s.
template <Field F>
class TransformPoints final : public PointSet<F> {
  using E = Element<F>;

 public:
  TransformPoints(const F& field, size_t n, const E& s)
      : PointSet<F>(field, Vector<F>(n)),
        ntt_(field.ntt()->kernels()),
        tables_(field.ntt()->TablesFor(n)),
        inverse_size_(field.Inverse(field.FromInteger(n))) {
    this->points_[1] = s;
    ntt_.Forward(this->points_.data(), n, tables_->forward());
    this->vanishing_.resize(n + 1);
    this->vanishing_[0] = field.Negate(Power(field, s, n));
    this->vanishing_[n] = E{1};
    if (s == E{1}) return;
    powers_ = Powers(field, s, n);
    inverse_powers_ = Powers(field, field.Inverse(s), n);
  }

  Vector<F> Evaluate(View<F> f) const override {
    const F& field = this->field_;
    const size_t n = this->size();
    Vector<F> values;
    values.reserve(n);
    values.assign(f.begin(), f.begin() + std::min(n, f.size()));
    MultiplyBy(powers_, values);
    values.resize(n);
    if (f.size() > n)
      values[0] = field.Subtract(values[0], field.Multiply(f[n], this->vanishing_[0]));
    ntt_.Forward(values.data(), n, tables_->forward());
    return values;
  }

  // Entry j of the inverse transform is the power sum of exponent n - j.
  Poly<F> Tail(View<F> c, size_t length) const override {
    Poly<F> sums = Inverse(c);
    std::ranges::rotate(sums, sums.begin() + 1);
    sums.erase(sums.begin(), sums.end() - length);
    if (powers_.empty()) return sums;
    std::ranges::reverse(sums);
    MultiplyBy(powers_, sums);
    std::ranges::reverse(sums);
    return sums;
  }

  Poly<F> Interpolate(View<F> values, size_t length) const override {
    Poly<F> f = Inverse(values);
    f.resize(length);
    this->field_.kernels().Scale(f.data(), f.data(), inverse_size_, length);
    MultiplyBy(inverse_powers_, f);
    return f;
  }

 private:
  Vector<F> Inverse(View<F> values) const {
    Vector<F> result = Copy(values);
    ntt_.Inverse(result.data(), result.size(), tables_->inverse());
    return result;
  }

  void MultiplyBy(View<F> factors, Vector<F>& values) const {
    this->field_.kernels().Multiply(values.data(), values.data(), factors.data(),
                                    std::min(factors.size(), values.size()));
  }

  const NttKernels<E>& ntt_;
  std::shared_ptr<const typename F::OwnNtt::Tables> tables_;
  E inverse_size_;
  // Of s. Empty for a subgroup.
  Vector<F> powers_;
  Vector<F> inverse_powers_;
};

template <Field F>
class ReorderedPoints final : public PointSet<F> {
 public:
  ReorderedPoints(const F& field, std::unique_ptr<PointSet<F>> set, Vector<F> points)
      : PointSet<F>(field, std::move(points)), set_(std::move(set)), places_(this->size()) {
    this->vanishing_ = set_->vanishing();
    ElementIndex<Element<F>> index(set_->points());
    for (uint32_t i = 0; i < this->size(); ++i) index.Add(i);
    for (size_t i = 0; i < this->size(); ++i) places_[i] = index.Find(this->points_[i]).value();
  }

  Vector<F> Evaluate(View<F> f) const override {
    const Vector<F> inner = set_->Evaluate(f);
    Vector<F> values(inner.size());
    for (size_t i = 0; i < values.size(); ++i) values[i] = inner[places_[i]];
    return values;
  }

  Poly<F> Tail(View<F> c, size_t length) const override { return set_->Tail(Inner(c), length); }

  Poly<F> Interpolate(View<F> values, size_t length) const override {
    return set_->Interpolate(Inner(values), length);
  }

 private:
  Vector<F> Inner(View<F> values) const {
    Vector<F> inner(this->size());
    for (size_t i = 0; i < values.size(); ++i) inner[places_[i]] = values[i];
    return inner;
  }

  std::unique_ptr<PointSet<F>> set_;
  std::vector<uint32_t> places_;
};

std::vector<size_t> PrimeFactors(size_t n) {
  std::vector<size_t> primes;
  for (size_t d = 2; n > 1; ++d) {
    if (n % d == 0) primes.push_back(d);
    while (n % d == 0) n /= d;
  }
  return primes;
}

}  // namespace

template <Field F>
Element<F> RatioOf(const F& field, const Vector<F>& points) {
  if (IsZero(points[0])) return {};
  const Element<F> ratio = field.Multiply(points[1], field.Inverse(points[0]));
  Vector<F> next(points.size() - 1);
  field.kernels().Scale(next.data(), points.data(), ratio, next.size());
  return std::equal(next.begin(), next.end(), points.begin() + 1) ? ratio : Element<F>{};
}

template <Field F>
std::optional<Element<F>> CosetRatio(const F& field, View<F> points) {
  using E = Element<F>;
  const size_t n = points.size();
  const E power = Power(field, points[0], n);
  if (IsZero(power)) return std::nullopt;
  const E inverse = field.Inverse(points[0]);
  const std::vector<size_t> primes = PrimeFactors(n);
  PollMeter meter;
  for (const E& point : points) {
    const E ratio = field.Multiply(point, inverse);
    if (Power(field, ratio, n) != E{1}) break;
    meter.Spend(std::bit_width(n) * (1 + primes.size()));
    if (std::ranges::any_of(primes, [&](size_t r) { return Power(field, ratio, n / r) == E{1}; }))
      continue;
    ElementIndex<E> index(points);
    for (uint32_t i = 0; i < n; ++i) index.Add(i);
    E next = points[0];
    for (size_t i = 1; i < n; ++i) {
      if (!index.Find(next = field.Multiply(next, ratio))) return std::nullopt;
    }
    return ratio;
  }
  return std::nullopt;
}

template <Field F>
std::unique_ptr<PointSet<F>> MakeTransformPoints(const F& field, View<F> points) {
  if constexpr (F::kMayBeOddPrime) {
    const bool is_subgroup = Power(field, points[0], points.size()) == Element<F>{1};
    return std::make_unique<TransformPoints<F>>(field, points.size(),
                                                is_subgroup ? Element<F>{1} : points[0]);
  }
  return nullptr;
}

template <Field F>
std::unique_ptr<PointSet<F>> Reordered(const F& field, std::unique_ptr<PointSet<F>> set,
                                       Vector<F> points) {
  if (set->points() == points) return set;
  return std::make_unique<ReorderedPoints<F>>(field, std::move(set), std::move(points));
}

#define INSTANTIATE(F)                                                          \
  template Element<F> RatioOf(const F&, const Vector<F>&);                      \
  template std::optional<Element<F>> CosetRatio(const F&, View<F>);             \
  template std::unique_ptr<PointSet<F>> MakeTransformPoints(const F&, View<F>); \
  template std::unique_ptr<PointSet<F>> Reordered(const F&, std::unique_ptr<PointSet<F>>, Vector<F>)
LISTDEC_FOR_EACH_FIELD(INSTANTIATE);

}  // namespace listdec
