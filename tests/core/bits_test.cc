// Decoding from the likelihood of each bit, and the chances of soft candidates.
#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <numeric>

#include "core/field/instruction_set.h"
#include "listdec/catalog.h"
#include "listdec/concatenated.h"
#include "tests/core/code_checks.h"

namespace listdec::test {
namespace {

size_t BitsOf(const Code& code) { return std::countr_zero(std::stoull(code.info().field_size)); }

std::vector<float> Transmit(const Code& code, const Values& codeword, float deviation,
                            std::mt19937_64& random) {
  std::normal_distribution<float> noise(0, deviation);
  std::vector<float> llrs;
  for (const uint64_t element : codeword) {
    for (size_t b = BitsOf(code); b-- > 0;)
      llrs.push_back(2 * (((element >> b & 1) != 0 ? 1.F : -1.F) + noise(random)) / deviation /
                     deviation);
  }
  return llrs;
}

TEST(Bits, ChancesAreThePosteriorsOfAllCodewords) {
  for (const char* description : {"qr-format", "bch(n=31,t=5,field=32)", "cyclic(n=7,k=3,field=8)",
                                  "rs(n=12,k=3,field=16)"}) {
    SCOPED_TRACE(description);
    const Trials trials(FindSpec(description).value());
    const auto codebook = trials.Codebook();
    const size_t bits = BitsOf(trials.code());
    std::mt19937_64 random(1);
    int doubtful = 0;
    for (int trial = 0; trial < 60; ++trial) {
      const std::vector<float> llrs =
          Transmit(trials.code(), codebook[random() % codebook.size()].second, 1.1F, random);
      std::map<Values, double> weights;
      double total = 0;
      for (const auto& [message, codeword] : codebook) {
        double sum = 0;
        for (size_t j = 0; j < llrs.size(); ++j)
          sum += (codeword[j / bits] >> (bits - 1 - j % bits) & 1) != 0 ? llrs[j] : 0;
        total += weights[message] = std::exp(sum);
      }
      const std::vector<Candidate> list = trials.code().DecodeBits(llrs, {.effort = 4}).value();
      ASSERT_FALSE(list.empty());
      EXPECT_EQ(list[0].message, std::ranges::max_element(weights, {}, [](const auto& entry) {
                                   return entry.second;
                                 })->first);
      // The weight of what the search did not see is an estimate.
      for (const Candidate& candidate : list)
        EXPECT_NEAR(candidate.chance, weights[candidate.message] / total, 0.06);
      doubtful += list[0].chance < 0.9 ? 1 : 0;
    }
    EXPECT_GT(doubtful, 5);
  }
}

TEST(Bits, LongCodesGoPastHalfTheirDistanceAndDoubtNoise) {
  for (const auto& [description, deviation] : {std::pair{"ccsds-255-223", 0.44F},
                                               {"jt65", 1.0F},
                                               {"bch(n=4200,t=8,field=2^13)", 0.37F},
                                               {"rs(n=100,k=60,field=2^10)", 0.62F}}) {
    SCOPED_TRACE(description);
    Trials trials(FindSpec(description).value());
    const Code& code = trials.code();
    std::mt19937_64 random(2);
    size_t most_errors = 0;
    for (int trial = 0; trial < 8; ++trial) {
      const Values message = trials.RandomMessage();
      const std::vector<float> llrs =
          Transmit(code, code.Encode(message).value(), deviation, random);
      const std::vector<Candidate> list = code.DecodeBits(llrs, {.effort = 7}).value();
      ASSERT_FALSE(list.empty());
      EXPECT_EQ(list[0].message, message);
      EXPECT_GT(list[0].chance, 0.99);
      most_errors = std::max(most_errors, list[0].error_positions.size());
      const std::vector<float> noise =
          Transmit(code, trials.RandomElements(code.info().length), deviation, random);
      for (const auto others = code.DecodeBits(noise, {.effort = 3}).value();
           const Candidate& candidate : others)
        EXPECT_LT(candidate.chance, 0.05);
    }
    EXPECT_GT(most_errors, code.info().unique_radius + 2);
  }
}

TEST(Bits, AFaultIsNamed) {
  constexpr auto kInvalid = absl::StatusCode::kInvalidArgument;
  const Trials trials(FindSpec("qr-26-9").value(), {.max_seconds = 0.005});
  std::vector<float> llrs(208, -INFINITY);
  EXPECT_EQ(trials.code().DecodeBits(llrs).value().at(0).chance, 1);
  ExpectError(trials.code().DecodeBits(std::span(llrs).first(26)), kInvalid,
              "llrs has 26 values, but must have 208");
  ExpectError(trials.code().DecodeBits(llrs, {.effort = 11}), kInvalid, "effort is 11");
  ExpectError(trials.code().PlanBits(llrs, {.effort = 10}), absl::StatusCode::kOutOfRange,
              "an effort of up to");
  llrs[7] = NAN;
  ExpectError(trials.code().DecodeBits(llrs), kInvalid, "llrs[7] is NaN");
  ExpectError(Trials(FindSpec("rs(n=8,k=2,field=11)").value()).code().DecodeBits(llrs), kInvalid,
              "GF(2^m)");
}

TEST(SoftChances, AWrongFirstCandidateOfJt65ShowsIt) {
  Trials trials(FindSpec("jt65").value(), {.default_seconds = 0.002});
  Values symbols(64);
  std::iota(symbols.begin(), symbols.end(), 0);
  std::mt19937_64 random(3);
  std::normal_distribution<double> noise;
  std::map<bool, int> firsts;
  for (int trial = 0; trial < 200; ++trial) {
    const Values message = trials.RandomMessage();
    std::vector<std::vector<double>> weights;
    std::vector<WeightedSymbols> positions;
    for (const Values codeword = trials.code().Encode(message).value();
         const uint64_t sent : codeword) {
      constexpr double kAmplitude = 2.1;
      std::vector<double>& own = weights.emplace_back();
      for (const uint64_t symbol : symbols)
        own.push_back(std::exp(kAmplitude * (noise(random) + (symbol == sent ? kAmplitude : 0))));
      for (const double sum = std::reduce(own.begin(), own.end()); double& weight : own)
        weight /= sum;
      positions.push_back({symbols, own});
    }
    const SoftResult result = trials.code().SoftDecode(positions).value();
    for (const Candidate& candidate : result.candidates)
      EXPECT_NEAR(candidate.chance, candidate.message == message ? 1 : 0, 0.05);
    if (!result.candidates.empty()) ++firsts[result.candidates[0].message == message];
  }
  EXPECT_GT(firsts[true], 3);
  EXPECT_GT(firsts[false], 3);
}

TEST(Concatenated, EveryInstructionSetFindsTheSameWords) {
  Trials trials(FindSpec("ccsds-255-223").value());
  const InnerCode inner = {.outputs = {{0x4f, false}, {0x6d, true}}, .differential = true};
  const auto decoder =
      ConcatenatedDecoder::Make(MakeCode(trials.code().info().spec).value(), inner).value();
  const std::string scrambler(255, '\0');
  std::mt19937_64 random(4);
  std::normal_distribution<float> noise(0, 0.87F);
  int searched = 0;
  for (int trial = 0; trial < 8; ++trial) {
    const Values codeword = trials.code().Encode(trials.RandomMessage()).value();
    const std::string bytes(codeword.begin(), codeword.end());
    std::vector<float> samples;
    for (const int8_t symbol : inner.Encode("head" + bytes))
      samples.push_back(symbol + noise(random));
    const BlockSamples block = {
        .samples = samples, .signal_to_noise = 1 / 0.87F, .header = "head", .scrambler = scrambler};
    std::vector<double> chances;
    const InstructionSet active = ActiveInstructionSet();
    for (const InstructionSet set : SupportedInstructionSets()) {
      ForceInstructionSet(set);
      const DecodedBlock start = decoder.DecodeOrdinarily(block).value();
      const DecodedBlock end = decoder.Search(block, start, 7).value();
      EXPECT_EQ(end.bytes, bytes);
      chances.push_back(end.chances[0]);
      searched += start.is_whole() ? 0 : 1;
    }
    ForceInstructionSet(active);
    EXPECT_EQ(std::ranges::min(chances), std::ranges::max(chances));
  }
  EXPECT_GT(searched, 0);
}

}  // namespace

}  // namespace listdec::test
