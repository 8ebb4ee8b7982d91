// The two short cuts in setting up an interpolation, which the planner takes only on long codes.
#include "core/decode/reencoding.h"

#include "core/interpolate/progression.h"
#include "core/plan/counting.h"
#include "tests/core/fields.h"

namespace listdec::test {
namespace {

TEST(Reencoding, FindsEveryCodewordThatExhaustiveSearchDoes) {
  ForFields({{"2^4"}, {"17"}}, []<class F>(const F& field, auto& sample) {
    constexpr size_t kLength = 16;
    Vector<F> multipliers = sample.Next(kLength);
    std::ranges::replace(multipliers, Element<F>{}, Element<F>{1});
    const Grs<F> code(field, PointSet<F>::Make(field, sample.Distinct(kLength)), 3, multipliers,
                      std::nullopt);
    const uint64_t q = field.info().size[0];
    for (const int64_t m : {2, 3, 5}) {
      // Two codewords, which both list the positions from 6 to 9. The first is erased.
      const std::array<Vector<F>, 2> words = {code.Codeword(sample.Next(3)),
                                              code.Codeword(sample.Next(3))};
      Observation<F> input = {.length = kLength, .starts = {0, 0}};
      for (size_t i = 1; i < kLength; ++i) {
        input.symbols.push_back(words[i < 8 ? 0 : 1][i]);
        if (i >= 6 && i < 10 && words[0][i] != words[1][i])
          input.symbols.push_back(words[i < 8 ? 1 : 0][i]);
        input.starts.push_back(input.symbols.size());
      }
      constexpr int64_t kAgreement = 8;
      const auto support =
          SmallestSupport(std::ssize(input.symbols) * m * (m + 1) / 2, 2, m * kAgreement - 1)
              .value();
      ASSERT_GT(support.rows, m + 2);
      const std::vector<Poly<F>> roots =
          ReencodedRoots(code, input, {m, support.rows, support.max_degree});
      int near = 0;
      for (uint64_t n = 0; n < q * q * q; ++n) {
        const Poly<F> f =
            FromWire(field, "f", std::vector<uint64_t>{n % q, n / q % q, n / q / q}).value();
        if (input.Errors(code.Codeword(f)) > 15 - kAgreement) continue;
        ++near;
        EXPECT_EQ(std::ranges::count(roots, f), 1) << m << " " << n;
      }
      EXPECT_GE(near, 2);
    }
  });
}

TEST(Progression, TailsArePowerSumsAndOtherPointsAreLeft) {
  const SmallPrimeField field(*ResolveField({"929"}));
  Sampler sample(field);
  Conditions<SmallPrimeField> conditions(2, 300);
  for (uint64_t i = 0; conditions.points.size() < conditions.count; ++i) {
    if (i % 8 < 5) conditions.AddBlock(Power(field, 3, 7 + i), 1);
  }
  conditions.residues = sample.Next(600);
  PolyMatrix<SmallPrimeField> tails = TailsAlongProgression(field, conditions).value();
  tails.at(1, 0).resize(300);
  for (size_t j = 0; j < 300; ++j) {
    uint32_t sum = 0;
    for (size_t c = 0; c < 300; ++c)
      sum = field.Add(sum,
                      field.Multiply(conditions.row(1)[c], Power(field, conditions.points[c], j)));
    ASSERT_EQ(tails.at(1, 0)[299 - j], sum) << j;
  }
  conditions.points[299] = conditions.points[298];
  EXPECT_FALSE(TailsAlongProgression(field, conditions));
}

}  // namespace
}  // namespace listdec::test
