#include "tests/bench/workload.h"

#include <NTL/lzz_pX.h>
#include <malloc.h>

#include <algorithm>
#include <bit>
#include <chrono>
#include <fstream>
#include <numeric>
#include <random>

#include "NTL/ZZ.h"

namespace listdec::bench {
namespace {

double StatusMebibytes(const std::string& key) {
  std::ifstream status("/proc/self/status");
  std::string word;
  while (status >> word && word != key) continue;
  double kibibytes = 0;
  status >> kibibytes;
  return kibibytes / 1024;
}

double MeasureYardstick() {
  const NTL::zz_pPush push(NTL::INIT_USER_FFT, kBabyBear);
  const NTL::zz_pX a = NTL::random_zz_pX(16385);
  const NTL::zz_pX b = NTL::random_zz_pX(16385);
  NTL::zz_pX product;
  std::vector<double> seconds;
  while (seconds.size() < 101) {
    const auto start = std::chrono::steady_clock::now();
    NTL::mul(product, a, b);
    seconds.push_back(
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  }
  std::ranges::sort(seconds);
  return seconds[seconds.size() / 2];
}

}  // namespace

double YardstickSeconds() {
  static const double seconds = MeasureYardstick();
  return seconds;
}

std::vector<DamagedWord> DamagedWords(const Code& code, uint32_t errors) {
  const CodeInfo& info = code.info();
  std::mt19937_64 random(1);
  const size_t limbs = info.values_per_element;
  const uint64_t bound = limbs == 1 ? std::stoull(info.field_size) : UINT64_MAX;
  // A top value of zero keeps a long element below the prime.
  const auto value = [&](size_t i) {
    return limbs > 1 && (i + 1) % limbs == 0 ? 0 : random() % bound;
  };
  const size_t per_symbol = info.symbol_width * limbs;
  std::vector<DamagedWord> words(std::clamp<size_t>(65536 / (info.length * per_symbol), 1, 128));
  std::vector<uint32_t> positions(info.length);
  std::iota(positions.begin(), positions.end(), 0);
  for (DamagedWord& word : words) {
    for (size_t i = 0; i < info.message_length * limbs; ++i) word.message.push_back(value(i));
    word.received = code.Encode(word.message).value();
    std::ranges::shuffle(positions, random);
    for (uint32_t e = 0; e < errors; ++e) {
      const std::span symbol(&word.received[positions[e] * per_symbol], per_symbol);
      const std::vector<uint64_t> right(symbol.begin(), symbol.end());
      while (std::ranges::equal(symbol, right)) {
        for (size_t i = 0; i < per_symbol; ++i) symbol[i] = value(i);
      }
    }
  }
  return words;
}

void Decode(benchmark::State& state, const Workload& workload) {
  const std::shared_ptr<const Code> code = MakeCode(workload.spec).value();
  const std::vector<DamagedWord> words = DamagedWords(*code, workload.errors);
  const DecodeOptions options = {workload.errors, workload.algorithm};
  std::vector<std::span<const uint64_t>> lists(code->info().length);
  std::vector<uint32_t> erasures;
  for (uint32_t i = 0; i < lists.size() && workload.erased_run > 0; ++i) {
    // The Thue-Morse sequence, since a regular half would be a coset.
    if (std::popcount(i / workload.erased_run) % 2 == 0) erasures.push_back(i);
  }
  const auto input = [&](const DamagedWord& word) {
    if (workload.list_size == 1) return Received::Word(word.received, erasures);
    const size_t width = word.received.size() / lists.size();
    for (size_t i = 0; i < lists.size(); ++i) {
      lists[i] = std::span(word.received)
                     .subspan(std::min(i, lists.size() - workload.list_size) * width,
                              workload.list_size * width);
    }
    return Received::Lists(lists);
  };
  const Budget budget(Budget::Clock::time_point::max(), workload.threads);
  size_t next = 0;
  const PeakMemory memory;
  const YardstickCounter counter(state);
  while (state.KeepRunning()) {
    const DamagedWord& word = words[next++ % words.size()];
    const absl::StatusOr<DecodeResult> result = code->Decode(input(word), options, budget);
    if (!result.ok() ||
        std::ranges::count(result->candidates, word.message, &Candidate::message) != 1) {
      state.SkipWithError(result.ok() ? "the message was not listed"
                                      : result.status().ToString().c_str());
      return;
    }
  }
  state.counters["MiB"] = memory.Mebibytes();
  const Cost predicted = code->Plan(input(words[0]), options).value().cost;
  state.counters["predicted_us"] = 1e6 * predicted.seconds;
}

YardstickCounter::~YardstickCounter() {
  const double seconds = static_cast<double>(std::clock() - start_) / CLOCKS_PER_SEC;
  state_.counters["yardsticks"] = {seconds / YardstickSeconds(),
                                   benchmark::Counter::kAvgIterations};
}

PeakMemory::PeakMemory() {
  malloc_trim(0);
  // Resets the kernel's high-water mark.
  std::ofstream("/proc/self/clear_refs") << "5";
  before_ = StatusMebibytes("VmRSS:");
}

double PeakMemory::Mebibytes() const { return StatusMebibytes("VmHWM:") - before_; }

PointsSpec Subgroup(uint64_t prime, uint64_t primitive, uint64_t size) {
  return {.powers_of = NTL::conv<uint64_t>(NTL::PowerMod(NTL::conv<NTL::ZZ>(primitive),
                                                         NTL::conv<NTL::ZZ>((prime - 1) / size),
                                                         NTL::conv<NTL::ZZ>(prime)))};
}

CodeSpec Rs(const char* field, uint32_t length, uint32_t dimension, PointsSpec points) {
  return {{field}, ReedSolomonSpec{length, dimension, std::move(points)}};
}

CodeSpec Ccsds(bool dual_basis) {
  return {{"2^8", 391}, CyclicReedSolomonSpec{255, 223, 2, 112, 11, dual_basis}};
}

CodeSpec Rs65536() {
  return {{"babybear"}, ReedSolomonSpec{65536, 32768, Subgroup(kBabyBear, 31, 65536)}};
}

}  // namespace listdec::bench
