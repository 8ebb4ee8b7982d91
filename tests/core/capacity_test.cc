// Folded, multiplicity and interleaved codes.
#include <gtest/gtest.h>

#include <algorithm>

#include "tests/core/code_checks.h"
#include "tests/core/instruction_sets.h"

namespace listdec::test {
namespace {

using enum Algorithm;

TEST(Capacity, EncodesByTheDefinitions) {
  // f = 1 + 2X + 3X^2 modulo 13, where the generator is 2.
  const Values f = {1, 2, 3};
  EXPECT_EQ(*Trials(Folded("13", 2, 3, 2)).code().Encode(f), (Values{6, 4, 5, 1}));
  EXPECT_EQ(*Trials(Mult("13", 2, 3, 3)).code().Encode(f), (Values{1, 2, 3, 6, 8, 3}));
  EXPECT_EQ(*Trials(Mult("13", 2, 3, 3, true)).code().Encode(f), (Values{1, 2, 6, 6, 8, 6}));
  EXPECT_EQ(*Trials(Interleaved("13", 3, 2, 2)).code().Encode(Values{1, 2, 3, 4}),
            (Values{1, 3, 3, 7, 5, 11}));
}

TEST(Capacity, ListsEqualExhaustiveSearch) {
  OnEveryInstructionSet([] {
    EXPECT_GE(Trials(Folded("49", 8, 2, 6)).ExpectExhaustive({5, kGuruswamiWang}), 2);
    EXPECT_GE(Trials(Mult("11", 11, 3, 6, true)).ExpectExhaustive({7, kGuruswamiWang}), 2);
    Trials(Folded("16", 7, 3, 2)).ExpectExhaustive({4, kGuruswamiSudan});
    Trials(Mult("8", 8, 4, 2)).ExpectExhaustive({4});
  });
  // A characteristic below the degree leaves more of f free.
  Trials(Mult("4", 4, 5, 9)).ExpectExhaustive({2, kGuruswamiWang});
  Trials(Folded("17", 8, 3, 2)).ExpectExhaustive({3, kBerlekampWelch});
  Trials(Mult("5", 5, 1, 2)).ExpectExhaustive({4});
  Trials(Mult("3", 2, 4, 2)).ExpectExhaustive({0, kGuruswamiWang});
  EXPECT_GE(Trials(Interleaved("7", 7, 2, 2)).ExpectExhaustive({4}), 2);
  Trials(Interleaved("7", 7, 2, 2)).ExpectExhaustive({2, kBleichenbacherKiayiasYung});
}

TEST(Capacity, ErasuresAndListsEqualExhaustiveSearch) {
  Trials(Mult("11", 11, 3, 6)).ExpectExhaustive({5, kGuruswamiWang, 2});
  EXPECT_GE(Trials(Mult("11", 11, 3, 9)).ExpectExhaustive({4, kGuruswamiWang, 0, 2}), 2);
  Trials(Folded("61", 6, 2, 10)).ExpectExhaustive({1, kGuruswamiWang, 1, 2});
  EXPECT_GE(Trials(Interleaved("8", 8, 2, 2)).ExpectExhaustive({3, kUnspecified, 1, 2}), 2);
  Trials(Interleaved("7", 7, 2, 2)).ExpectExhaustive({.errors = 2, .erasures = 2});
}

// Three or four unrelated codewords in one list need a solution space of dimension 2 or 3.
TEST(Capacity, ListsSeveralCodewordsFarPastTheJohnsonRadius) {
  for (const char* field : {"2^16", "65537", "goldilocks", "bn254"}) {
    SCOPED_TRACE(field);
    EXPECT_EQ(Trials(Folded(field, 32, 64, 32)).ExpectReaches({24, kGuruswamiWang}), 4);
  }
  EXPECT_EQ(Trials(Mult("babybear", 32, 64, 32, true)).ExpectReaches({24, kGuruswamiWang}), 4);
  EXPECT_EQ(Trials(Mult("65537", 64, 256, 16)).ExpectReaches({25, kGuruswamiWang, 0, 2}), 2);
  Trials(Folded("babybear", 100, 3200, 64)).ExpectReaches({.errors = 36, .erasures = 3});
  Trials(Mult("babybear", 100, 3200, 64)).ExpectReaches({39});
  EXPECT_EQ(Trials(Interleaved("2^8", 100, 20, 3)).ExpectReaches({52}), 2);
}

// Kopparty, "Interpolation Decoding", Theorem 5.1: at most n / q of the decodes fail.
TEST(Interleaved, FailsOnRandomErrorsNoMoreThanTheTheoremAllows) {
  for (const auto& [field, size] : {std::pair{"64", 64}, {"257", 257}}) {
    Trials trials(Interleaved(field, 30, 9, 3));
    constexpr int kTrials = 2000;
    int failures = 0;
    for (int trial = 0; trial < kTrials; ++trial) {
      std::vector<Values> sent = {trials.RandomMessage()};
      const DecodeResult result =
          trials.Decode(trials.Plant(sent, {15}), {15, kBleichenbacherKiayiasYung}).value();
      ASSERT_EQ(result.guarantee, Guarantee::kProbabilistic);
      failures += std::ranges::count(result.candidates, sent[0], &Candidate::message) == 1 ? 0 : 1;
    }
    EXPECT_LE(failures, kTrials * 30 / size);
  }
}

TEST(Interleaved, RandomErrorsPastTheJohnsonRadiusWithErasuresAndLists) {
  Trials trials(Interleaved("2^16", 255, 127, 8));
  trials.ExpectReaches({113}, Guarantee::kProbabilistic);
  trials.ExpectReaches({.errors = 104, .erasures = 10}, Guarantee::kProbabilistic);
  std::vector<Values> sent = {trials.RandomMessage()};
  Lists lists = trials.Plant(sent, {104});
  for (size_t i = 0; i < 10; ++i) lists[i].resize(16, 5);
  EXPECT_EQ(trials.Decode(lists, {104}).value().candidates.at(0).message, sent[0]);
}

// Guruswami and Wang, Theorem 9: with s values, at most n m / (s q) of the points fail.
TEST(SideInformation, PicksOneOfSeveralCodewordsAsOftenAsTheTheoremSays) {
  for (const CodeSpec& spec : {Mult("257", 12, 16, 16, true), Folded("257", 12, 16, 16)}) {
    Trials trials(spec);
    constexpr int kTrials = 400;
    constexpr int kValues = 3;
    int failures = 0;
    for (int trial = 0; trial < kTrials; ++trial) {
      std::vector<Values> sent = {trials.RandomMessage(), trials.RandomMessage(),
                                  trials.RandomMessage()};
      const Lists lists = trials.Plant(sent, {8});
      ASSERT_EQ(sent.size(), 3);
      DecodeOptions options = {8, kGuruswamiWang};
      options.side_information = trials.code().MakeSideInformation(sent[trial % 3], trial).value();
      options.side_information->values.resize(kValues);
      const DecodeResult result = trials.Decode(lists, options).value();
      ASSERT_EQ(result.guarantee, Guarantee::kProbabilistic);
      ASSERT_EQ(std::ranges::count(result.candidates, sent[trial % 3], &Candidate::message), 1);
      failures += result.candidates.size() == 1 ? 0 : 1;
    }
    EXPECT_LE(failures, kTrials * 12 * 16 / (kValues * 257));
  }
}

TEST(SideInformation, IsTheSymbolAtItsPointAndIsChecked) {
  const Trials trials(Mult("13", 13, 3, 3, true));
  const Values f = {1, 2, 3};
  const Values word = *trials.code().Encode(f);
  const SideInformation side = *trials.code().MakeSideInformation(f, 5);
  EXPECT_TRUE(std::equal(side.values.begin(), side.values.end(), &word[3 * side.point.at(0)]));
  const auto decode = [&](const SideInformation& given) {
    return trials.code().Decode(Received::Word(word), {.side_information = given});
  };
  EXPECT_TRUE(decode({side.point, {(side.values[0] + 1) % 13}})->candidates.empty());
  ExpectError(decode({{}, {1}}), absl::StatusCode::kInvalidArgument,
              "side_information.point has 0 values");
  ExpectError(decode({{1}, {13}}), absl::StatusCode::kInvalidArgument,
              "side_information.values[0] is 13");
  ExpectError(Trials(Interleaved("7", 7, 1, 3)).code().MakeSideInformation(f, 1),
              absl::StatusCode::kInvalidArgument, "is for folded");
}

TEST(SubspaceEvasive, ListsEqualExhaustiveSearchOfTheSubcode) {
  Trials(Folded("25", 6, 4, 4, {{2, 7}})).ExpectExhaustive({3});
  Trials({{"8"}, MultiplicitySpec{8, 4, {}, 3, false, {{1, 3}}}}).ExpectExhaustive({4});
}

TEST(SubspaceEvasive, DropsTheWholeCodesOtherCodewords) {
  Trials whole(Folded("65537", 32, 64, 32));
  Trials subcode(Folded("65537", 32, 64, 32, {{4, 9}}));
  ASSERT_EQ(subcode.code().info().message_length, 60);
  const Values message = subcode.RandomMessage();
  const Values codeword = *subcode.code().Encode(message);
  std::vector<Values> sent = {
      whole.code().Decode(Received::Word(codeword))->candidates.at(0).message,
      whole.RandomMessage(), whole.RandomMessage()};
  EXPECT_TRUE(std::equal(message.begin(), message.end(), sent[0].begin()));
  const Lists lists = whole.Plant(sent, {24});
  EXPECT_EQ(whole.Decode(lists, {24})->candidates.size(), 3);
  const DecodeResult result = *subcode.Decode(lists, {24});
  ASSERT_EQ(result.candidates.size(), 1);
  EXPECT_EQ(result.candidates[0].message, message);
}

TEST(SubspaceEvasive, StoredCodewordsNeverChange) {
  EXPECT_EQ(Trials(Folded("65537", 16, 40, 4, {{4}})).Fingerprint(), 6260033157927829947U);
  EXPECT_EQ(Trials(Folded("2^8", 16, 40, 4, {{4, 1}})).Fingerprint(), 10156939902801979861U);
  EXPECT_EQ(Trials(Folded("bn254", 4, 7, 4, {{2, 2, 5}})).Fingerprint(), 6219407957400927024U);
}

}  // namespace
}  // namespace listdec::test
