// Sizes, fields and points around the workloads. Each case also times every algorithm that might
// rival the planner's choice.
#include <algorithm>
#include <chrono>

#include "absl/strings/str_cat.h"
#include "tests/bench/workload.h"

namespace listdec::bench {
namespace {

// An algorithm that is predicted to take this many times longer is no rival.
constexpr double kRivalFactor = 8;

// The fastest of a few rounds, which leaves out what else the machine was doing.
double SecondsPerWord(const Code& code, const std::vector<DamagedWord>& words,
                      const DecodeOptions& options) {
  using Clock = std::chrono::steady_clock;
  constexpr std::chrono::milliseconds kRound(8);
  double least = 1e9;
  for (int round = 0; round < 3; ++round) {
    const Clock::time_point start = Clock::now();
    size_t done = 0;
    do {
      const DamagedWord& word = words[done++ % words.size()];
      const DecodeResult result = code.Decode(Received::Word(word.received), options).value();
      if (std::ranges::count(result.candidates, word.message, &Candidate::message) != 1)
        std::abort();
    } while (Clock::now() < start + kRound);
    least = std::min(least, std::chrono::duration<double>(Clock::now() - start).count() /
                                static_cast<double>(done));
  }
  return least;
}

void Sweep(benchmark::State& state, const CodeSpec& spec, uint32_t errors) {
  const std::shared_ptr<const Code> code = MakeCode(spec).value();
  const std::vector<DamagedWord> words = DamagedWords(*code, errors);
  const DecodePlan plan = code->PlanWord({errors}).value();
  const double chosen = SecondsPerWord(*code, words, {errors, plan.algorithm});
  while (state.KeepRunning()) state.SetIterationTime(chosen);
  double best = chosen;
  Algorithm winner = plan.algorithm;
  for (int i = 1; i <= static_cast<int>(Algorithm::kHiddenDerivative); ++i) {
    const DecodeOptions options = {errors, static_cast<Algorithm>(i)};
    const absl::StatusOr<DecodePlan> rival = code->PlanWord(options);
    if (!rival.ok() || options.algorithm == plan.algorithm || rival->guarantee != plan.guarantee ||
        rival->cost.seconds > kRivalFactor * plan.cost.seconds) {
      continue;
    }
    const double seconds = SecondsPerWord(*code, words, options);
    if (seconds < best) std::tie(best, winner) = std::pair(seconds, options.algorithm);
  }
  state.counters["of_predicted"] = chosen / plan.cost.seconds;
  state.counters["of_best"] = chosen / best;
  state.SetLabel(absl::StrCat("chose ", static_cast<int>(plan.algorithm), ", best ",
                              static_cast<int>(winner)));
}

void Add(const std::string& name, const CodeSpec& spec, uint32_t errors) {
  benchmark::RegisterBenchmark(
      absl::StrCat("Sweep/", spec.field.order, "/", name, "/", errors).c_str(), Sweep, spec, errors)
      ->UseManualTime()
      ->Iterations(1)
      ->Unit(benchmark::kMicrosecond);
}

// At the default points, which are arbitrary ones to the decoder.
void AddRs(const char* field, uint32_t length, uint32_t dimension, uint32_t errors) {
  Add(absl::StrCat("rs-", length, "-", dimension), Rs(field, length, dimension), errors);
}

bool RegisterAll() {
  for (const uint32_t n : {62, 63, 64, 65}) AddRs("2^8", n, 15, n / 2 - 1);
  for (const uint32_t n : {254, 256}) AddRs("2^8", n, 63, 120);
  for (const uint32_t errors : {64, 68, 70, 72, 73}) AddRs("2^8", 255, 127, errors);
  for (const uint32_t errors : {110, 116, 123}) AddRs("2^8", 255, 63, errors);
  for (const uint32_t errors : {16, 17, 18}) AddRs("2^8", 255, 223, errors);
  for (const uint32_t errors : {9, 10, 11, 12}) AddRs("2^8", 26, 9, errors);
  Add("modulus-283", {{"2^8", 283}, ReedSolomonSpec{255, 63}}, 120);
  Add("modulus-69643", {{"2^16", 69643}, ReedSolomonSpec{1023, 255}}, 480);
  for (const char* field : {"2^10", "2^16", "65537", "babybear", "mersenne31", "goldilocks"}) {
    AddRs(field, 255, 127, 70);
    AddRs(field, 255, 31, 155);
    AddRs(field, 1023, 255, 480);
    AddRs(field, 1000, 500, 250);
  }
  for (const char* field : {"65537", "2^16"}) {
    for (const uint32_t n : {1024, 1025}) AddRs(field, n, 256, 480);
  }
  for (const char* field : {"2^16", "babybear", "mersenne31", "goldilocks"}) {
    AddRs(field, 4096, 512, 2500);
    AddRs(field, 65536, 32768, 16384);
    Add("folded-64", {{field}, FoldedReedSolomonSpec{64, 256, 16}}, 35);
    Add("multiplicity-64", {{field}, MultiplicitySpec{64, 256, {}, 16}}, 28);
    Add("interleaved-255", {{field}, InterleavedReedSolomonSpec{255, 127, {}, 8}}, 110);
  }
  for (const uint32_t n : {4095, 4097}) AddRs("babybear", n, 512, 2500);
  AddRs("babybear", 65537, 32769, 16384);
  for (const uint32_t n : {63, 65})
    Add(absl::StrCat("folded-", n), {{"65537"}, FoldedReedSolomonSpec{n, 256, 16}}, 34);
  Add("folded-256", {{"babybear"}, FoldedReedSolomonSpec{256, 8192, 64}}, 96);
  for (const char* field : {"3^5", "2^32", "bn254"}) AddRs(field, 200, 40, 104);
  AddRs("babybear", 64, 8, 43);
  return true;
}

const bool registered = RegisterAll();

}  // namespace
}  // namespace listdec::bench
