#include "core/interpolate/multiplicity.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

#include "core/field/random.h"
#include "core/interpolate/multiplicity_cost.h"
#include "core/interpolate/verify.h"
#include "core/parallel.h"
#include "core/poly/arithmetic.h"
#include "core/poly/bivariate.h"
#include "core/poly/product.h"

namespace listdec {

namespace {

// For the rounding of degrees, and for chance.
constexpr double kSpareOrder = 3;

int64_t Sum(const std::vector<int64_t>& degrees) {
  return std::reduce(degrees.begin(), degrees.end());
}

// The first `precision` coefficients of each entry, from its form's degree down.
template <Field F>
PolyMatrix<F> Tops(const Basis<F>& forms, const std::vector<int64_t>& shifts, size_t precision) {
  PolyMatrix<F> tops(forms.vectors.rows, shifts.size());
  for (size_t i = 0; i < tops.rows; ++i) {
    for (size_t j = 0; j < tops.columns; ++j)
      tops.at(i, j) =
          Reversed<Element<F>>(forms.vectors.at(i, j), forms.degrees[i] - shifts[j], precision);
  }
  return tops;
}

// Some products of two bases, which should generate the forms of `kind`. The combinations that
// cancel their highest coefficients have an approximant basis. Once enough are cancelled, its
// lowest vectors are the relations among the products, and the others give a reduced basis.
template <Field F>
class Generators {
  using E = Element<F>;

 public:
  // Each later attempt has more of them.
  Generators(const F& field, const FormsShape& shape, FormsKind kind, const Basis<F>& first,
             const Basis<F>& second, size_t attempt)
      : field_(field), shape_(shape), kind_(kind), second_(second) {
    const size_t rank = first.degrees.size();
    const size_t usual = FormsToUse(kind.Factors().first) + attempt;
    const size_t high = CountHigh(first);
    const size_t lowest = rank - std::min(rank, usual + high);
    Mix(first, lowest);
    // A high form is dear to cancel, and a few of its products are enough.
    const size_t others = second.degrees.size();
    const size_t few = attempt > 0 ? others : std::min(others, usual + CountHigh(second));
    for (size_t a = lowest; a < rank; ++a) {
      for (size_t b = a + high < rank ? 0 : others - few; b < (&first == &second ? a + 1 : others);
           ++b) {
        pairs_.emplace_back(a - lowest, b);
        degrees_.push_back(first.degrees[a] + second.degrees[b]);
      }
    }
  }

  FormsStep Step() const {
    const auto [first, second] = kind_.Factors();
    const double products = Real(pairs_.size());
    const double spread =
        Real(std::ranges::max(degrees_)) - first.MeanDegree(shape_) - second.MeanDegree(shape_);
    return {kind_, Real(first_.degrees.size()), products,
            UsualOrder(shape_, kind_, products) + spread + kSpareOrder};
  }

  // A reduced basis, or one wanted form. Nothing, if the products or the order are too few.
  std::optional<Basis<F>> Reduce(size_t order) const {
    if (pairs_.size() < kind_.rank()) return std::nullopt;
    const BivariateProducts<F> bivariate(field_, kind_.rank());
    PolyMatrix<F> all = bivariate.Multiply(
        Tops(first_, shape_.Shifts(first_.vectors.columns - 1), order),
        Tops(second_, shape_.Shifts(second_.vectors.columns - 1), order), 1, {0, order});
    PolyMatrix<F> series(pairs_.size(), kind_.rank());
    for (size_t p = 0; p < series.rows; ++p) {
      const size_t row = pairs_[p].first * second_.vectors.rows + pairs_[p].second;
      for (size_t j = 0; j < series.columns; ++j) series.at(p, j) = std::move(all.at(row, j));
    }
    const bool is_last = kind_.multiplicity == shape_.multiplicity;
    const Basis<F> weights = Approximate(field_, series, order,
                                         {.shifts = degrees_,
                                          .max_vectors = is_last ? 1 : SIZE_MAX,
                                          .skipped_vectors = pairs_.size() - kind_.rank()});

    Basis<F> basis = {{}, weights.degrees};
    for (int64_t& degree : basis.degrees) degree -= static_cast<int64_t>(order);
    const bool is_wanted = basis.degrees[0] < kind_.multiplicity * shape_.agreement;
    if (!is_wanted && (is_last || Sum(basis.degrees) != kind_.SumOfDegrees(shape_)))
      return std::nullopt;
    if (is_wanted) basis.degrees.resize(1);
    const std::vector<int64_t> shifts = shape_.Shifts(kind_.y_degree);
    const size_t length = std::max<int64_t>(0, basis.degrees.back() - std::ranges::min(shifts) + 1);
    basis.vectors =
        bivariate.Multiply(Multiply(field_, Nested(weights, basis.degrees.size()), second_.vectors),
                           first_.vectors, first_.vectors.rows, {0, length});
    // Forms of the right kind are a basis if they are reduced and have the right degrees.
    if (is_wanted ? basis.vectors.MaxLength() == 0 : !IsReduced(field_, basis, {shifts}))
      return std::nullopt;
    return basis;
  }

 private:
  // A codeword well within the radius leaves one form far above the rest.
  size_t CountHigh(const Basis<F>& basis) const {
    const int64_t far = basis.degrees[basis.degrees.size() / 2] +
                        shape_.conditions * kind_.multiplicity / (4 * kind_.y_degree) + 2;
    return basis.degrees.end() - std::ranges::upper_bound(basis.degrees, far);
  }

  // Takes the forms from `lowest` on, with random multiples of lower ones added, so that even on a
  // regular word they share no zero.
  void Mix(const Basis<F>& first, size_t lowest) {
    const size_t columns = first.vectors.columns;
    first_.degrees = Copy(Slice(first.degrees, {lowest}));
    first_.vectors = PolyMatrix<F>(first_.degrees.size(), columns);
    std::ranges::copy(Slice(first.vectors.entries, {lowest * columns}),
                      first_.vectors.entries.begin());
    Random random(0);
    for (size_t i = 0; i < first_.vectors.rows; ++i) {
      const Vector<F> weights = random.Elements(field_, lowest);
      for (size_t e = 0; e < lowest * columns; ++e)
        AddScaled(field_, first_.vectors.at(i, e % columns), first.vectors.entries[e],
                  weights[e / columns]);
      if (lowest > 0) PollBudget();
    }
  }

  // The first few vectors, in X again, with a row for each vector and each form of the first
  // factor.
  PolyMatrix<F> Nested(const Basis<F>& weights, size_t count) const {
    const size_t used = first_.vectors.rows;
    PolyMatrix<F> nested(count * used, second_.vectors.rows);
    for (size_t i = 0; i < count; ++i) {
      for (size_t p = 0; p < pairs_.size(); ++p)
        nested.at(i * used + pairs_[p].first, pairs_[p].second) =
            Reversed<E>(weights.vectors.at(i, p), weights.degrees[i] - degrees_[p]);
    }
    return nested;
  }

  const F& field_;
  const FormsShape& shape_;
  FormsKind kind_;
  Basis<F> first_;
  const Basis<F>& second_;
  // Of each product: its two forms, and its degree.
  std::vector<std::pair<size_t, size_t>> pairs_;
  std::vector<int64_t> degrees_;
};

template <Field F>
class Doubling {
 public:
  Doubling(const F& field, const FormsShape& shape, Cost patience, FormsEngine<F> engine)
      : field_(field), shape_(shape), patience_(patience) {
    // Every way down ends at one of two degrees in Y.
    const int64_t least = shape.y_degree / shape.multiplicity;
    std::vector<Basis<F>> plain(shape.y_degree % shape.multiplicity == 0 ? 1 : 2);
    ParallelFor(
        plain.size(), 2e9 * PredictEngine(field.costs(), shape, {least, 1}).seconds,
        [&](size_t i, size_t /*thread*/) { plain[i] = engine(1, {shape.Shifts(least + i)}); });
    for (int64_t i = 0; i < std::ssize(plain) && wanted_.empty(); ++i)
      Keep({least + i, 1}, std::move(plain[i]));
  }

  // Null once a wanted form is found, or the patience has run out.
  const Basis<F>* BasisOf(FormsKind kind) {
    if (!wanted_.empty()) return nullptr;
    if (const auto known = bases_.find(kind); known != bases_.end()) return &known->second;
    std::optional<Basis<F>> basis = FromFactors(kind);
    return basis ? Keep(kind, *std::move(basis)) : nullptr;
  }

  std::vector<Poly<F>>& wanted() { return wanted_; }

 private:
  const Basis<F>* Keep(FormsKind kind, Basis<F> basis) {
    if (basis.degrees[0] >= kind.multiplicity * shape_.agreement)
      return &(bases_[kind] = std::move(basis));
    wanted_ = std::move(basis.vectors.entries);
    wanted_.resize(kind.rank());
    return nullptr;
  }

  std::optional<Basis<F>> FromFactors(FormsKind kind) {
    const Basis<F>* const first = BasisOf(kind.Factors().first);
    const Basis<F>* const second = first == nullptr ? nullptr : BasisOf(kind.Factors().second);
    if (second == nullptr) return std::nullopt;
    double order = 0;
    for (size_t attempt = 0;; ++attempt) {
      const Generators<F> generators(field_, shape_, kind, *first, *second, attempt);
      FormsStep step = generators.Step();
      order = step.order = std::max(step.order, 1.5 * order);
      const Cost cost = PredictStep(field_.costs(), shape_, step);
      patience_.seconds -= cost.seconds;
      if (patience_.seconds < 0 || cost.bytes > patience_.bytes) return std::nullopt;
      if (std::optional<Basis<F>> basis = generators.Reduce(static_cast<size_t>(order)))
        return basis;
    }
  }

  const F& field_;
  const FormsShape& shape_;
  Cost patience_;
  std::map<FormsKind, Basis<F>> bases_;
  std::vector<Poly<F>> wanted_;
};

}  // namespace

std::vector<int64_t> FormsShape::Shifts(int64_t degree) const {
  std::vector<int64_t> shifts(degree + 1);
  for (int64_t j = 0; j <= degree; ++j) shifts[j] = (degree - j) * low_shift + j * high_shift;
  return shifts;
}

template <Field F>
std::vector<Poly<F>> FindForm(const F& field, const FormsShape& shape, const FormsPlan& plan,
                              FormsEngine<F> engine) {
  if (plan.patience) {
    Doubling<F> doubling(field, shape, *plan.patience, engine);
    doubling.BasisOf({shape.y_degree, shape.multiplicity});
    if (!doubling.wanted().empty()) return std::move(doubling.wanted());
  }
  return engine(shape.multiplicity,
                {shape.Shifts(shape.y_degree), shape.multiplicity * shape.agreement - 1, 1})
      .vectors.entries;
}

#define INSTANTIATE(F)                                                                  \
  template std::vector<Poly<F>> FindForm(const F&, const FormsShape&, const FormsPlan&, \
                                         FormsEngine<F>)
LISTDEC_FOR_EACH_FIELD(INSTANTIATE);

}  // namespace listdec
