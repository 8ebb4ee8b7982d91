#include <algorithm>

#include "core/poly/arithmetic.h"
#include "core/poly/product.h"
#include "core/solve/field_roots.h"
#include "core/solve/series_roots.h"
#include "tests/core/fields.h"

namespace listdec::test {
namespace {

TEST(FieldRoots, FindsExactlyThePlantedRoots) {
  ForFields(OneFieldOfEachKind(), []<class F>(const F& field, auto& sample) {
    for (const size_t count : {0, 1, 2, 9}) {
      Vector<F> roots = sample.Distinct(count);
      std::ranges::sort(roots);
      const Poly<F> once = Vanishing(field, roots);
      EXPECT_TRUE(FieldRoots(field, once) == roots);
      EXPECT_TRUE(FieldRoots(field, Multiply(field, once, once)) == roots);
    }
  });
}

TEST(FieldRoots, MatchesASearchOfTheField) {
  ForFields({{"65537"}, {"2^17"}}, []<class F>(const F& field, auto& sample) {
    const Poly<F> p = sample.Monic(5);
    Vector<F> roots;
    for (uint64_t x = 0; x < field.info().size[0]; ++x) {
      if (IsZero(Evaluate(field, p, static_cast<Element<F>>(x))))
        roots.push_back(static_cast<Element<F>>(x));
    }
    EXPECT_TRUE(FieldRoots(field, p) == roots);
  });
}

TEST(SeriesRoots, FindsRepeatedRootsAndRootsThatPartLate) {
  ForFields(OneFieldOfEachKind(), []<class F>(const F& field, auto& sample) {
    constexpr size_t kCount = 37;
    const Poly<F> f = sample.Next(kCount);
    Poly<F> twin = f;
    twin[29] = field.Add(twin[29], Element<F>{1});
    const Poly<F> other = sample.Next(kCount);
    const std::vector<std::vector<Poly<F>>> cases = {
        {f}, {f, other, Poly<F>(kCount)}, {f, f}, {f, twin, other}, {f, f, f, f, twin, twin}};
    for (const std::vector<Poly<F>>& planted : cases) {
      // A factor with a power of X and no root in F[X], times Y - root for each planted root.
      std::vector<Poly<F>> q = {{{}, {}, Element<F>{1}}, {{}, {}, {}, Element<F>{1}}};
      for (const Poly<F>& root : planted) {
        q.insert(q.begin(), Poly<F>());
        for (size_t j = 0; j + 1 < q.size(); ++j)
          AddScaled(field, q[j], Multiply(field, root, q[j + 1]), field.Negate(Element<F>{1}));
      }
      std::vector<Poly<F>> expected = planted;
      std::ranges::sort(expected);
      expected.erase(std::ranges::unique(expected).begin(), expected.end());
      std::vector<Poly<F>> found = SeriesRoots<F>(field, q, kCount);
      std::ranges::sort(found);
      EXPECT_TRUE(found == expected) << planted.size() << " planted, " << found.size() << " found";
    }
  });
}

}  // namespace
}  // namespace listdec::test
