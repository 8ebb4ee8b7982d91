#include <gtest/gtest.h>

#include "tests/core/code_checks.h"
#include "tests/core/instruction_sets.h"

namespace listdec::test {
namespace {

using enum Algorithm;

CodeSpec Rs(const char* field, uint32_t length, uint32_t dimension, uint64_t powers_of = 0) {
  return {{field}, ReedSolomonSpec{length, dimension, {.powers_of = powers_of}}};
}

TEST(ReedSolomon, EncodesByTheDefinition) {
  // f = 1 + 2X + 3X^2 modulo 13.
  const Values f = {1, 2, 3};
  EXPECT_EQ(*Trials(Rs("13", 5, 3)).code().Encode(f), (Values{1, 6, 4, 8, 5}));
  EXPECT_EQ(*Trials(Rs("13", 4, 3, 2)).code().Encode(f), (Values{6, 4, 5, 1}));
  const ReedSolomonSpec scaled = {3, 3, {.elements = {4, 0, 1}}, {2, 3, 12}};
  EXPECT_EQ(*Trials({{"13"}, scaled}).code().Encode(f), (Values{10, 3, 7}));
}

TEST(ReedSolomon, ListsEqualExhaustiveSearch) {
  OnEveryInstructionSet([] {
    EXPECT_GE(Trials(Rs("13", 12, 3)).ExpectExhaustive({7}), 3);
    EXPECT_EQ(Trials(Rs("13", 12, 3)).ExpectExhaustive({4, kBerlekampWelch}), 1);
    EXPECT_GE(Trials(Rs("13", 13, 2)).ExpectExhaustive({8, kSudan}), 2);
    EXPECT_GE(Trials(Rs("16", 15, 3, 2)).ExpectExhaustive({9, kGuruswamiSudan}), 2);
    EXPECT_GE(Trials(Rs("2^9", 40, 1)).ExpectExhaustive({36}), 4);
    Trials({{"9"}, ReedSolomonSpec{9, 3, {}, {1, 2, 3, 4, 5, 6, 7, 8, 1}}}).ExpectExhaustive({4});
    Trials({{"16"},
            CyclicReedSolomonSpec{.length = 12, .dimension = 3, .first_root = 5, .root_step = 7}})
        .ExpectExhaustive({7});
    Trials({{"11"}, CyclicReedSolomonSpec{10, 3}}).ExpectExhaustive({5});
  });
}

TEST(ReedSolomon, ErasuresAndListsEqualExhaustiveSearch) {
  OnEveryInstructionSet([] {
    Trials(Rs("16", 16, 3)).ExpectExhaustive({.errors = 7, .erasures = 4});
    Trials(Rs("13", 13, 3)).ExpectExhaustive({3, kBerlekampWelch, 4});
    Trials(Rs("13", 13, 3)).ExpectExhaustive({.errors = 0, .erasures = 10});
    EXPECT_GE(Trials(Rs("16", 15, 3)).ExpectExhaustive({.errors = 7, .list_size = 2}), 3);
    Trials({{"17"}, CyclicReedSolomonSpec{16, 2}}).ExpectExhaustive({7, kGuruswamiSudan, 2, 3});
  });
}

TEST(ReedSolomon, ExtremeDimensionsAreOrdinary) {
  Trials(Rs("7", 7, 1)).ExpectExhaustive({6});
  Trials(Rs("2", 2, 1)).ExpectExhaustive({1});
  for (const Algorithm algorithm : {kUnspecified, kSudan, kGuruswamiSudan}) {
    Trials(Rs("5", 4, 4)).ExpectExhaustive({0, algorithm});
    Trials({{"2"}, CyclicReedSolomonSpec{1, 1}}).ExpectExhaustive({0, algorithm});
  }
}

TEST(ReedSolomon, ReachesPastHalfTheDistanceInEveryField) {
  for (const char* field : {"2^8", "2^11", "2^16", "2^40", "3^5", "7^9", "257", "mersenne31",
                            "koalabear", "goldilocks", "bn254"}) {
    SCOPED_TRACE(field);
    EXPECT_EQ(Trials(Rs(field, 64, 8)).ExpectReaches({40}), 2);
    Trials({{field}, CyclicReedSolomonSpec{100, 20}}).ExpectReaches({.errors = 45, .erasures = 6});
  }
}

TEST(ReedSolomon, ReachesOnLongCodes) {
  OnEveryInstructionSet([] {
    Trials(Rs("2^8", 255, 63)).ExpectReaches({120});
    Trials(Rs("65537", 1024, 256, 3)).ExpectReaches({480});
    Trials(Rs("mersenne31", 3000, 1000)).ExpectReaches({.errors = 900, .erasures = 200});
  });
  Trials(Rs("2^8", 255, 63)).ExpectReaches({126});
  Trials(Rs("2^16", 1023, 255)).ExpectReaches({480});
  Trials(Rs("babybear", 4096, 512)).ExpectReaches({2500});
  Trials({{"2^16"}, CyclicReedSolomonSpec{9000, 3000}}).ExpectReaches({3000});
  Trials({{"65537"}, CyclicReedSolomonSpec{9000, 7000}}).ExpectReaches({1000});
}

TEST(ReedSolomon, ALightlyDamagedWordTakesTheUniqueDecoder) {
  Trials trials(Rs("2^8", 255, 63));
  // With a distance of 193, a codeword at 72 errors is alone within 120, and one at 73 may not be.
  for (const uint32_t errors : {72, 73}) {
    std::vector<Values> sent = {trials.RandomMessage()};
    const DecodeResult result = trials.Decode(trials.Plant(sent, {errors}), {120}).value();
    EXPECT_EQ(result.algorithm == kBerlekampWelch, errors == 72);
    EXPECT_EQ(result.radius, 120);
    ASSERT_EQ(result.candidates.size(), 1);
    EXPECT_EQ(result.candidates[0].message, sent[0]);
  }
}

TEST(ReedSolomon, RepeatedErasuresAndSymbolsCountOnce) {
  const Trials trials(Rs("13", 5, 3));
  const std::vector<uint32_t> erasures = {3, 0, 3, 0};
  const Values word = {99, 6, 4, 0, 5};
  EXPECT_EQ(trials.code().Decode(Received::Word(word, erasures))->candidates.at(0).message,
            (Values{1, 2, 3}));
  const DecodeResult result =
      trials.Decode({{1, 1}, {6}, {4, 4, 4}, {0}, {5}}, {1, kBerlekampWelch}).value();
  EXPECT_EQ(result.candidates.at(0).error_positions, std::vector<uint32_t>{3});
}

TEST(ReedSolomon, LongElementsAreOrderedAsNumbers) {
  const Trials trials(Rs("18446744073709551629", 2, 1));
  const DecodeResult result = trials.Decode({{0, 1}, {5, 0}}, {1}).value();
  ASSERT_EQ(result.candidates.size(), 2);
  EXPECT_EQ(result.candidates[0].message, (Values{5, 0}));
}

}  // namespace
}  // namespace listdec::test
