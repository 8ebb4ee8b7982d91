// Bad input, limits and cancellation.
#include <gtest/gtest.h>

#include <algorithm>
#include <thread>

#include "tests/core/code_checks.h"

namespace listdec::test {
namespace {

using enum absl::StatusCode;

TEST(Limits, BadSpecsNameTheCause) {
  const std::vector<std::pair<CodeSpec, std::string>> cases = {
      {{{"13"}}, "no family"},
      {{{"13"}, ReedSolomonSpec{0, 0}}, "length is 0"},
      {{{"13"}, ReedSolomonSpec{14, 3}}, "length is 14, but must be from 1 to 13"},
      {{{"13"}, ReedSolomonSpec{5, 6}}, "dimension is 6, but must be from 1 to 5"},
      {{{"13"}, ReedSolomonSpec{3, 2, {{1, 2, 1}}}}, "1 as both point 0 and point 2"},
      {{{"13"}, ReedSolomonSpec{3, 2, {{1, 2}}}}, "points.elements has 2 values, but must have 3"},
      {{{"13"}, ReedSolomonSpec{2, 2, {{1, 13}}}}, "points.elements[1] is 13"},
      {{{"13"}, ReedSolomonSpec{2, 2, {{1, 2}, 2}}}, "both elements and powers_of"},
      {{{"13"}, ReedSolomonSpec{4, 2, {.powers_of = 3}}}, "only 3 distinct powers"},
      {{{"13"}, ReedSolomonSpec{4, 2, {.powers_of = 15}}}, "points.powers_of is 15"},
      {{{"13"}, ReedSolomonSpec{3, 2, {}, {1, 0, 1}}}, "multipliers has 0 for position 1"},
      {{{"goldilocks"}, ReedSolomonSpec{4'000'000'000, 3}}, "at most 16777216"},
      {{{"bn254"}, ReedSolomonSpec{1 << 24, 3}}, "use a shorter code"},
      {{{"17"}, FoldedReedSolomonSpec{9, 3, 2}}, "length is 9, but must be from 1 to 8"},
      {{{"17"}, FoldedReedSolomonSpec{4, 3, 0}}, "folding is 0"},
      {{{"17"}, FoldedReedSolomonSpec{4, 9, 2}}, "dimension is 9"},
      {{{"17"}, FoldedReedSolomonSpec{4, 3, 2, 4}}, "only 4 distinct powers"},
      {{{"17"}, FoldedReedSolomonSpec{4, 3, 2, 0, {{3}}}}, "subspace_evasive.checks is 3"},
      {{{"7"}, MultiplicitySpec{7, 9, {}, 8, true}}, "order is 8"},
      {{{"7"}, InterleavedReedSolomonSpec{7, 2, {}, 0}}, "rows is 0"},
      {{{"256"}, CyclicReedSolomonSpec{256, 3}}, "from 1 to 255"},
      {{{"256"}, CyclicReedSolomonSpec{.length = 52, .dimension = 3, .root_step = 5}},
       "only 51 distinct powers"},
      {{{"256"}, CyclicReedSolomonSpec{.length = 9, .dimension = 3, .dual_basis = true}},
       "modulus 391"}};
  for (const auto& [spec, words] : cases) ExpectError(MakeCode(spec), kInvalidArgument, words);
}

TEST(Limits, BadInputsNameTheCause) {
  const Trials trials({{"13"}, ReedSolomonSpec{4, 2}}, {.max_symbols_per_position = 3});
  const Code& code = trials.code();
  const Values word = {0, 1, 2, 3};
  ExpectError(code.Encode(word), kInvalidArgument, "message has 4 values, but must have 2");
  ExpectError(code.Decode(Received::Word({})), kInvalidArgument, "received has 0 values");
  ExpectError(trials.Decode({{0}, {}, {13}, {1}}, {}), kInvalidArgument,
              "received[2] is 13, which is not an element of GF(13) (0 to 12)");
  ExpectError(code.Decode(Received::Word(word, std::vector<uint32_t>{1, 4})), kInvalidArgument,
              "erasures[1] is 4");
  ExpectError(trials.Decode({{0, 1}}, {}), kInvalidArgument, "lists has 1 entries");
  ExpectError(trials.Decode({{0}, {1, 20}, {}, {}}, {}), kInvalidArgument,
              "lists[1].symbols[1] is 20");
  ExpectError(trials.Decode({{0}, word, {}, {}}, {}), kInvalidArgument, "the limit is 3");
  ExpectError(code.Decode(Received::Word(word), {.algorithm = Algorithm::kKopparty}),
              kInvalidArgument, "algorithm is KOPPARTY");
  ExpectError(trials.Decode({{0}, {}, {}, {}}, {}), kOutOfRange, "at most 2 erasures");
  ExpectError(code.Decode(Received::Word(word), {UINT32_MAX}), kOutOfRange,
              "max_errors is 4294967295");
}

TEST(Limits, EveryRadiusUpToTheMaximumIsPlannedAndTheNextIsRefused) {
  for (const double seconds : {0.001, 60.0}) {
    const Trials trials({{"2^8"}, ReedSolomonSpec{255, 127}}, {.max_seconds = seconds});
    const CodeInfo& info = trials.code().info();
    EXPECT_EQ(info.unique_radius, 64);
    EXPECT_GT(info.default_radius, info.unique_radius);
    EXPECT_LE(info.default_radius, info.max_radius);
    const Values word(255);
    EXPECT_EQ(trials.code().Plan(Received::Word(word))->radius, info.default_radius);
    for (uint32_t radius = 0; radius <= info.max_radius; ++radius) {
      EXPECT_LE(trials.code().Plan(Received::Word(word), {radius}).value().cost.seconds, seconds);
    }
    ExpectError(trials.code().Decode(Received::Word(word), {info.max_radius + 1}), kOutOfRange,
                "completely up to " + std::to_string(info.max_radius) + " errors");
  }
}

TEST(Limits, AQuickerMethodThatNeedsMoreMemoryCostsNoRadius) {
  EXPECT_GE(Trials({{"2^16"}, ReedSolomonSpec{4000, 251}}).code().info().max_radius, 2977);
  EXPECT_GE(Trials({{"bn254"}, ReedSolomonSpec{1000, 501}}).code().info().max_radius, 289);
  const CodeSpec spec = {{"2^8"}, ReedSolomonSpec{255, 63}};
  for (const Algorithm algorithm : {Algorithm::kGuruswamiSudan, Algorithm::kWu}) {
    const Cost quick = Trials(spec).code().PlanWord({123, algorithm}).value().cost;
    Trials trials(spec, {.max_memory_bytes = static_cast<uint64_t>(quick.bytes) - 1});
    EXPECT_GT(trials.code().PlanWord({123, algorithm}).value().cost.seconds, quick.seconds);
    trials.ExpectReaches({123, algorithm});
  }
}

TEST(Limits, ALongListFailsAndIsNeverCutShort) {
  const Trials trials({{"7"}, ReedSolomonSpec{5, 1}}, {.max_candidates = 2});
  const Values word = {1, 1, 2, 3, 4};
  ExpectError(trials.code().Decode(Received::Word(word), {4}), kOutOfRange,
              "max_errors of 3 would work");
}

TEST(Limits, ALengthOfAMillionWorks) {
  Trials({{"babybear"}, ReedSolomonSpec{1 << 20, 1 << 19, {.powers_of = 31}}})
      .ExpectReaches({1 << 18});
}

TEST(Limits, HelperThreadsChangeNoList) {
  const Budget three(Budget::Clock::time_point::max(), 3);
  for (const auto& [spec, errors] : std::vector<std::pair<CodeSpec, uint32_t>>{
           {{{"babybear"}, ReedSolomonSpec{2000, 100}}, 1480},
           {{{"mersenne31"}, ReedSolomonSpec{20000, 2000}}, 11000},
           {{{"2^16"}, ReedSolomonSpec{4000, 200}}, 2900},
           {Folded("65537", 200, 3200, 64), 120},
           {{{"2^8"}, ReedSolomonSpec{26, 9}}, 15}}) {
    Trials trials(spec);
    std::vector<Values> sent = {trials.RandomMessage(), trials.RandomMessage()};
    const Lists word = trials.Plant(sent, {errors});
    const auto alone = trials.Decode(word, {errors}).value().candidates;
    EXPECT_GE(alone.size(), 2);
    EXPECT_TRUE(std::ranges::equal(trials.Decode(word, {errors}, three).value().candidates, alone,
                                   {}, &Candidate::message, &Candidate::message));
  }
}

TEST(Limits, WorkStopsWhenItsBudgetEnds) {
  Trials trials({{"65537"}, ReedSolomonSpec{4000, 1000}});
  const Values word = trials.RandomElements(4000);
  // Far more work than the test waits for.
  const DecodeOptions options = {trials.code().info().max_radius};
  const Budget brief(Budget::Clock::now() + std::chrono::milliseconds(20));
  ExpectError(trials.code().Decode(Received::Word(word), options, brief), kDeadlineExceeded,
              "deadline");
  Budget budget(Budget::Clock::time_point::max(), 2);
  const std::jthread canceller([&] {
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
    budget.Cancel();
  });
  ExpectError(trials.code().Decode(Received::Word(word), options, budget), kCancelled, "cancelled");
  ExpectError(MakeCode(trials.code().info().spec, {}, budget), kCancelled, "cancelled");
}

}  // namespace
}  // namespace listdec::test
