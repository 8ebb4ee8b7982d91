// The ways around the engine's many conditions: products of bases, and one congruence.
#include "core/interpolate/multiplicity.h"

#include "core/field/power.h"
#include "core/interpolate/congruence.h"
#include "core/interpolate/vanishing.h"
#include "core/poly/arithmetic.h"
#include "core/poly/bivariate.h"
#include "core/poly/jets.h"
#include "core/poly/product.h"
#include "tests/core/fields.h"

namespace listdec::test {
namespace {

template <class F>
int64_t Degree(std::span<const Poly<F>> q, const std::vector<int64_t>& shifts) {
  int64_t degree = -1;
  for (size_t j = 0; j < q.size(); ++j) {
    if (!q[j].empty()) degree = std::max(degree, std::ssize(q[j]) - 1 + shifts[j]);
  }
  return degree;
}

// The lowest total degree in Q(x + S, y + T).
template <class F>
int64_t MultiplicityAt(const F& field, std::vector<Poly<F>> q, Element<F> x, Element<F> y,
                       size_t most) {
  for (Poly<F>& entry : q) entry = Jet(field, entry, x, most);
  size_t lowest = most;
  for (size_t s = 0; s < most; ++s) {
    Poly<F> in_y;
    for (const Poly<F>& entry : q) in_y.push_back(entry[s]);
    lowest = std::min<size_t>(lowest, s + Valuation(Jet(field, in_y, y, most)));
  }
  return static_cast<int64_t>(lowest);
}

// With the least agreement for which counting promises a form.
FormsShape Tightest(FormsShape shape) {
  const int64_t m = shape.multiplicity;
  const int64_t rank = shape.y_degree + 1;
  const int64_t sum =
      shape.conditions * m * (m + 1) + (shape.low_shift + shape.high_shift) * shape.y_degree * rank;
  shape.agreement = sum / (2 * rank * m) + 1;
  return shape;
}

// Returns whether the engine had to take over.
template <class F>
bool ExpectWantedForm(const F& field, const Vector<F>& x, const Vector<F>& y,
                      const FormsShape& shape, double patience = 1e9) {
  bool gave_up = false;
  const std::vector<Poly<F>> q = FindForm<F>(
      field, shape, {{}, Cost{patience, 1e18}}, [&](int64_t m, const BasisOptions& options) {
        gave_up = gave_up || m > 1;
        return Interpolate(field, VanishAtPoints<F>(field, x, y, options.shifts.size(), m),
                           options);
      });
  int64_t multiplicity = shape.multiplicity;
  for (size_t i = 0; i < x.size(); ++i)
    multiplicity = MultiplicityAt(field, q, x[i], y[i], multiplicity);
  const int64_t degree = Degree<F>(q, shape.Shifts(std::ssize(q) - 1));
  EXPECT_GE(degree, 0);
  EXPECT_LT(degree, multiplicity * shape.agreement) << shape.y_degree << " " << shape.multiplicity;
  return gave_up;
}

TEST(Forms, ProductsReachEveryMultiplicityOnRandomPoints) {
  ForFields({{"2^5"}, {"2^16"}, {"31"}, {"babybear"}, {"3^5"}, {"goldilocks"}, {"bn254"}},
            [](const auto& field, auto& sample) {
              const int64_t most = field.costs().scaled_add < 0.1 ? 7 : 3;
              for (int64_t m = 2; m <= most; ++m) {
                const auto l = m + static_cast<int64_t>(sample.Below(2 * m + 1));
                const int64_t weight = 30 * m * m / (l * l + l);
                const int64_t low = m % 2 * static_cast<int64_t>(sample.Below(weight + 1));
                EXPECT_FALSE(ExpectWantedForm(field, sample.Distinct(30), sample.Next(30),
                                              Tightest({.y_degree = l,
                                                        .multiplicity = m,
                                                        .points = 30,
                                                        .low_shift = low,
                                                        .high_shift = weight - low})));
              }
            });
}

// Curves through many of the points leave bases far from balanced, and a symmetry parts them into
// classes.
TEST(Forms, ProductsNeedNoEngineOnRegularPoints) {
  ForFields({{"61"}, {"2^6"}}, []<class F>(const F& field, auto& sample) {
    for (size_t trial = 0; trial < 40; ++trial) {
      Vector<F> x(60);
      Vector<F> y = sample.Next(x.size());
      const std::array<Poly<F>, 3> curves = {sample.Next(7), sample.Next(7),
                                             sample.Next(1 + trial % 12)};
      for (size_t i = 0; i < x.size(); ++i) {
        x[i] = static_cast<Element<F>>(i + 1);
        if (i % 20 < trial / 2) y[i] = Evaluate(field, curves[i / 20 % (1 + trial % 3)], x[i]);
        if (trial % 5 == 4)
          y[i] =
              field.Multiply(x[i], Evaluate(field, curves[0], Power(field, x[i], 3 + trial % 4)));
      }
      const auto m = static_cast<int64_t>(3 + trial % 4);
      EXPECT_FALSE(ExpectWantedForm(
          field, x, y,
          Tightest({.y_degree = 3 * m + 1, .multiplicity = m, .points = 60, .high_shift = 6})));
    }
  });
}

TEST(Forms, SeveralPointsMayShareAnXAndTheEngineTakesOverWithoutPatience) {
  using F = SmallPrimeField;
  const F field(*ResolveField({"929"}));
  Sampler sample(field);
  Vector<F> x;
  for (const uint32_t point : sample.Distinct(20)) x.insert(x.end(), 1 + point % 2, point);
  const FormsShape shape = Tightest({.y_degree = 9,
                                     .multiplicity = 4,
                                     .points = 20,
                                     .conditions = std::ssize(x),
                                     .blocks_per_point = 2,
                                     .high_shift = 5});
  const Vector<F> y = sample.Distinct(x.size());
  EXPECT_FALSE(ExpectWantedForm(field, x, y, shape));
  EXPECT_TRUE(ExpectWantedForm(field, x, y, shape, 0));
}

TEST(Forms, ProductsArePlannedOnlyWhereTheyGenerateAll) {
  const FieldInfo large = *ResolveField({"65537"});
  const FieldInfo small = *ResolveField({"17"});
  FormsShape shape =
      Tightest({.y_degree = 20, .multiplicity = 10, .points = 1000, .high_shift = 240});
  EXPECT_TRUE(PlanForms(large, CostsOf(large), shape).patience);
  EXPECT_FALSE(PlanForms(small, CostsOf(large), shape).patience);
  shape.blocks_per_point = 3;
  EXPECT_FALSE(PlanForms(large, CostsOf(large), shape).patience);
}

TEST(BivariateProducts, MatchTheSumOfTheirTerms) {
  ForFields(OneFieldOfEachKind(), []<class F>(const F& field, auto& sample) {
    PolyMatrix<F> a(3 * 2, 3);
    PolyMatrix<F> b(2 * 2, 4);
    for (PolyMatrix<F>* const list : {&a, &b}) {
      for (Poly<F>& entry : list->entries) entry = sample.Next(sample.Below(20));
    }
    const PolyMatrix<F> product = BivariateProducts<F>(field, 6).Multiply(a, b, 2, {3, 25});
    ASSERT_EQ(product.rows, 3 * 2);
    for (size_t e = 0; e < product.rows; ++e) {
      std::vector<Poly<F>> sum(6);
      for (size_t term = 0; term < size_t{2} * 3 * 4; ++term) {
        const auto [l, i, j] = std::array{term / 12, term / 4 % 3, term % 4};
        AddScaled(field, sum[i + j],
                  Multiply(field, a.at(e / 2 * 2 + l, i), b.at(2 * l + e % 2, j), {3, 25}),
                  Element<F>{1});
      }
      EXPECT_TRUE(std::ranges::equal(product.row(e), sum)) << e;
    }
  });
}

TEST(Congruence, HasAsLowASolutionAsTheEngineFinds) {
  ForFields({{"2^8"}, {"65537"}, {"bn254"}}, []<class F>(const F& field, auto& sample) {
    for (const size_t n : {12, 13, 150}) {
      const Vector<F> x = sample.Distinct(n);
      const Poly<F> modulus = Vanishing<F>(field, x);
      // Longer than the modulus, shorter, and zero.
      const std::vector<Poly<F>> residues = {sample.Next(2 * n), sample.Next(n - 1),
                                             n == 13 ? Poly<F>() : sample.Next(n + 1)};
      Conditions<F> conditions(4, n);
      for (size_t c = 0; c < n; ++c) {
        conditions.row(0)[conditions.AddBlock(x[c], 1)] = Element<F>{1};
        for (size_t j = 0; j < 3; ++j)
          conditions.row(1 + j)[c] = Evaluate(field, residues[j], x[c]);
      }
      const std::vector<int64_t> shifts = {0, 11, 10, 9};
      const std::vector<Poly<F>> q =
          SolveCongruence<F>(field, modulus, residues, std::span(shifts).subspan(1));
      EXPECT_EQ(Degree<F>(q, shifts), Interpolate(field, conditions, {shifts}).degrees[0]);
      Poly<F> sum = q[0];
      for (size_t j = 0; j < 3; ++j)
        AddScaled(field, sum, Multiply(field, q[1 + j], residues[j]), Element<F>{1});
      EXPECT_EQ(Divide(field, sum, modulus).remainder, Poly<F>());
    }
  });
}

}  // namespace
}  // namespace listdec::test
