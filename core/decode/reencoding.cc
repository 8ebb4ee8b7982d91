#include "core/decode/reencoding.h"

#include <algorithm>
#include <utility>

#include "core/interpolate/vanishing.h"
#include "core/poly/arithmetic.h"
#include "core/poly/fraction.h"
#include "core/poly/product.h"
#include "core/poly/product_cost.h"
#include "core/solve/series_roots.h"

namespace listdec {
namespace {

template <Field F>
class Reencoding {
  using E = Element<F>;

 public:
  Reencoding(const Grs<F>& code, const Observation<F>& input, const ReencodingShape& shape)
      : code_(code), field_(code.field()), input_(input), shape_(shape), m_(shape.multiplicity) {
    Vector<F> roots;
    roots.reserve(code.dimension());
    chosen_.reserve(code.dimension());
    others_.reserve(input.symbols.size());
    for (uint32_t i = 0; i < input.length; ++i) {
      if (input.count(i) == 1 && chosen_.size() < code.dimension()) {
        chosen_.push_back(i);
        roots.push_back(code.points().points()[i]);
        continue;
      }
      for (uint32_t s = input.first(i); s < input.first(i + 1); ++s) others_.push_back({i, s});
    }
    v_ = Vanishing<F>(field_, roots);
    FindJets();
  }

  std::vector<Poly<F>> Roots() const {
    const Poly<F> base = ThroughChosen();
    const auto k = static_cast<int64_t>(code_.dimension());
    BasisOptions options = {{}, shape_.max_degree, 1};
    for (int64_t j = 0; j < shape_.rows; ++j)
      options.shifts.push_back(k * std::max<int64_t>(0, shape_.multiplicity - j) + j * (k - 1));
    std::vector<Poly<F>> q = Interpolate(field_, ConditionsWithout(base), options).vectors.entries;
    Poly<F> power = v_;
    for (size_t j = m_; j-- > 0;) {
      if (j < q.size()) q[j] = Multiply(field_, q[j], power);
      if (j > 0) power = Multiply(field_, power, v_);
    }
    std::vector<Poly<F>> roots = SeriesRoots<F>(field_, q, k);
    for (Poly<F>& f : roots) field_.kernels().Add(f.data(), f.data(), base.data(), k);
    return roots;
  }

 private:
  E ValueOf(Place place) const {
    return field_.Multiply(input_.symbols[place.symbol], code_.divisor(place.position));
  }

  // Hasse's derivative t takes X^i to (i choose t) X^(i - t).
  void FindJets() {
    jets_.push_back(code_.points().Evaluate(v_));
    Vector<F> binomials(v_.size(), E{1});
    const size_t orders = std::max<size_t>(2, std::cmp_greater(shape_.rows, m_ + 1) ? m_ : 0);
    for (size_t t = 1; t < orders; ++t) {
      for (size_t i = 1; i < binomials.size(); ++i)
        binomials[i] = field_.Add(binomials[i], binomials[i - 1]);
      Poly<F> derivative = Copy(Slice(v_, {t}));
      field_.kernels().Multiply(derivative.data(), derivative.data(), binomials.data(),
                                derivative.size());
      jets_.push_back(code_.points().Evaluate(derivative));
    }
  }

  // Lagrange's formula, as the numerator of a sum of fractions. It has exactly k coefficients.
  Poly<F> ThroughChosen() const {
    Vector<F> slopes;
    slopes.reserve(chosen_.size());
    for (const uint32_t i : chosen_) slopes.push_back(jets_[1][i]);
    InvertAll(field_, std::span(slopes));
    Vector<F> residues(input_.length);
    for (size_t t = 0; t < chosen_.size(); ++t) {
      const uint32_t i = chosen_[t];
      residues[i] =
          field_.Multiply(ValueOf({i, static_cast<uint32_t>(input_.first(i))}), slopes[t]);
    }
    return Multiply(field_, code_.points().Tail(residues, chosen_.size()), v_,
                    NumeratorWindow(chosen_.size()));
  }

  Conditions<F> ConditionsWithout(const Poly<F>& base) const {
    const Vector<F> codeword = code_.points().Evaluate(base);
    const size_t count = others_.size();
    Vector<F> x(count);
    Vector<F> z(count);
    Vector<F> divisors(count);
    for (size_t t = 0; t < count; ++t) {
      const uint32_t i = others_[t].position;
      x[t] = code_.points().points()[i];
      z[t] = field_.Subtract(ValueOf(others_[t]), codeword[i]);
      divisors[t] = jets_[0][i];
    }
    InvertAll(field_, std::span(divisors));
    field_.kernels().Multiply(z.data(), z.data(), divisors.data(), count);
    Conditions<F> conditions = VanishAtPoints<F>(field_, x, z, shape_.rows, m_);
    MultiplyByPowersOfV(conditions);
    return conditions;
  }

  // Row j has the factor V^(j - m) past m. Its residues are constants until then.
  void MultiplyByPowersOfV(Conditions<F>& conditions) const {
    if (conditions.rows <= m_ + 1) return;
    const size_t each = conditions.count / others_.size();
    Vector<F> jet(m_);
    Vector<F> power(m_);
    PollMeter meter;
    for (size_t s = 0; s < others_.size(); ++s) {
      for (size_t t = 0; t < m_; ++t) power[t] = jet[t] = jets_[t][others_[s].position];
      for (size_t j = m_ + 1; j < conditions.rows; ++j) {
        for (size_t t = m_; j > m_ + 1 && t-- > 0;) {
          E sum{};
          for (size_t u = 0; u <= t; ++u)
            sum = field_.Add(sum, field_.Multiply(power[u], jet[t - u]));
          power[t] = sum;
        }
        E* residue = conditions.row(j) + s * each;
        for (size_t size = m_; size > 0; residue += size--) {
          const E constant = residue[0];
          for (size_t t = 0; t < size; ++t) residue[t] = field_.Multiply(constant, power[t]);
        }
        meter.Spend(2 * each);
      }
    }
  }

  const Grs<F>& code_;
  const F& field_;
  const Observation<F>& input_;
  ReencodingShape shape_;
  size_t m_;
  std::vector<uint32_t> chosen_;
  std::vector<Place> others_;
  Poly<F> v_;
  // The first derivatives of V at every point.
  std::vector<Vector<F>> jets_;
};

}  // namespace

template <Field F>
std::vector<Poly<F>> ReencodedRoots(const Grs<F>& code, const Observation<F>& input,
                                    const ReencodingShape& shape) {
  return Reencoding<F>(code, input, shape).Roots();
}

template <Field F>
double PredictReencodingNanos(const Grs<F>& code, const ReencodingShape& shape, double conditions) {
  const FieldCosts& costs = code.field().costs();
  const double m = Real(shape.multiplicity);
  const double k = Real(code.dimension());
  return (m + 3) * (code.pass_nanos() + 4 * kAllocationNanos) +
         4 * ProductNanos(costs, {.a = k, .b = k}) +
         2 * m * ProductNanos(costs, {.a = k, .b = m * k / 2}) + k * kKernelCallNanos +
         (6 * Real(code.length()) + 1.5 * std::max(0.0, Real(shape.rows) - m - 1) * conditions) *
             costs.multiply;
}

#define INSTANTIATE(F)                                                               \
  template std::vector<Poly<F>> ReencodedRoots(const Grs<F>&, const Observation<F>&, \
                                               const ReencodingShape&);              \
  template double PredictReencodingNanos(const Grs<F>&, const ReencodingShape&, double)
LISTDEC_FOR_EACH_FIELD(INSTANTIATE);

}  // namespace listdec
