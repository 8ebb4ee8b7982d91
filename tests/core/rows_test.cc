// Interleaved codes with many rows or several codewords, packed words, and bit-reversed points.
#include <algorithm>
#include <numeric>
#include <set>

#include "absl/strings/str_cat.h"
#include "listdec/catalog.h"
#include "tests/core/code_checks.h"

namespace listdec::test {
namespace {

using enum Algorithm;

Trials Described(const std::string& description) { return Trials(FindSpec(description).value()); }

std::string Packed(const Values& values, const CodeInfo& code) {
  std::string bytes;
  for (size_t at = 0; at < values.size(); at += code.values_per_element) {
    for (size_t i = 0; i < code.bytes_per_element; ++i)
      bytes += static_cast<char>(values[at + i / 8] >> i % 8 * 8);
  }
  return bytes;
}

std::set<Values> MessagesOf(const DecodeResult& result) {
  std::set<Values> messages;
  for (const Candidate& candidate : result.candidates) messages.insert(candidate.message);
  return messages;
}

TEST(Rows, EachRowIsEncodedAsAReedSolomonWord) {
  for (const auto& [keys, rows] : {std::pair{"n=14,k=10,field=2^8", 2500},
                                   {"n=40,k=21,field=2^8", 77},
                                   {"n=5,k=1,field=2^8", 100},
                                   {"n=700,k=20,field=65537", 9},
                                   {"n=6,k=3,field=bn254", 33},
                                   {"n=4,k=2,field=2^16,multipliers=[3,5,7,9]", 1200}}) {
    Trials whole = Described(absl::StrCat("interleaved(", keys, ",rows=", rows, ")"));
    const Trials one = Described(absl::StrCat("rs(", keys, ")"));
    const size_t limbs = one.code().info().values_per_element;
    const Values message = whole.RandomMessage();
    const Values codeword = whole.code().Encode(message).value();
    for (size_t row = 0, size = message.size() / rows; std::cmp_less(row, rows); ++row) {
      const Values expected =
          one.code().Encode(std::span(message).subspan(row * size, size)).value();
      for (size_t v = 0; v < expected.size(); ++v)
        ASSERT_EQ(codeword[(v / limbs * rows + row) * limbs + v % limbs], expected[v]) << keys;
    }
    EXPECT_EQ(whole.ExpectReaches({1, kUnspecified, 1}), 1) << keys;
  }
}

// Copies of two rows have the damage of those two, and so their lists, which can be found by trial.
TEST(Rows, AWideWordHasTheListOfTheRowsThatItRepeats) {
  Trials two = Described("interleaved(n=8,k=2,rows=2,field=8,multipliers=[1,2,3,4,5,6,7,1])");
  const Trials wide =
      Described("interleaved(n=8,k=2,rows=1200,field=8,multipliers=[1,2,3,4,5,6,7,1])");
  const auto codebook = two.Codebook();
  const auto widen = [](const Values& first, size_t size) {
    Values all;
    for (size_t row = 0; row < 1200; ++row) {
      const auto begin = first.begin() + (row == 1150 ? size : 0);
      all.insert(all.end(), begin, begin + size);
    }
    return all;
  };
  size_t longest = 0;
  for (uint32_t trial = 0; trial < 84; ++trial) {
    const uint32_t erasures = trial % 2;
    const uint32_t radius = trial % 7 - (trial % 7 == 6 ? erasures : 0);
    std::vector<Values> sent = {two.RandomMessage(), two.RandomMessage()};
    Lists lists = two.Plant(sent, {trial % 6, kUnspecified, erasures});
    std::set<Values> expected;
    for (const auto& [message, codeword] : codebook) {
      if (ErrorPositions(codeword, lists).size() <= radius) expected.insert(widen(message, 2));
    }
    for (Values& list : lists) list = list.empty() ? list : widen(list, 1);
    const DecodeResult result = wide.Decode(lists, {radius}).value();
    EXPECT_EQ(result.guarantee, Guarantee::kComplete);
    EXPECT_TRUE(MessagesOf(result) == expected) << trial;
    longest = std::max(longest, expected.size());
  }
  EXPECT_GT(longest, 2);
}

TEST(Rows, AllButOneOfTheSpareShardsMayBeBad) {
  for (const Algorithm algorithm : {kUnspecified, kBleichenbacherKiayiasYung})
    Described("interleaved(n=80,k=29,rows=300,field=2^8)")
        .ExpectReaches({48, algorithm, 2}, Guarantee::kProbabilistic);
}

struct Dealing {
  const char* description;
  std::vector<size_t> shares;
  // Of noise, and of positions that take two symbols.
  size_t noise = 0;
  size_t repeats = 0;
};

TEST(Dealers, EveryOneIsListed) {
  for (const Dealing& dealing : std::vector<Dealing>{
           {"interleaved(n=210,k=42,rows=9,field=4194301)", {59, 59, 59}, 33},
           {"interleaved(n=210,k=42,rows=9,field=2^16)", {59, 70, 70}, 5},
           {"interleaved(n=210,k=42,rows=9,field=goldilocks)", {70, 60, 59}, 21},
           {"interleaved(n=210,k=42,rows=9,field=65537,powers_of=3)", {59, 70, 70}, 11},
           {"interleaved(n=150,k=42,rows=9,field=babybear)", {59, 59, 59}, 33, 60},
           {"interleaved(n=300,k=10,rows=60,field=65537)", std::vector<size_t>(12, 22), 36},
           {"interleaved(n=12000,k=3300,rows=2,field=babybear,powers_of=31)", {6210}, 5790},
           {"interleaved(n=12000,k=3000,rows=3,field=babybear,powers_of=31)",
            {5300, 5300},
            1400}}) {
    SCOPED_TRACE(dealing.description);
    Trials trials = Described(dealing.description);
    const CodeInfo& info = trials.code().info();
    std::vector<size_t> order(info.length);
    std::iota(order.begin(), order.end(), 0);
    std::ranges::shuffle(order, std::mt19937(1));
    Lists lists(info.length);
    size_t dealt = 0;
    const auto deal = [&](const Values& word, size_t count) {
      for (; count > 0; --count) {
        const size_t i = order[dealt++ % info.length];
        lists[i].insert(lists[i].end(), &word[i * info.symbol_width],
                        &word[i * info.symbol_width] + info.symbol_width);
      }
    };
    std::set<Values> sent;
    for (const size_t share : dealing.shares)
      deal(trials.code().Encode(*sent.insert(trials.RandomMessage()).first).value(), share);
    deal(trials.RandomElements(size_t{info.length} * info.symbol_width), dealing.noise);
    EXPECT_EQ(dealt - std::min<size_t>(dealt, info.length), dealing.repeats);
    const size_t positions = std::min<size_t>(dealt, info.length);
    const DecodeResult result =
        trials.Decode(lists, {positions - std::ranges::min(dealing.shares)}).value();
    EXPECT_EQ(result.guarantee, Guarantee::kProbabilistic);
    EXPECT_TRUE(MessagesOf(result) == sent);
  }
}

TEST(Packed, GivesThePlainListInThePlainOrder) {
  for (const char* description :
       {"ccsds-255-223", "rs(n=12,k=2,field=13)", "rs(n=12,k=2,field=2^16)",
        "rs(n=12,k=2,field=65537)", "rs(n=12,k=2,field=2^40)", "rs(n=12,k=2,field=goldilocks)",
        "rs(n=12,k=2,field=bls12-381)"}) {
    SCOPED_TRACE(description);
    Trials trials = Described(description);
    const Code& code = trials.code();
    const CodeInfo& info = code.info();
    const Values message = trials.RandomMessage();
    Values word = code.Encode(message).value();
    EXPECT_EQ(code.EncodePacked(Packed(message, info)).value(), Packed(word, info));
    std::ranges::copy(trials.RandomElements(8), word.begin());
    const std::vector<uint32_t> erasures = {11};
    DecodeOptions options = {.max_errors = 9, .include_codewords = true};
    const DecodeResult plain = code.Decode(Received::Word(word, erasures), options).value();
    options.packed = true;
    const DecodeResult packed =
        code.Decode(Received::Packed(Packed(word, info), erasures), options).value();
    ASSERT_FALSE(plain.candidates.empty());
    ASSERT_EQ(packed.candidates.size(), plain.candidates.size());
    for (size_t i = 0; i < plain.candidates.size(); ++i) {
      EXPECT_EQ(packed.candidates[i].packed_message, Packed(plain.candidates[i].message, info));
      EXPECT_EQ(packed.candidates[i].packed_codeword, Packed(plain.candidates[i].codeword, info));
      EXPECT_TRUE(packed.candidates[i].message.empty());
    }
  }
}

TEST(Packed, AFaultNamesItsFieldAndValue) {
  constexpr auto kInvalid = absl::StatusCode::kInvalidArgument;
  const Trials trials = Described("rs(n=2,k=1,field=257)");
  ExpectError(trials.code().Decode(Received::Packed("abc")), kInvalid,
              "packed_received has 3 bytes, but must have 4");
  ExpectError(trials.code().Decode(Received::Packed({"\0\1\1\1", 4})), kInvalid,
              "packed_received[2..3] is 257");
  ExpectError(Described("rs(n=2,k=1,field=bn254)").code().EncodePacked(std::string(32, '\xff')),
              kInvalid, "packed_message[0..31] is 115792");
}

// The codeword of X is the points.
TEST(BitReversed, PointsArePowersInThatOrder) {
  const auto points = [](const char* description) {
    const Trials trials = Described(description);
    Values x(2 * trials.code().info().values_per_element);
    x[x.size() / 2] = 1;
    return trials.code().Encode(x).value();
  };
  EXPECT_EQ(points("rs(n=8,k=2,field=17,bit_reversed=true)"), (Values{1, 16, 13, 4, 9, 8, 15, 2}));
  EXPECT_EQ(points("rs(n=4,k=2,field=16,powers_of=2,bit_reversed=true)"), (Values{1, 4, 2, 8}));
  // 7^((q - 1) / 4), from Python's pow.
  const Values large = points("rs(n=4,k=2,field=bls12-381,bit_reversed=true)");
  EXPECT_EQ(Values(&large[8], &large[12]),
            (Values{0x1000000000000, 0xec03000276030000, 0x8d51ccce760304d0, 0x0}));
  ExpectError(MakeCode(FindSpec("rs(n=12,k=2,field=13,bit_reversed=true)").value()),
              absl::StatusCode::kInvalidArgument, "length is 12");
  ExpectError(MakeCode(FindSpec("rs(n=8,k=2,field=13,bit_reversed=true)").value()),
              absl::StatusCode::kInvalidArgument, "at most 4 default points");
}

}  // namespace

}  // namespace listdec::test
