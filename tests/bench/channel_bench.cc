// Word error rates of JT65's code on a noncoherent 64-FSK channel with white Gaussian noise.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>

#include "tests/bench/workload.h"

namespace listdec::bench {
namespace {

constexpr size_t kTones = 64;

// The posterior probability of each tone, from the magnitudes of the 64 matched filters.
std::vector<double> Receive(uint64_t sent, double symbol_snr, std::mt19937_64& random) {
  std::normal_distribution<double> noise(0, std::sqrt(0.5));
  const double amplitude = std::sqrt(symbol_snr);
  std::vector<double> posterior(kTones);
  for (size_t tone = 0; tone < kTones; ++tone) {
    const double in_phase = noise(random) + (tone == sent ? amplitude : 0);
    posterior[tone] = std::cyl_bessel_i(0, 2 * amplitude * std::hypot(in_phase, noise(random)));
  }
  const double total = std::reduce(posterior.begin(), posterior.end());
  for (double& probability : posterior) probability /= total;
  return posterior;
}

// The argument is Es/N0 in tenths of a decibel. A word is lost unless the first candidate is right.
void Jt65(benchmark::State& state) {
  const auto code =
      MakeCode({{"2^6", 67}, CyclicReedSolomonSpec{63, 12, 2, 3, 1}}, {.default_seconds = 0.005})
          .value();
  const double symbol_snr = std::pow(10, static_cast<double>(state.range(0)) / 100);
  std::mt19937_64 random(1);
  std::vector<uint64_t> tones(kTones);
  std::iota(tones.begin(), tones.end(), 0);
  while (state.KeepRunning()) {
    std::vector<uint64_t> message(12);
    for (uint64_t& element : message) element = random() % kTones;
    std::vector<std::vector<double>> posteriors;
    std::vector<WeightedSymbols> positions;
    std::vector<uint64_t> word;
    for (const std::vector<uint64_t> codeword = code->Encode(message).value();
         const uint64_t sent : codeword) {
      const std::vector<double>& posterior =
          posteriors.emplace_back(Receive(sent, symbol_snr, random));
      positions.push_back({tones, posterior});
      word.push_back(std::ranges::max_element(posterior) - posterior.begin());
    }
    const auto count = [&](const char* name, const std::vector<Candidate>& list) {
      state.counters[name].flags = benchmark::Counter::kAvgIterations;
      state.counters[name].value += list.empty() || list[0].message != message ? 1 : 0;
    };
    count("unique",
          code->Decode(Received::Word(word), {code->info().unique_radius}).value().candidates);
    count("list", code->Decode(Received::Word(word)).value().candidates);
    count("soft", code->SoftDecode(positions).value().candidates);
  }
}
BENCHMARK(Jt65)
    ->Name("Channel/jt65")
    ->DenseRange(45, 75, 10)
    ->Iterations(200)
    ->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace listdec::bench
