// The binary form of Wu's decoder ("New list decoding algorithms for Reed-Solomon and BCH codes"),
// and a search on the same equation.
//
// Let L(Z) be the product of 1 - x Z over the errors, and S(Z) the sum of the syndromes S[j] Z^j.
// As every error value is 1, the odd terms of L (1 + S) vanish below Z^(2t + 1). The solutions are
// a(Z^2) L1 + b(Z^2) L2 for two basic ones, whose degrees add up to 2t + 1. So with e errors, the
// degrees of a and b add up to e - t - 1: half of what they do in the Reed-Solomon code around this
// one.
#include "core/decode/bch.h"

#include <algorithm>
#include <array>

#include "core/decode/fractions.h"
#include "core/field/power.h"
#include "core/plan/chance.h"
#include "core/poly/arithmetic.h"
#include "core/poly/point_set.h"
#include "core/solve/pencil_search.h"

namespace listdec {
namespace {

template <Field F>
class Locators {
  using E = Element<F>;

 public:
  Locators(std::shared_ptr<const F> field, E primitive, const BchShape& shape)
      : field_(std::move(field)),
        shape_(shape),
        scales_(Powers(*field_, Power(*field_, primitive, 2 * shape.errors), shape.length)) {
    Vector<F> points = Powers(*field_, field_->Inverse(primitive), shape.length);
    std::ranges::reverse(points);
    std::ranges::reverse(scales_);
    squares_.resize(shape.length);
    field_->kernels().Multiply(squares_.data(), points.data(), points.data(), shape.length);
    points_ = PointSet<F>::Make(*field_, std::move(points));
  }

  const F& field() const { return *field_; }
  const BchShape& shape() const { return shape_; }
  // For each position, the value of Z^2 at which the locator of an error there vanishes.
  const Vector<F>& squares() const { return squares_; }

  // One evaluation of a locator, which is short.
  double pass_nanos() const {
    const FieldCosts& costs = field_->costs();
    return 4 * kAllocationNanos +
           std::min(points_->pass_nanos(),
                    Real(shape_.length) *
                        (2 * Real(shape_.errors) * costs.term + costs.pointwise + 0.5));
  }

  // L1 and L2, by Berlekamp's algorithm. The first has the lower degree.
  std::array<Poly<F>, 2> BasicSolutions(const Bits& word) const {
    const size_t count = 2 * shape_.errors;
    Vector<F> terms(word.size());
    for (size_t i = 0; i < word.size(); ++i) terms[i] = word[i] * scales_[i];
    // 1 + S, highest degree first.
    Poly<F> series = points_->Tail(terms, count);
    std::ranges::reverse(series);
    series.push_back(1);
    std::array<Poly<F>, 2> rows = {{{1}, {0, 1}}};
    PollMeter meter;
    // Invariant: the rows are a basis for the odd terms below j, and their degrees ascend and
    // differ in parity, so that their leading terms never cancel.
    for (size_t j = 1; j < count; j += 2) {
      std::array<E, 2> terms_at = {};
      for (size_t r = 0; r < 2; ++r)
        terms_at[r] = field_->kernels().Dot(rows[r].data(), &series[count - j],
                                            std::min(rows[r].size(), j + 1));
      const size_t pivot = terms_at[0] != 0 ? 0 : 1;
      if (pivot == 0)
        AddScaled(*field_, rows[1], rows[0],
                  field_->Multiply(terms_at[1], field_->Inverse(terms_at[0])));
      rows[pivot] = Shifted(std::move(rows[pivot]), 2);
      if (rows[0].size() > rows[1].size()) std::swap(rows[0], rows[1]);
      meter.Spend(j);
    }
    return rows;
  }

  Vector<F> Values(View<F> locator) const { return points_->Evaluate(locator); }

  // Nothing unless it has as many as its degree.
  std::optional<std::vector<uint32_t>> Roots(const Poly<F>& locator) const {
    if (locator.empty() || locator.size() > shape_.length + 1) return std::nullopt;
    std::vector<uint32_t> places(locator.size() - 1);
    if (!places.empty() && field_->kernels().FindZeros(places.data(), Values(locator).data(),
                                                       shape_.length) < places.size())
      return std::nullopt;
    return places;
  }

 private:
  std::shared_ptr<const F> field_;
  BchShape shape_;
  // x^(2t), which turns the power sums of the points 1 / x into the syndromes.
  Vector<F> scales_;
  Vector<F> squares_;
  std::unique_ptr<const PointSet<F>> points_;
};

// The unknown bits are filled in with zeros, then with ones. One of the two gets at most half
// wrong.
template <Field F>
class BchDecoder final : public Decoder<Binary8Field> {
  using Rows = std::array<Poly<F>, 2>;

 public:
  BchDecoder(std::shared_ptr<const Locators<F>> code, Algorithm algorithm)
      : code_(std::move(code)),
        algorithm_(algorithm),
        n_(code_->shape().length),
        t_(code_->shape().errors) {}

  Algorithm algorithm() const override { return algorithm_; }

  std::optional<Offer> Reach(const Shape& shape, int64_t radius) const override {
    const F& field = code_->field();
    const int64_t errors = radius + (n_ - shape.singles) / 2;
    if (errors > (algorithm_ == Algorithm::kBerlekampWelch ? t_ : 2 * t_)) return std::nullopt;
    Cost cost = {
        1e-9 * (2 * code_->pass_nanos() +
                Real(t_) * (8 * kKernelCallNanos + 2 * Real(t_) * field.costs().pointwise)),
        32 * Real(n_)};
    double list = 0;
    if (errors > t_) {
      list = ChanceCandidates({Real(code_->shape().dimension), 1}, Shape::OfWord(n_), errors);
      cost = cost + Nanos((2 + 8 * list) * code_->pass_nanos());
    }
    // Each error fewer saves a guess, so only the first few terms of a search matter.
    for (int64_t e = errors; e > t_ && e > errors - (algorithm_ == Algorithm::kWu ? 2 : 8); --e) {
      if (algorithm_ == Algorithm::kErasureSearch) {
        cost = cost + PredictPencilSearch(field.info(), field.costs(), n_, e, e - t_ - 1);
      } else if (const std::optional<FractionPlan> plan = PlanFor(e, shape.is_frugal)) {
        cost = cost + plan->cost;
      } else {
        return std::nullopt;
      }
    }
    if (shape.singles < n_) cost.seconds *= 2;
    return Offer{.radius = radius, .cost = cost, .list_size = list, .recipe = shape.is_frugal};
  }

  std::vector<Bits> Decode(const Observation<Binary8Field>& input, const Offer& offer,
                           Attempt& attempt) const override {
    Bits word = input.Word();
    const std::vector<uint32_t> erasures = input.Erasures();
    std::vector<Bits> messages;
    for (size_t fill = 0; fill < (erasures.empty() ? 1 : 2); ++fill) {
      for (const uint32_t i : erasures) word[i] = fill;
      for (const std::vector<uint32_t>& errors :
           Locate(word, offer.radius + std::ssize(erasures) / 2, offer.recipe_as<bool>(),
                  attempt.limit)) {
        Bits& message =
            messages.emplace_back(word.begin(), word.begin() + code_->shape().dimension);
        attempt.limit.Keep(BytesOf(message));
        for (const uint32_t i : errors) {
          if (i < message.size()) message[i] ^= 1;
        }
      }
    }
    return messages;
  }

 private:
  // One equation serves the numbers of errors that have the parity of `errors`.
  std::optional<FractionPlan> PlanFor(int64_t errors, bool is_frugal) const {
    return PlanFractions(code_->field().info(), code_->field().costs(),
                         {.points = n_,
                          .zeros = errors,
                          .degrees = errors - t_ - 1,
                          .zeros_per_degree = 2,
                          .is_frugal = is_frugal});
  }

  ZeroSets Locate(const Bits& word, int64_t radius, bool is_frugal, SearchLimit& limit) const {
    const Rows rows = code_->BasicSolutions(word);
    ZeroSets found;
    if (std::ssize(rows[0]) <= radius + 1) AddRoots(rows[0], found);
    const int64_t least = std::ssize(rows[1]) - 1;
    if (least > radius) return found;
    FractionProblem<F> problem = {code_->squares(), code_->Values(rows[0]), code_->Values(rows[1])};
    for (int64_t e = algorithm_ == Algorithm::kWu ? std::max(least, radius - 1) : least;
         e <= radius; ++e) {
      problem.zeros = e;
      problem.a_degree = (e + 1 - std::ssize(rows[0])) / 2;
      problem.b_degree = (e - least) / 2;
      if (algorithm_ == Algorithm::kWu) {
        for (const auto& [a, b] : FitFractions(code_->field(), problem, *PlanFor(e, is_frugal)))
          AddRoots(Combine(rows, a, b), found);
        continue;
      }
      SearchPencils(code_->field(),
                    {.x = problem.x,
                     .u = problem.u,
                     .v = problem.v,
                     .u_degree = e - problem.a_degree,
                     .v_degree = e - problem.b_degree,
                     .max_degree = e,
                     .min_zeros = static_cast<size_t>(e)},
                    limit, found);
    }
    return found;
  }

  Poly<F> Combine(const Rows& rows, const Poly<F>& a, const Poly<F>& b) const {
    Poly<F> locator;
    for (size_t j = 0; j < a.size(); ++j) AddScaled(code_->field(), locator, rows[0], a[j], 2 * j);
    for (size_t j = 0; j < b.size(); ++j) AddScaled(code_->field(), locator, rows[1], b[j], 2 * j);
    Trim(locator);
    return locator;
  }

  void AddRoots(const Poly<F>& locator, ZeroSets& found) const {
    if (std::optional<std::vector<uint32_t>> roots = code_->Roots(locator))
      found.insert(*std::move(roots));
  }

  std::shared_ptr<const Locators<F>> code_;
  Algorithm algorithm_;
  int64_t n_;
  int64_t t_;
};

}  // namespace

template <Field F>
Decoders<Binary8Field> MakeBchDecoders(std::shared_ptr<const F> field, Element<F> primitive,
                                       const BchShape& shape) {
  const auto code = std::make_shared<const Locators<F>>(std::move(field), primitive, shape);
  Decoders<Binary8Field> decoders;
  for (const Algorithm algorithm :
       {Algorithm::kBerlekampWelch, Algorithm::kErasureSearch, Algorithm::kWu})
    decoders.push_back(std::make_unique<BchDecoder<F>>(code, algorithm));
  return decoders;
}

template Decoders<Binary8Field> MakeBchDecoders(std::shared_ptr<const Binary8Field>, uint8_t,
                                                const BchShape&);
template Decoders<Binary8Field> MakeBchDecoders(std::shared_ptr<const Binary16Field>, uint16_t,
                                                const BchShape&);

}  // namespace listdec
