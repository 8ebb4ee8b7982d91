#include "core/poly/jets.h"

#include <algorithm>

#include "core/cancellation.h"
#include "core/poly/arithmetic.h"
#include "core/poly/product.h"
#include "core/poly/product_cost.h"

namespace listdec {
namespace {

// A table is a few times faster than the tree while it stays near the L2 cache.
constexpr double kMaxTableBytes = 2 << 20;

// Up to this many coefficients, Horner's rule beats products.
size_t PlainLength(const FieldCosts& costs) { return costs.scaled_add < 1 ? 128 : 32; }

bool PrefersTable(const FieldCosts& costs, size_t elements, size_t length) {
  return static_cast<double>(elements) * static_cast<double>(length * costs.element_bytes) <=
             kMaxTableBytes &&
         (costs.scaled_add < 1 || length <= 128);
}

template <class E>
std::vector<E> Repeated(std::span<const E> points, size_t times) {
  std::vector<E> nodes;
  nodes.reserve(points.size() * times);
  for (const E& point : points) nodes.insert(nodes.end(), times, point);
  return nodes;
}

// p(point + T). powers[i] is (point + T)^(2^i), filled in as needed.
template <Field F>
Poly<F> Translate(const F& field, View<F> p, std::vector<Poly<F>>& powers) {
  const size_t n = p.size();
  if (n <= PlainLength(field.costs())) {
    // The value so far fills the top of the array, so a factor T moves nothing.
    Poly<F> value = Copy(p);
    for (size_t done = 1; done < n; ++done) {
      Element<F>* const low = &value[n - done - 1];
      field.kernels().AddScaled(low, low, low + 1, powers[0][0], done);
    }
    return value;
  }
  PollBudget();
  const size_t level = std::bit_width(n - 1) - 1;
  while (powers.size() <= level) powers.push_back(Multiply(field, powers.back(), powers.back()));
  const size_t half = size_t{1} << level;
  const Poly<F> high = Translate(field, p.subspan(half), powers);
  Poly<F> value = Multiply(field, high, powers[level]);
  AddScaled(field, value, Translate(field, p.first(half), powers), Element<F>{1});
  return value;
}

}  // namespace

template <Field F>
Poly<F> Jet(const F& field, View<F> f, Element<F> point, size_t order) {
  Poly<F> jet;
  if (IsZero(point)) {
    jet = Copy(Slice(f, {0, order}));
  } else if (order == 1) {
    jet = {Evaluate(field, f, point)};
  } else {
    const bool reduce = f.size() > std::max(2 * order, PlainLength(field.costs()));
    const Poly<F> remainder =
        reduce ? Divide(field, f, Vanishing(field, Vector<F>(order, point))).remainder : Poly<F>();
    std::vector<Poly<F>> powers = {{point, Element<F>{1}}};
    jet = Translate(field, reduce ? View<F>(remainder) : f, powers);
  }
  jet.resize(order);
  return jet;
}

template <Field F>
JetSet<F>::JetSet(const F& field, View<F> points, size_t order, size_t length)
    : field_(field),
      order_(order),
      nodes_(Repeated(points, order)),
      links_(nodes_.size(), Element<F>{1}),
      tree_(field, nodes_, PlainLength(field.costs()) / 2, order),
      weights_(nodes_.size()) {
  const size_t n = links_.size();
  for (size_t at = 0; at < n; at += order) {
    links_[at] = {};
    weights_[at] = Element<F>{1};
  }
  weights_ = TreeJets(SumOfFractions(weights_));
  PollMeter meter;
  for (size_t at = 0; at < n; at += order) {
    std::ranges::copy(InverseSeries<F>(field, {&weights_[at], order}, order), &weights_[at]);
    meter.Spend(32 * order);
  }
  if (!PrefersTable(field.costs(), n, length)) return;
  // One element in front, for the kernel to read.
  table_.resize(1 + length * n);
  for (size_t at = 0; at < n; at += order) table_[1 + at] = Element<F>{1};
  for (size_t at = 1; at + n < table_.size(); at += n) {
    field.kernels().MultiplyByLinear(&table_[at + n], &table_[at], nodes_.data(), links_.data(), {},
                                     n);
  }
}

template <Field F>
Vector<F> JetSet<F>::Evaluate(View<F> f) const {
  if (table_.empty()) return TreeJets(f);
  Vector<F> jets(nodes_.size());
  field_.kernels().AddCombination(jets.data(), f.data(), f.size(), &table_[1], std::ssize(jets),
                                  jets.size());
  return jets;
}

template <Field F>
Poly<F> JetSet<F>::Interpolate(View<F> jets) const {
  Vector<F> parts(jets.size());
  PollMeter meter;
  for (size_t at = 0; at < jets.size(); at += order_) {
    std::ranges::copy(
        Multiply<F>(field_, jets.subspan(at, order_), {&weights_[at], order_}, {0, order_}),
        &parts[at]);
    meter.Spend(order_ * order_);
  }
  return SumOfFractions(parts);
}

template <Field F>
Poly<F> JetSet<F>::SumOfFractions(View<F> jets) const {
  Poly<F> sum = tree_.NumeratorOfSum([&](const typename ProductTree<F>::Leaf& leaf) {
    const size_t n = leaf.roots.size();
    if (n == order_)
      return Jet(field_, jets.subspan(leaf.offset, n), field_.Negate(leaf.roots[0]), n);
    // Horner's rule: N / M + e / T^b is (..(N T + e[b - 1] M) T + ..) T + e[0] M over M T^b. N and
    // M each have a slot, so that one pass multiplies both.
    Vector<F> current(2 * n + 3);
    Vector<F> next(current.size());
    current[n + 2] = Element<F>{1};
    for (size_t at = 0; at < n; at += order_) {
      const Poly<F> modulus(&current[n + 2], &current[n + 2] + at + 1);
      for (size_t t = order_; t-- > 0;) {
        field_.kernels().AddScaled(&next[1], current.data(), &current[1],
                                   field_.Negate(leaf.roots[at]), 2 * n + 2);
        current.swap(next);
        field_.kernels().AddScaled(&current[1], &current[1], modulus.data(),
                                   jets[leaf.offset + at + t], at + 1);
      }
    }
    return Poly<F>(&current[1], &current[1] + n);
  });
  sum.resize(jets.size());
  return sum;
}

template <Field F>
Vector<F> JetSet<F>::TreeJets(View<F> f) const {
  const Kernels<Element<F>>& kernels = field_.kernels();
  Vector<F> jets(nodes_.size());
  tree_.ForEachRemainder(f, [&](const typename ProductTree<F>::Leaf& leaf,
                                const Poly<F>& remainder) {
    const size_t n = leaf.roots.size();
    if (n == order_) {
      std::ranges::copy(Jet(field_, remainder, leaf.roots[0], n), &jets[leaf.offset]);
      return;
    }
    // Horner's rule on all the leaf's jets at once.
    Vector<F> ones(n);
    for (size_t at = 0; at < n; at += order_) ones[at] = Element<F>{1};
    Vector<F> value(1 + n);
    Vector<F> times_x(n);
    for (size_t t = n; t-- > 0;) {
      kernels.MultiplyByLinear(times_x.data(), &value[1], leaf.roots.data(), links_.data(), {}, n);
      kernels.AddScaled(&value[1], times_x.data(), ones.data(), remainder[t], n);
    }
    std::copy_n(&value[1], n, &jets[leaf.offset]);
  });
  return jets;
}

PointSetCosts PredictJetSet(const FieldCosts& costs, size_t points, size_t order, size_t length) {
  PointSetCosts tree = PredictPointSet(costs, points * order, false);
  tree.build.seconds +=
      1e-9 * (tree.pass_nanos +
              Real(points) *
                  (costs.inverse + 4 * ProductNanos(costs, {.a = Real(order), .b = Real(order)})));
  if (!PrefersTable(costs, points * order, length)) return tree;
  const auto elements = static_cast<double>(points * order * (length + 2));
  return {{tree.build.seconds + 1e-9 * elements * (costs.pointwise + 0.5),
           tree.build.bytes + elements * static_cast<double>(costs.element_bytes)},
          elements * costs.term + static_cast<double>(length)};
}

#define INSTANTIATE(F)                                         \
  template Poly<F> Jet(const F&, View<F>, Element<F>, size_t); \
  template class JetSet<F>
LISTDEC_FOR_EACH_FIELD(INSTANTIATE);

}  // namespace listdec
