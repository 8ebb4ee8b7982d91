// A code with damaged words to decode, and the unit in which times are given.
#ifndef LISTDEC_TESTS_BENCH_WORKLOAD_H_
#define LISTDEC_TESTS_BENCH_WORKLOAD_H_

#include <benchmark/benchmark.h>

#include <cstdint>
#include <ctime>
#include <memory>
#include <string>
#include <vector>

#include "listdec/code.h"

namespace listdec::bench {

struct Workload {
  CodeSpec spec;
  uint32_t errors;
  Algorithm algorithm = Algorithm::kUnspecified;
  // For list recovery: each position also lists the symbols that follow it in the word.
  size_t list_size = 1;
  uint32_t threads = 1;
  // Half of the runs of this many positions are erased.
  uint32_t erased_run = 0;
};

struct DamagedWord {
  std::vector<uint64_t> message;
  std::vector<uint64_t> received;
};

// Random messages with exactly `errors` random symbol errors. Short codes get many, so that the
// branch predictor cannot learn them.
std::vector<DamagedWord> DamagedWords(const Code& code, uint32_t errors);

// Times Code::Decode and checks each answer.
void Decode(benchmark::State& state, const Workload& workload);

// The time that NTL takes to multiply two polynomials of degree 16384 modulo 2013265921.
double YardstickSeconds();

// Reports the processor time of its own lifetime, per iteration, in that unit.
class YardstickCounter {
 public:
  explicit YardstickCounter(benchmark::State& state) : state_(state) {}
  ~YardstickCounter();

 private:
  benchmark::State& state_;
  std::clock_t start_ = std::clock();
};

// How far resident memory has risen since construction, at its highest.
class PeakMemory {
 public:
  PeakMemory();
  double Mebibytes() const;

 private:
  double before_;
};

// The points 1, g, g^2, ... for g = primitive^((prime - 1) / size).
PointsSpec Subgroup(uint64_t prime, uint64_t primitive, uint64_t size);

CodeSpec Rs(const char* field, uint32_t length, uint32_t dimension, PointsSpec points = {});
CodeSpec Ccsds(bool dual_basis);
CodeSpec Rs65536();

inline constexpr uint64_t kBabyBear = 2013265921;

}  // namespace listdec::bench

#endif  // LISTDEC_TESTS_BENCH_WORKLOAD_H_
