#include <algorithm>
#include <numeric>

#include "common/dcheck.h"
#include "core/interpolate/basis.h"
#include "core/interpolate/engine_cost.h"
#include "core/interpolate/verify.h"
#include "core/parallel.h"
#include "core/poly/arithmetic.h"
#include "core/poly/product.h"
#include "tests/core/fields.h"

namespace listdec::test {
namespace {

template <class F>
Conditions<F> RandomConditions(Sampler<F>& sample, size_t rows, size_t points, size_t max_blocks,
                               size_t max_size) {
  std::vector<std::pair<Element<F>, size_t>> blocks;
  size_t count = 0;
  for (const Element<F>& point : sample.Distinct(points)) {
    for (size_t left = 1 + sample.Below(max_blocks); left > 0; --left) {
      count += blocks.emplace_back(point, 1 + sample.Below(max_size)).second;
    }
  }
  Conditions<F> conditions(rows, count);
  for (const auto& [point, size] : blocks) conditions.AddBlock(point, size);
  conditions.residues = sample.Next(rows * count);
  return conditions;
}

// The residues of X times a vector with these residues, from the definition.
template <class F>
void TimesX(const F& field, const Conditions<F>& conditions, Vector<F>& residues) {
  for (size_t c = conditions.count; c-- > 0;) {
    residues[c] = field.Multiply(residues[c], conditions.points[c]);
    if (conditions.orders[c] > 0) residues[c] = field.Add(residues[c], residues[c - 1]);
  }
}

template <class F>
bool Meets(const F& field, const Conditions<F>& conditions, std::span<const Poly<F>> q) {
  size_t length = 0;
  for (const Poly<F>& entry : q) length = std::max(length, entry.size());
  Vector<F> sum(conditions.count);
  while (length-- > 0) {
    TimesX(field, conditions, sum);
    for (size_t i = 0; i < q.size(); ++i) {
      if (length < q[i].size())
        field.kernels().AddScaled(sum.data(), sum.data(), conditions.row(i), q[i][length],
                                  sum.size());
    }
  }
  return sum == Vector<F>(conditions.count);
}

// The model: dense elimination over the monomials by ascending degree. The first monomial of each
// row that depends on those before it leads a vector of the reduced basis.
template <class F>
std::vector<int64_t> DenseDegrees(const F& field, const Conditions<F>& conditions,
                                  const std::vector<int64_t>& shifts) {
  std::vector<std::pair<size_t, Vector<F>>> pivots;
  std::vector<Vector<F>> monomials;
  monomials.reserve(conditions.rows);
  for (size_t i = 0; i < conditions.rows; ++i)
    monomials.emplace_back(conditions.row(i), conditions.row(i + 1));
  std::vector<int64_t> degrees;
  for (int64_t degree = 0; degrees.size() < conditions.rows; ++degree) {
    for (size_t i = 0; i < conditions.rows; ++i) {
      if (shifts[i] > degree || monomials[i].empty()) continue;
      Vector<F> rest = monomials[i];
      for (const auto& [c, pivot] : pivots)
        field.kernels().AddScaled(rest.data(), rest.data(), pivot.data(), field.Negate(rest[c]),
                                  rest.size());
      const size_t c = std::ranges::find_if_not(rest, IsZero<Element<F>>) - rest.begin();
      if (c == rest.size()) {
        degrees.push_back(degree);
        monomials[i].clear();
        continue;
      }
      field.kernels().Scale(rest.data(), rest.data(), field.Inverse(rest[c]), rest.size());
      pivots.emplace_back(c, std::move(rest));
      TimesX(field, conditions, monomials[i]);
    }
  }
  return degrees;
}

template <class F>
void ExpectSolutions(const F& field, const Conditions<F>& conditions,
                     const std::vector<int64_t>& shifts, const Basis<F>& basis) {
  ASSERT_EQ(basis.vectors.rows, basis.degrees.size());
  for (size_t i = 0; i < basis.vectors.rows; ++i) {
    int64_t degree = -1;
    for (size_t j = 0; j < conditions.rows; ++j) {
      if (!basis.vectors.at(i, j).empty())
        degree = std::max(degree, shifts[j] + std::ssize(basis.vectors.at(i, j)) - 1);
    }
    EXPECT_EQ(degree, basis.degrees[i]);
    EXPECT_TRUE(Meets(field, conditions, basis.vectors.row(i))) << "vector " << i;
  }
}

TEST(Interpolate, DegreesMatchADenseSolveUnderEveryBound) {
  ForFields(OneFieldOfEachKind(), [](const auto& field, auto& sample) {
    for (int trial = 0; trial < 6; ++trial) {
      const size_t rows = 1 + sample.Below(6);
      const auto conditions = RandomConditions(sample, rows, 1 + sample.Below(12), 3, 3);
      std::vector<int64_t> shifts(rows);
      for (int64_t& shift : shifts) shift = static_cast<int64_t>(sample.Below(1 + 5 * trial));
      std::vector<int64_t> degrees = DenseDegrees(field, conditions, shifts);
      EXPECT_EQ(Interpolate(field, conditions, {shifts}).degrees, degrees);
      while (!degrees.empty()) {
        const int64_t bound = degrees.back();
        const auto basis = Interpolate(field, conditions, {shifts, bound});
        EXPECT_EQ(basis.degrees, degrees);
        ExpectSolutions(field, conditions, shifts, basis);
        std::erase(degrees, bound);
      }
    }
  });
}

TEST(Interpolate, ARowFarAboveTheOthersMayDoAllTheWork) {
  ForFields({{"2^8"}, {"65537"}}, []<class F>(const F& field, auto& sample) {
    auto conditions = RandomConditions(sample, 3, 20, 2, 3);
    std::fill(conditions.row(0) + 9, conditions.row(2), Element<F>{});
    const std::vector<int64_t> shifts = {0, 3, 500};
    const auto basis = Interpolate(field, conditions, {shifts});
    EXPECT_EQ(basis.degrees, DenseDegrees(field, conditions, shifts));
    ExpectSolutions(field, conditions, shifts, basis);
  });
}

TEST(Interpolate, DivideAndConquerMatchesADenseSolve) {
  ForFields({{"2^20"}}, [](const auto& field, auto& sample) {
    const auto conditions = RandomConditions(sample, 3, 130, 3, 3);
    ASSERT_FALSE(PrefersOneLeaf(field.costs(), {3, static_cast<double>(conditions.count), 130, 3}));
    for (const std::vector<int64_t>& shifts : {std::vector<int64_t>{0, 0, 0}, {0, 150, 400}}) {
      const auto basis = Interpolate(field, conditions, {shifts});
      EXPECT_EQ(basis.degrees, DenseDegrees(field, conditions, shifts));
      ExpectSolutions(field, conditions, shifts, basis);
    }
  });
}

// Random conditions are independent, so the degrees of a reduced basis exceed the shifts by their
// number in all.
TEST(Interpolate, LargeProblemsGiveAReducedBasis) {
  const std::vector<FieldSpec> specs = {{"2^8"}, {"2^16"}, {"929"},  {"babybear"},
                                        {"3^5"}, {"2^32"}, {"bn254"}};
  ForFields(specs, [](const auto& field, auto& sample) {
    if (ActiveInstructionSet() != SupportedInstructionSets().back()) return;
    const size_t leaf = LeafConditions(field.costs(), 6);
    const size_t wanted = leaf * (field.costs().element_bytes > 8 ? 4 : 14);
    const auto conditions = RandomConditions(sample, 6, 200, 2, wanted / 150);
    ASSERT_FALSE(PrefersOneLeaf(field.costs(), {6, static_cast<double>(conditions.count), 200, 2}));
    const auto step = static_cast<int64_t>(leaf / 4);
    const std::vector<int64_t> shifts = {0, step, 2 * step, 3 * step, 4 * step, 0};
    const auto basis = Interpolate(field, conditions, {shifts});
    EXPECT_EQ(std::reduce(basis.degrees.begin(), basis.degrees.end()),
              conditions.count + 10 * step);
    const auto lowest = Interpolate(field, conditions, {shifts, basis.degrees[0], 1});
    EXPECT_EQ(lowest.degrees, std::vector<int64_t>{basis.degrees[0]});
    ExpectSolutions(field, conditions, shifts, lowest);
  });
}

TEST(Approximate, AgreesWithInterpolationAtZero) {
  ForFields({{"2^8"}, {"2^12"}, {"65537"}, {"goldilocks"}}, []<class F>(const F& field,
                                                                        auto& sample) {
    for (const size_t order : {size_t{1}, size_t{9}, LeafConditions(field.costs(), 3) * 2 / 3}) {
      PolyMatrix<F> series(3, 2);
      Conditions<F> conditions(3, 2 * order);
      conditions.AddBlock({}, order);
      conditions.AddBlock({}, order);
      for (size_t e = 0; e < 6; ++e) {
        series.entries[e] = sample.Next(order);
        std::ranges::copy(series.entries[e], &conditions.residues[e * order]);
      }
      const std::vector<int64_t> shifts = {0, 7, 2};
      const Basis<F> basis = Approximate(field, series, order, {shifts});
      EXPECT_EQ(basis.degrees, Interpolate(field, conditions, {shifts}).degrees);
      ExpectSolutions(field, conditions, shifts, basis);
    }
  });
}

TEST(Approximate, ALeafThatIsSharedGivesTheSameBasis) {
  ForFields({{"2^8"}, {"13"}, {"babybear"}}, []<class F>(const F& field, auto& sample) {
    for (const int64_t step : {0, 3, 50}) {
      PolyMatrix<F> series(8, 3);
      // A row of zeros never rises, so the others outgrow their room.
      for (size_t e = 6; e < series.entries.size(); ++e) series.entries[e] = sample.Next(40);
      BasisOptions options = {.shifts = {}, .max_vectors = step == 3 ? size_t{3} : size_t{8}};
      for (int64_t j = 0; j < 8; ++j) options.shifts.push_back(j * 5 % 8 * step);
      options.max_degree = 7 * step + 15;
      const Basis<F> alone = Approximate(field, series, 40, options);
      const Budget budget(Budget::Clock::time_point::max(), 2);
      const TeamScope team(budget);
      HireHelpers(1e9);
      ASSERT_EQ(ThreadsAtHand(), 2);
      const Basis<F> shared = Approximate(field, series, 40, options);
      EXPECT_EQ(shared.degrees, alone.degrees);
      EXPECT_EQ(shared.vectors.entries, alone.vectors.entries);
    }
  });
}

// Zeros and short recurrences give bases of unusual degrees, and so does chance in a small field.
template <class F>
std::vector<std::vector<Poly<F>>> PairsOfSeries(const F& field, Sampler<F>& sample, size_t order) {
  const Poly<F> one = {Element<F>{1}};
  Poly<F> gapped = sample.Next(order);
  std::fill_n(gapped.begin() + order / 4, order / 3, Element<F>{});
  Poly<F> denominator = sample.Next(2 + order / 10);
  denominator.back() = Element<F>{1};
  Poly<F> recurrent = Reciprocal(field, denominator, order + 1);
  std::ranges::reverse(recurrent);
  recurrent.resize(order);
  return {{sample.Next(order), sample.Next(order)},
          {sample.Next(order), one},
          {gapped, one},
          {recurrent, one},
          {Shifted(sample.Next(order / 2), static_cast<int64_t>(order / 2)), {}}};
}

TEST(Approximate, OfAPairAgreesWithInterpolationAtZero) {
  const std::vector<FieldSpec> specs = {{"2^8"},      {"2^12"},       {"257"},  {"929"},
                                        {"babybear"}, {"goldilocks"}, {"bn254"}};
  ForFields(specs, []<class F>(const F& field, auto& sample) {
    const size_t leaf = std::min<size_t>(64, PairLeafOrder(field.costs()));
    for (const size_t order : {size_t{1}, size_t{9}, leaf, 5 * leaf + 3, 8 * leaf}) {
      for (const std::vector<Poly<F>>& pair : PairsOfSeries(field, sample, order)) {
        PolyMatrix<F> series(2, 1);
        series.entries = pair;
        Conditions<F> conditions(2, order);
        conditions.AddBlock({}, order);
        for (size_t i = 0; i < 2; ++i)
          std::ranges::copy(Slice(pair[i], {0, order}), conditions.row(i));
        const std::vector<int64_t> shifts = {0, sample.Below(4) == 0 ? 7 : 1};
        const std::vector<int64_t> degrees = Interpolate(field, conditions, {shifts}).degrees;
        const Basis<F> basis = Approximate(field, series, order, {shifts});
        EXPECT_EQ(basis.degrees, degrees) << order;
        EXPECT_TRUE(IsReduced(field, basis, {shifts}));
        ExpectSolutions(field, conditions, shifts, basis);

        const Basis<F> lowest = Approximate(field, series, order, {shifts, degrees[0], 1});
        EXPECT_EQ(lowest.degrees, std::vector{degrees[0]});
        EXPECT_EQ(lowest.first_is_tied, degrees[0] == degrees[1]);
        EXPECT_TRUE(Approximate(field, series, order, {shifts, degrees[0] - 1}).degrees.empty());
        EXPECT_EQ(
            Approximate(field, series, order, {.shifts = shifts, .skipped_vectors = 1}).degrees,
            std::vector{degrees[1]});
      }
    }
  });
}

TEST(InvariantsTest, TheChecksAreOnAndCanFail) {
  using F = SmallPrimeField;
  const F field(ResolveField({"13"}).value());
  Conditions<F> conditions(2, 1);
  conditions.AddBlock(5, 1);
  conditions.residues = {1, 2};
  const BasisOptions options = {.shifts = {0, 0}};
  Basis<F> basis = Interpolate(field, conditions, options);
  std::ranges::copy(basis.vectors.row(0), &basis.vectors.at(1, 0));
  basis.degrees[1] = basis.degrees[0];
  EXPECT_TRUE(MeetsConditions(field, basis, conditions));
  EXPECT_FALSE(IsReduced(field, basis, options));
  basis.vectors.at(1, 1) = {7};
  EXPECT_FALSE(MeetsConditions(field, basis, conditions));
  EXPECT_DEATH(LISTDEC_DCHECK(MeetsConditions(field, basis, conditions)), "broken invariant");
}

}  // namespace
}  // namespace listdec::test
