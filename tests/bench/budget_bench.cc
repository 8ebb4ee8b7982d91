// What admission and cancellation rely on: that predictions hold, and that work stops promptly.
#include <algorithm>
#include <chrono>

#include "tests/bench/workload.h"

namespace listdec::bench {
namespace {

using Clock = Budget::Clock;

// Decodes once, then again under deadlines spread over that time.
void Budgeted(benchmark::State& state, const Workload& workload) {
  const std::shared_ptr<const Code> code = MakeCode(workload.spec).value();
  const std::vector<uint64_t> word = DamagedWords(*code, workload.errors)[0].received;
  const DecodeOptions options = {workload.errors, workload.algorithm};
  const PeakMemory memory;
  const Clock::time_point start = Clock::now();
  while (state.KeepRunning()) {
    if (!code->Decode(Received::Word(word), options).ok())
      return state.SkipWithError("not decoded");
  }
  const Clock::duration whole = Clock::now() - start;
  state.counters["MiB"] = memory.Mebibytes();
  const Cost predicted = code->Plan(Received::Word(word), options).value().cost;
  state.counters["predicted_MiB"] = predicted.bytes / (1 << 20);
  state.counters["predicted_ms"] = 1e3 * predicted.seconds;

  Clock::duration latest{};
  for (const int percent : {1, 3, 7, 15, 30, 55, 90}) {
    const Clock::time_point deadline = Clock::now() + whole * percent / 100;
    benchmark::DoNotOptimize(code->Decode(Received::Word(word), options, Budget(deadline)).ok());
    latest = std::max(latest, Clock::now() - deadline);
  }
  state.counters["stop_ms"] = std::chrono::duration<double, std::milli>(latest).count();
}

bool RegisterAll() {
  const std::vector<std::pair<const char*, Workload>> workloads = {
      {"Budget/2^8", {Rs("2^8", 255, 63), 128}},
      {"Budget/2^16", {Rs("2^16", 8192, 2048), 3700}},
      {"Budget/babybear", {Rs("babybear", 32768, 4096), 20000}},
      {"Budget/babybear-million", {Rs("babybear", 1 << 20, 1 << 19), 1 << 18}},
      {"Budget/goldilocks", {Rs("goldilocks", 8192, 1024), 5000}},
      {"Budget/2^32", {Rs("2^32", 4096, 2048), 1024}},
      {"Budget/bn254", {Rs("bn254", 16384, 8192), 4096}},
  };
  for (const auto& [name, workload] : workloads) {
    benchmark::RegisterBenchmark(name, Budgeted, workload)
        ->Iterations(1)
        ->Unit(benchmark::kMillisecond);
  }
  return true;
}

const bool registered = RegisterAll();

}  // namespace
}  // namespace listdec::bench
