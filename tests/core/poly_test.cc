#include <NTL/ZZ_pEXFactoring.h>

#include "core/field/power.h"
#include "core/poly/arithmetic.h"
#include "core/poly/irreducible.h"
#include "core/poly/jets.h"
#include "core/poly/point_set.h"
#include "core/poly/product.h"
#include "core/poly/product_cost.h"
#include "core/poly/product_methods.h"
#include "core/poly/subgroup.h"
#include "tests/core/fields.h"
#include "tests/core/ntl_model.h"

namespace listdec::test {
namespace {

NTL::ZZ_pEX Part(const NTL::ZZ_pEX& p, Window window) {
  return NTL::trunc(p >> static_cast<int64_t>(window.begin), static_cast<int64_t>(window.count));
}

TEST(Product, WholeAndWindowedProductsMatchNtl) {
  ForFields(OneFieldOfEachKind(), [](const auto& field, auto& sample) {
    const NtlModel ntl(field);
    const std::vector<std::pair<size_t, size_t>> lengths = {{0, 3},     {1, 1},    {7, 90},
                                                            {129, 129}, {300, 41}, {258, 515}};
    for (const auto& [m, n] : lengths) {
      const auto a = sample.Next(m);
      const auto b = sample.Next(n);
      const NTL::ZZ_pEX product = ntl(a) * ntl(b);
      ASSERT_TRUE(ntl(Multiply(field, a, b)) == product) << m << " by " << n;
      for (int trial = 0; trial < 4; ++trial) {
        const Window window = {trial == 0 ? 0 : sample.Below(m + n + 2), sample.Below(m + n + 2)};
        const auto part = Multiply(field, a, b, window);
        ASSERT_EQ(part.size(), window.count);
        ASSERT_TRUE(ntl(part) == Part(product, window)) << m << " by " << n;
      }
    }
  });
}

// Too long for NTL's extension fields to be quick, so the model is a sum of scaled copies.
TEST(Product, LongWindowsMatchTheDefinition) {
  ForFields({{"2^8"}, {"2^12"}, {"7681"}, {"65537"}, {"mersenne31"}}, [](const auto& field,
                                                                         auto& sample) {
    for (int trial = 0; trial < 6; ++trial) {
      const auto a = sample.Next(200 + sample.Below(2500));
      const auto b = sample.Next(200 + sample.Below(5000));
      auto product = sample.Next(0);
      for (size_t i = 0; i < a.size(); ++i) AddScaled(field, product, b, a[i], i);
      ASSERT_TRUE(Multiply(field, a, b) == product);
      product.resize(2 * (a.size() + b.size()));
      for (int windows = 0; windows < 4; ++windows) {
        const Window window = {sample.Below(b.size()), sample.Below(b.size())};
        ASSERT_TRUE(std::ranges::equal(Multiply(field, a, b, window), Slice(product, window)));
      }
    }
  });
}

TEST(Product, ResiduesHoldTheLargestCoefficients) {
  ForFields({{"2^64+13"}, {"bls12-381"}, {"2^256-189"}, {"2^521-1"}}, []<class F>(const F& field,
                                                                                  auto& sample) {
    if constexpr (std::is_same_v<F, BigPrimeField>) {
      for (const Poly<F>& a : {Poly<F>(150, field.Negate(Element<F>{1})), sample.Next(150)}) {
        for (const Window window : {Window{0, 299}, Window{200, 60}}) {
          Poly<F> expected(window.count);
          AddProduct<F>(field, a, a, window, expected.data());
          EXPECT_TRUE(LiftedProduct(field, {1, 1, {a}, {a}, {window}}).front() == expected);
        }
      }
    }
  });
}

TEST(Product, TransformsSplitFactorsLongerThanTheFieldAllows) {
  // 193 has transforms of length 64 only.
  const SmallPrimeField field(*ResolveField({"193"}));
  Sampler sample(field);
  for (int trial = 0; trial < 300; ++trial) {
    const auto a = sample.Next(1 + sample.Below(150));
    const auto b = sample.Next(1 + sample.Below(150));
    const size_t length = a.size() + b.size() - 1;
    const size_t begin = trial % 2 == 0 ? 0 : sample.Below(length);
    const Window window = {begin, trial % 4 == 0 ? length : 1 + sample.Below(length - begin)};
    std::vector<uint32_t> expected(window.count);
    AddProduct(field, a, b, window, expected.data());
    ASSERT_EQ(TransformProduct(*field.ntt(), {1, 1, {a}, {b}, {window}}).front(), expected);
  }
}

template <class F>
void ExpectAdditiveProducts(const char* order) {
  const F field(*ResolveField({order}));
  Sampler sample(field);
  for (int trial = 0; trial < 40; ++trial) {
    const size_t size = std::min(field.costs().additive_size, size_t{128} << sample.Below(7));
    const auto a = sample.Next(1 + sample.Below(size * 7 / 8));
    const auto b = sample.Next(1 + sample.Below(2 * size));
    const size_t length = a.size() + b.size() - 1;
    const size_t begin = trial % 2 == 0 ? 0 : sample.Below(length);
    const Window window = {begin, 1 + sample.Below(length - begin)};
    Poly<F> expected(window.count);
    AddProduct(field, a, b, window, expected.data());
    ASSERT_EQ(AdditiveProduct(field, {1, 1, {a}, {b}, {window}}, size).front(), expected) << order;
  }
}

TEST(Product, AdditiveTransformsMatchKaratsubaUpToTheWholeField) {
  for (const char* order : {"2", "2^3", "2^8"}) ExpectAdditiveProducts<Binary8Field>(order);
  for (const char* order : {"2^9", "2^16"}) ExpectAdditiveProducts<Binary16Field>(order);
}

TEST(Product, MatrixProductsAreSumsOfProducts) {
  ForFields(OneFieldOfEachKind(), []<class F>(const F& field, auto& sample) {
    for (const size_t longest : {3, 66, 200, 500}) {
      PolyMatrix<F> a(3, 4);
      PolyMatrix<F> b(4, 5);
      for (Poly<F>& entry : a.entries) entry = sample.Next(sample.Below(3) * longest / 2);
      for (Poly<F>& entry : b.entries) entry = sample.Next(sample.Below(4) * sample.Below(longest));
      const std::vector<Window> windows = {{}, {0, 40}, {longest, longest}, {5, 0}, {9999, 4}};
      const PolyMatrix<F> product = Multiply(field, a, b, windows);
      for (size_t e = 0; e < 15; ++e) {
        Poly<F> sum;
        for (size_t l = 0; l < 4; ++l)
          AddScaled(field, sum, Multiply(field, a.at(e / 5, l), b.at(l, e % 5)), Element<F>{1});
        Poly<F> expected = Copy<Element<F>>(Slice(sum, windows[e % 5]));
        Trim(expected);
        ASSERT_TRUE(product.entries[e] == expected) << longest << ", entry " << e;
      }
    }
  });
}

TEST(Product, ShortColumnsAreNotPaddedToOneLongOne) {
  const FieldCosts costs = CostsOf(ResolveField({"babybear"}).value());
  ProductShape shape = {.rows = 59, .inner = 59, .columns = 59, .a = 219, .b = 4};
  EXPECT_EQ(ChooseProduct(costs, shape).method, ProductMethod::kInterleaved);
  shape.longest_b = 180;
  shape.most_wanted = 400;
  EXPECT_NE(ChooseProduct(costs, shape).method, ProductMethod::kInterleaved);
}

TEST(Arithmetic, DivisionGcdAndPowersMatchNtl) {
  ForFields(OneFieldOfEachKind(), [](const auto& field, auto& sample) {
    const NtlModel ntl(field);
    for (const size_t degree : {1, 5, 40}) {
      const auto divisor = sample.Monic(degree);
      const auto dividend = sample.Next(3 * degree);
      const auto division = Divide(field, dividend, divisor);
      EXPECT_TRUE(ntl(division.quotient) == ntl(dividend) / ntl(divisor));
      EXPECT_TRUE(ntl(division.remainder) == ntl(dividend) % ntl(divisor));
      const auto common = sample.Monic(3);
      const auto left = Multiply(field, common, divisor);
      const auto right = Multiply(field, common, sample.Monic(4));
      EXPECT_TRUE(ntl(Gcd(field, left, right)) == NTL::GCD(ntl(left), ntl(right)));
      const uint64_t exponent = 11;
      EXPECT_TRUE(ntl(PowerModulo(field, dividend, {&exponent, 1}, divisor)) ==
                  NTL::PowerMod(ntl(division.remainder), 11, ntl(divisor)));
      EXPECT_TRUE(ntl(Derivative(field, dividend)) == NTL::diff(ntl(dividend)));
    }
  });
}

template <class F>
void CheckPointSet(const F& field, Sampler<F>& sample, const Vector<F>& points) {
  const size_t n = points.size();
  const auto set = PointSet<F>::Make(field, points);
  const Poly<F> f = sample.Next(n - n / 3);
  const Vector<F> values = set->Evaluate(f);
  for (size_t i = 0; i < n; ++i)
    ASSERT_TRUE(values[i] == Evaluate(field, f, points[i])) << i << " of " << n;
  EXPECT_TRUE(set->Interpolate(values, f.size()) == f);
  EXPECT_TRUE(set->Evaluate(set->vanishing()) == Vector<F>(n));
  const Poly<F> tail = set->Tail(values, std::min<size_t>(n, 5));
  for (size_t j = 0; j < tail.size(); ++j) {
    Element<F> sum{};
    for (size_t i = 0; i < n; ++i)
      sum = field.Add(sum, field.Multiply(values[i], Power(field, points[i], j)));
    EXPECT_TRUE(tail[tail.size() - 1 - j] == sum);
  }
}

TEST(PointSet, EvaluatesAsHornerDoesAndInterpolatesBack) {
  ForFields(OneFieldOfEachKind(), [](const auto& field, auto& sample) {
    const size_t many = field.costs().element_bytes < 8 ? 601 : 101;
    for (const size_t n : {size_t{1}, size_t{37}, many})
      CheckPointSet(field, sample, sample.Distinct(n));
    if (!field.info().HasAtLeast(many + 1)) return;
    using E = typename std::remove_cvref_t<decltype(field)>::Element;
    auto geometric =
        Powers(field, static_cast<E>(*SmallestPrimitiveElement(field.info())), many + 3);
    geometric.erase(geometric.begin(), geometric.begin() + 3);
    CheckPointSet(field, sample, geometric);
  });
}

TEST(PointSet, RecognisesACosetInAnyOrder) {
  // 0x3fffffee00000001 is a prime with the roots. The last sizes have no transform.
  for (const auto& [order, n] :
       std::vector<std::pair<const char*, uint64_t>>{{"257", 256},
                                                     {"babybear", 128},
                                                     {"goldilocks", 128},
                                                     {"4611685941117976577", 64},
                                                     {"bn254", 64},
                                                     {"goldilocks", 85},
                                                     {"2^10", 1023}}) {
    ForFields({{order}}, [n]<class F>(const F& field, auto& sample) {
      NTL::ZZ units = NTL::conv<NTL::ZZ>(ToDecimal(field.info().size).c_str()) - 1;
      units /= static_cast<int64_t>(n);
      Element<F> ratio{1};
      const auto primitive =
          static_cast<Element<F>>(SmallestPrimitiveElement(field.info()).value());
      for (int64_t bit = NTL::NumBits(units); bit-- > 0;) {
        ratio = field.Multiply(ratio, ratio);
        if (NTL::bit(units, bit) != 0) ratio = field.Multiply(ratio, primitive);
      }
      Vector<F> points = Powers(field, ratio, n);
      for (int trial = 0; trial < 2; ++trial) {
        EXPECT_TRUE(CosetRatio<F>(field, points));
        CheckPointSet(field, sample, points);
        field.kernels().Scale(points.data(), points.data(), primitive, n);
        std::ranges::shuffle(points, std::mt19937(1));
      }
      points.back() = {};
      EXPECT_FALSE(CosetRatio<F>(field, points));
    });
  }
}

TEST(Jets, MatchHornersRuleOnTheTranslateAndInterpolateBack) {
  ForFields({{"2^8"}, {"babybear"}, {"3^5"}}, []<class F>(const F& field, auto& sample) {
    // A table, a tree with several points per leaf, and one whose leaves need products.
    for (const auto& [count, order] : {std::pair<size_t, size_t>{9, 4}, {170, 9}, {5, 300}}) {
      const Vector<F> points = sample.Distinct(count);
      const Poly<F> f = sample.Next(count * order - 3);
      const JetSet<F> set(field, points, order, f.size());
      const Vector<F> jets = set.Evaluate(f);
      EXPECT_TRUE(
          std::ranges::equal(Trimmed<Element<F>>(set.Interpolate(jets)), Trimmed<Element<F>>(f)))
          << order;
      for (const size_t i : {size_t{0}, count / 2, count - 1}) {
        Poly<F> jet(order);
        for (size_t t = f.size(); t-- > 0;) {
          jet = Multiply(field, jet, Poly<F>{points[i], Element<F>{1}}, {0, order});
          jet[0] = field.Add(jet[0], f[t]);
        }
        EXPECT_TRUE(std::ranges::equal(Slice(jets, {i * order, order}), jet)) << order;
        EXPECT_TRUE(Jet(field, f, points[i], order) == jet) << order;
      }
    }
  });
}

TEST(Arithmetic, CountsTheIrreduciblePolynomials) {
  // Gauss's formula gives (3^4 - 3^2) / 4 of degree 4 over GF(3).
  const SmallPrimeField field(*ResolveField({"3"}));
  int count = 0;
  for (uint32_t n = 0; n < 81; ++n)
    count += IsIrreducible(field, {n % 3, n / 3 % 3, n / 9 % 3, n / 27, 1}) ? 1 : 0;
  EXPECT_EQ(count, 18);
}

// A product of two halves is the last to be found out, by the Frobenius matrix.
TEST(Arithmetic, IrreducibilityEqualsNtl) {
  ForFields({{"2"}, {"2^4"}, {"257"}}, []<class F>(const F& field, auto& sample) {
    const NtlModel<F> model(field);
    for (const size_t degree : {1, 2, 7, 12}) {
      std::vector<Poly<F>> irreducible;
      while (irreducible.size() < 2) {
        Poly<F> p = sample.Next(degree);
        p.push_back(Element<F>{1});
        const bool expected = NTL::DetIrredTest(model(p)) != 0;
        ASSERT_EQ(IsIrreducible(field, p), expected);
        if (expected) irreducible.push_back(p);
      }
      EXPECT_FALSE(IsIrreducible(field, Multiply(field, irreducible[0], irreducible[1])));
    }
  });
}

}  // namespace
}  // namespace listdec::test
