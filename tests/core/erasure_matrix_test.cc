#include "listdec/erasure_matrix.h"

#include <algorithm>
#include <numeric>
#include <random>

#include "gtest/gtest.h"
#include "listdec/catalog.h"
#include "tests/server/test_support.h"

namespace listdec {
namespace {

std::shared_ptr<const Code> CodeOf(const char* text) {
  return MakeCode(FindSpec(text).value()).value();
}

TEST(ErasureMatrixTest, RebuildsWhatEncodeGives) {
  std::mt19937 random(1);
  for (const char* text :
       {"rs(n=14,k=10,field=256)", "qr-26-9", "rs(n=3,k=3,field=256,multipliers=[7,8,9])",
        "cyclic(n=250,k=120,field=256,root_step=7)", "cyclic(n=250,k=120,field=256,gap=3)"}) {
    const auto code = CodeOf(text);
    const size_t k = code->info().message_length;
    std::vector<std::string> shards(code->info().length);
    for (int word = 0; word < 1100; ++word) {
      std::vector<uint64_t> message(k);
      for (uint64_t& element : message) element = random() % 256;
      const std::vector<uint64_t> codeword = code->Encode(message).value();
      for (size_t i = 0; i < shards.size(); ++i) shards[i] += static_cast<char>(codeword[i]);
    }
    std::vector<uint32_t> positions(shards.size());
    std::iota(positions.begin(), positions.end(), 0);
    std::ranges::shuffle(positions, random);
    std::vector<std::string_view> known;
    std::string expected;
    for (const uint32_t i : positions) {
      if (known.size() < k) known.push_back(shards[i]);
      expected += shards[i];
    }
    std::string rebuilt(expected.size(), 'x');
    const auto matrix =
        ErasureMatrix::Make(*code, std::span(positions).first(k), positions).value();
    ASSERT_EQ(matrix.Rebuild(known, rebuilt), absl::OkStatus());
    EXPECT_EQ(rebuilt, expected) << text;
    const auto others =
        ErasureMatrix::Make(*code, std::span(positions).first(k), std::span(positions).subspan(k))
            .value();
    std::string rest(expected.size() - k * shards[0].size(), 'x');
    ASSERT_EQ(others.Rebuild(known, rest), absl::OkStatus());
    EXPECT_TRUE(expected.ends_with(rest)) << text;
    EXPECT_TRUE(IsInvalid(matrix.Rebuild(known, {}), "out has 0 bytes"));
    known[1].remove_suffix(1);
    EXPECT_TRUE(IsInvalid(matrix.Rebuild(known, rebuilt), "all of one size"));
  }
}

TEST(ErasureMatrixTest, RefusesWhatItCannotDo) {
  using Positions = std::vector<uint32_t>;
  const auto code = CodeOf("rs(n=4,k=2,field=256)");
  EXPECT_TRUE(IsInvalid(ErasureMatrix::Make(*code, Positions{1, 1}, {}), "1 of them distinct"));
  EXPECT_TRUE(
      IsInvalid(ErasureMatrix::Make(*code, Positions{0, 1}, Positions{4}), "wanted[0] is 4"));
  for (const char* text : {"ccsds-255-223", "jt65", "folded(n=4,k=2,folding=2,field=256)"}) {
    EXPECT_TRUE(IsInvalid(ErasureMatrix::Make(*CodeOf(text), {}, {}), "over GF(2^8)"));
  }
}

}  // namespace

}  // namespace listdec
