#include <gmock/gmock.h>

#include "core/field/power.h"
#include "tests/core/fields.h"
#include "tests/core/ntl_model.h"

namespace listdec::test {
namespace {

constexpr const char* kMersenne521 =
    "68647976601306097149819007990813932172694353001433054093944634591855431833976560521225596406"
    "61454554977296311391480858037121987999716643812574028291115057151";

std::vector<FieldSpec> ManyFields() {
  std::vector<FieldSpec> specs = OneFieldOfEachKind();
  specs.insert(specs.end(), {{"2"},
                             {"3"},
                             {"4"},
                             {"2^7"},
                             {"2^8", 283},
                             {"2^8", 391},
                             {"2^9"},
                             {"2^12", 4201},
                             {"2^17"},
                             {"2^63"},
                             {"65537"},
                             {"koalabear"},
                             {"1073741789"},
                             {"536870923"},
                             {"2147483659"},
                             {"18446744073709551557"},
                             {"18446744073709551629"},
                             {"9", 10},
                             {"251^2"},
                             {"3^39"},
                             {"4294967291^2"},
                             {"2097143^3"},
                             {"2^127-1"},
                             {"2^255-19"},
                             {"2^256-189"},
                             {"2^256+297"},
                             {"bls12-381"},
                             {kMersenne521}});
  return specs;
}

TEST(Field, ScalarArithmeticMatchesNtl) {
  ForFields(ManyFields(), [](const auto& field, auto& sample) {
    const NtlModel ntl(field);
    for (int trial = 0; trial < 200; ++trial) {
      const auto a = sample.Next();
      const auto b = sample.Next();
      ASSERT_TRUE(ntl(field.Add(a, b)) == ntl(a) + ntl(b));
      ASSERT_TRUE(ntl(field.Subtract(a, b)) == ntl(a) - ntl(b));
      ASSERT_TRUE(ntl(field.Negate(a)) == -ntl(a));
      ASSERT_TRUE(ntl(field.Multiply(a, b)) == ntl(a) * ntl(b));
      ASSERT_TRUE(IsZero(a) || ntl(field.Inverse(a)) == NTL::inv(ntl(a)));
      ASSERT_TRUE(ntl(field.FromInteger(trial)) == trial);
    }
  });
}

// The scalar operations stand in for NTL here: the test above ties them to it.
template <class F>
void CheckKernels(const F& f, Sampler<F>& sample, size_t n) {
  using E = Element<F>;
  const Kernels<E>& kernels = f.kernels();
  const Vector<F> a = sample.Next(n + 8);
  const Vector<F> b = sample.Next(n + 8);
  const Vector<F> before = sample.Next(n + 8);
  const E c = sample.Next();
  const E d = sample.Next();
  // The elements past n must stay as they were.
  Vector<F> out = before;
  const auto expect = [&](const char* kernel, const auto& value) {
    for (size_t i = 0; i < out.size(); ++i) {
      ASSERT_TRUE(out[i] == (i < n ? value(i) : before[i])) << kernel << " at " << i << " of " << n;
    }
    out = before;
  };
  kernels.Add(out.data(), a.data(), b.data(), n);
  expect("Add", [&](size_t i) { return f.Add(a[i], b[i]); });
  kernels.Subtract(out.data(), a.data(), b.data(), n);
  expect("Subtract", [&](size_t i) { return f.Subtract(a[i], b[i]); });
  kernels.Multiply(out.data(), a.data(), b.data(), n);
  expect("Multiply", [&](size_t i) { return f.Multiply(a[i], b[i]); });
  kernels.Scale(out.data(), a.data(), c, n);
  expect("Scale", [&](size_t i) { return f.Multiply(a[i], c); });
  kernels.AddScaled(out.data(), out.data(), &out[1], c, n);
  expect("AddScaled", [&](size_t i) { return f.Add(before[i], f.Multiply(before[i + 1], c)); });
  kernels.Combine(out.data(), a.data(), c, b.data(), d, n);
  expect("Combine", [&](size_t i) { return f.Add(f.Multiply(a[i], c), f.Multiply(b[i], d)); });
  kernels.HornerStep(out.data(), a.data(), c, n);
  expect("HornerStep", [&](size_t i) { return f.Add(f.Multiply(before[i], a[i]), c); });
  E* const row = out.data();
  kernels.AddToRows(&row, &c, 1, a.data(), n / 3, n);
  expect("AddToRows",
         [&](size_t i) { return i < n / 3 ? before[i] : f.Add(before[i], f.Multiply(a[i], c)); });
  kernels.AddCombination(out.data(), a.data(), 7, &b[7], -1, n);
  expect("AddCombination", [&](size_t i) {
    E sum = before[i];
    for (size_t r = 0; r < 7; ++r) sum = f.Add(sum, f.Multiply(a[r], b[7 + i - r]));
    return sum;
  });
  // Seven outputs take tiles of every height.
  std::vector<Vector<F>> outputs(7, before);
  std::vector<E*> starts;
  for (Vector<F>& output : outputs) starts.push_back(output.data());
  const Vector<F> weights = sample.Next(3 * outputs.size());
  kernels.MultiplyMatrix(starts, weights.data(), std::array{a.data(), b.data(), &b[1]}, n);
  for (size_t r = 0; r < outputs.size(); ++r) {
    out = outputs[r];
    expect("MultiplyMatrix", [&](size_t i) {
      return f.Add(f.Add(f.Multiply(weights[3 * r], a[i]), f.Multiply(weights[3 * r + 1], b[i])),
                   f.Multiply(weights[3 * r + 2], b[i + 1]));
    });
  }
  for (Vector<F>& output : outputs) std::ranges::copy(before, output.begin());
  kernels.AddMatrixProduct(starts, weights.data(), 3, std::array{a.data(), b.data()}, n);
  for (size_t r = 0; r < outputs.size(); ++r) {
    out = outputs[r];
    expect("AddMatrixProduct", [&](size_t i) {
      return f.Add(before[i],
                   f.Add(f.Multiply(weights[3 * r], a[i]), f.Multiply(weights[3 * r + 1], b[i])));
    });
  }
  for (size_t i = 0; i < n; ++i) out[i] = IsZero(a[i]) ? E{1} : a[i];
  InvertAll(f, std::span(out).first(n));
  expect("InvertAll", [&](size_t i) { return IsZero(a[i]) ? E{1} : f.Inverse(a[i]); });
  Vector<F> links(n);
  for (E& link : links) link = static_cast<E>(sample.Below(2));
  kernels.MultiplyByLinear(out.data(), &a[1], b.data(), links.data(), c, n);
  expect("MultiplyByLinear", [&](size_t i) {
    return f.Add(f.Multiply(f.Subtract(b[i], c), a[i + 1]), f.Multiply(links[i], a[i]));
  });
  std::vector<uint32_t> zeros;
  std::vector<uint32_t> differences;
  for (uint32_t i = 0; i < n; ++i) {
    if (IsZero(a[i])) zeros.push_back(i);
    if (a[i] != links[i]) differences.push_back(i);
  }
  std::vector<uint32_t> places(n);
  places.resize(kernels.FindZeros(places.data(), a.data(), n));
  EXPECT_EQ(places, zeros);
  places.resize(n);
  places.resize(kernels.FindDifferences(places.data(), a.data(), links.data(), n));
  EXPECT_EQ(places, differences);
  if constexpr (sizeof(E) == 1) {
    NibbleImages images;
    for (size_t i = 0; i < images.size(); ++i) images[i] = 37 * i * i + n;
    Vector<F> mapped = a;
    kernels.MapNibbles(mapped.data(), images, n);
    for (size_t i = 0; i < n; ++i) EXPECT_EQ(mapped[i], images[a[i] % 16] ^ images[16 + a[i] / 16]);
  }
  E dot{};
  for (size_t i = 0; i < n; ++i) dot = f.Add(dot, f.Multiply(a[i], b[i]));
  EXPECT_TRUE(kernels.Dot(a.data(), b.data(), n) == dot) << n;
}

TEST(Field, KernelsMatchScalarArithmeticAtEveryLength) {
  ForFields(ManyFields(), [](const auto& field, auto& sample) {
    const bool wide = field.costs().element_bytes >= 8;
    for (size_t n = 0; n < (wide ? 42 : 330); n += n < 70 ? 1 : 13) CheckKernels(field, sample, n);
  });
}

TEST(Field, CombinesRowsThatLieEndToEnd) {
  ForFields(ManyFields(), []<class F>(const F& field, auto& sample) {
    for (const size_t n : {16, 32}) {
      for (const size_t count : {0, 1, 3, 15, 16, 17, 47}) {
        const Vector<F> weights = sample.Next(count);
        const Vector<F> rows = sample.Next(count * n);
        Vector<F> out = sample.Next(2 * n);
        Vector<F> expected = out;
        for (size_t e = 0; e < rows.size(); ++e)
          expected[e % n] = field.Add(expected[e % n], field.Multiply(weights[e / n], rows[e]));
        field.kernels().AddCombination(out.data(), weights.data(), count, rows.data(),
                                       static_cast<ptrdiff_t>(n), n);
        EXPECT_TRUE(out == expected) << count << " rows of " << n;
      }
    }
  });
}

TEST(Field, LongSumsOfTheLargestProductsCarry) {
  ForFields(ManyFields(), []<class F>(const F& field, auto& /*sample*/) {
    const Vector<F> minus_ones(5100, field.Negate(Element<F>{1}));
    Vector<F> sums(40);
    field.kernels().AddCombination(sums.data(), minus_ones.data(), 5001, minus_ones.data(), 1,
                                   sums.size());
    EXPECT_TRUE(sums == Vector<F>(40, field.FromInteger(5001)));
  });
}

TEST(Field, DefaultsAreTheSmallestPrimitiveOnes) {
  EXPECT_EQ(ResolveField({"16"})->spec.modulus, 19);
  EXPECT_EQ(ResolveField({"2^8"})->spec.modulus, 285);
  EXPECT_EQ(ResolveField({"4^8"})->spec.modulus, 65581);
  EXPECT_EQ(ResolveField({"2^32"})->spec.modulus, 0x1000000af);
  EXPECT_EQ(ResolveField({"3^2"})->spec.modulus, 14);
  const auto generator = [](const FieldSpec& spec) {
    return *SmallestPrimitiveElement(*ResolveField(spec));
  };
  EXPECT_EQ(generator({"2"}), 1);
  EXPECT_EQ(generator({"929"}), 3);
  EXPECT_EQ(generator({"2^8", 283}), 3);
  EXPECT_EQ(generator({"babybear"}), 31);
  EXPECT_EQ(generator({"goldilocks"}), 7);
  EXPECT_EQ(generator({"bn254"}), 5);
}

TEST(Field, BadDescriptionsAreRefused) {
  const std::vector<FieldSpec> specs = {{""},
                                        {"0"},
                                        {"1"},
                                        {"15"},
                                        {"6^2"},
                                        {"2^0"},
                                        {"0^5"},
                                        {"-7"},
                                        {"2^"},
                                        {"2^64"},
                                        {"2^99999999999999999999"},
                                        {"2^8^2"},
                                        {"seven"},
                                        {std::string(5000, '7')},
                                        {"13", 5},
                                        {"2^8", 257},
                                        {"2^8", 19},
                                        {"3^2", 20},
                                        {"2^8", UINT64_MAX}};
  for (const FieldSpec& spec : specs) {
    const absl::Status status = ResolveField(spec).status();
    EXPECT_EQ(status.code(), absl::StatusCode::kInvalidArgument) << spec.order;
    EXPECT_THAT(std::string(status.message()),
                testing::StartsWith(spec.modulus == 0 ? "field.order is" : "field.modulus is"));
  }
}

}  // namespace
}  // namespace listdec::test
