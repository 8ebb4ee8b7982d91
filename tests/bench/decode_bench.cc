// The workloads of docs/performance.md.
#include <cstring>

#include "tests/bench/workload.h"

namespace listdec::bench {
namespace {

CodeSpec Cyclic(const char* field, uint64_t modulus, uint32_t length, uint32_t dimension,
                uint32_t first_root) {
  return {{field, modulus}, CyclicReedSolomonSpec{length, dimension, 2, first_root}};
}

bool RegisterAll() {
  using enum Algorithm;
  const std::vector<std::pair<const char*, Workload>> workloads = {
      {"Decode/ccsds", {Ccsds(true), 16}},
      {"Decode/rs63", {Rs("2^8", 63, 15), 30}},
      {"Decode/rs255-half", {Rs("2^8", 255, 127), 70}},
      {"Decode/rs255-quarter", {Rs("2^8", 255, 63), 120}},
      {"Decode/rs255-deep", {Rs("2^8", 255, 63), 126}},
      {"Decode/rs1023", {Rs("2^16", 1023, 255), 480}},
      {"Decode/rs1024", {Rs("65537", 1024, 256, Subgroup(65537, 3, 1024)), 480}},
      {"Decode/rs4096", {Rs("babybear", 4096, 512, Subgroup(kBabyBear, 31, 4096)), 2500}},
      {"Decode/rs65536", {Rs65536(), 16384}},
      {"Decode/interleaved",
       {{{"65537"}, InterleavedReedSolomonSpec{255, 127, {.powers_of = 9}, 8}}, 110}},
      {"Decode/folded", {{{"65537"}, FoldedReedSolomonSpec{64, 256, 16}}, 35}},
      {"Decode/derivative", {{{"65537"}, MultiplicitySpec{64, 256, {}, 16, true}}, 35}},
      {"Decode/folded-large", {{{"babybear"}, FoldedReedSolomonSpec{256, 32768, 256}}, 113}},
      {"Decode/goldilocks", {Rs("goldilocks", 4096, 512, {.bit_reversed = true}), 2500}},
      {"Decode/bn254-list", {Rs("bn254", 1024, 256, {.bit_reversed = true}), 480}},
      {"Decode/bn254-unique", {Rs("bn254", 65536, 32768, {.bit_reversed = true}), 16384}},
      {"Decode/peerdas",
       {.spec = Rs("bls12-381", 8192, 4096, {.bit_reversed = true}),
        .errors = 0,
        .erased_run = 64}},
      {"Beyond/ccsds/17", {Ccsds(true), 17}},
      {"Beyond/ccsds/18", {Ccsds(true), 18}},
      {"Beyond/dvb/8", {Cyclic("2^8", 285, 204, 188, 0), 8}},
      {"Beyond/dvb/9", {Cyclic("2^8", 285, 204, 188, 0), 9}},
      {"Beyond/qr-26-9/8", {Cyclic("2^8", 285, 26, 9, 0), 8}},
      {"Beyond/qr-26-9/11", {Cyclic("2^8", 285, 26, 9, 0), 11}},
      {"Beyond/qr-26-9/13", {Cyclic("2^8", 285, 26, 9, 0), 13}},
      {"Beyond/datamatrix-32-18/7", {Cyclic("2^8", 301, 32, 18, 1), 7}},
      {"Beyond/datamatrix-32-18/9", {Cyclic("2^8", 301, 32, 18, 1), 9}},
      {"Beyond/datamatrix-32-18/10", {Cyclic("2^8", 301, 32, 18, 1), 10}},
      {"Beyond/jt65/25", {Cyclic("2^6", 67, 63, 12, 3), 25}},
      {"Beyond/jt65/35", {Cyclic("2^6", 67, 63, 12, 3), 35}},
      {"Beyond/jt65/36", {Cyclic("2^6", 67, 63, 12, 3), 36}},
      {"Beyond/hidden-64-8", {Rs("babybear", 64, 8), 43, kHiddenDerivative}},
      {"Beyond/hidden-256-16", {Rs("65537", 256, 16), 196, kHiddenDerivative}},
      {"Nonlinear/pv-256-5", {{{"2^8"}, ParvareshVardySpec{256, 5, {}, 2}}, 236, kParvareshVardy}},
      {"Nonlinear/pv-257-6", {{{"257"}, ParvareshVardySpec{257, 6, {}, 2}}, 234, kParvareshVardy}},
      {"Nonlinear/pv-order-3",
       {{{"2^8"}, ParvareshVardySpec{256, 4, {}, 3, {}, {}, 1}}, 240, kParvareshVardy}},
      {"Nonlinear/pv-lists",
       {{{"101"}, ParvareshVardySpec{101, 3, {}, 2}}, 85, kParvareshVardy, 2}},
      {"Nonlinear/folded-109",
       {{{"769"}, FoldedReedSolomonSpec{128, 25, 6}}, 109, kGuruswamiRudra}},
      {"Nonlinear/folded-111",
       {{{"769"}, FoldedReedSolomonSpec{128, 25, 6}}, 111, kGuruswamiRudra}},
      {"Nonlinear/folded-binary",
       {{{"2^8"}, FoldedReedSolomonSpec{85, 9, 3}}, 71, kGuruswamiRudra}},
      {"Nonlinear/multiplicity-101", {{{"101"}, MultiplicitySpec{101, 21, {}, 4}}, 82, kKopparty}},
      {"Nonlinear/multiplicity-babybear",
       {{{"babybear"}, MultiplicitySpec{61, 17, {}, 4}}, 48, kKopparty}},
      {"Nonlinear/multiplicity-31", {{{"31"}, MultiplicitySpec{31, 41, {}, 4}}, 13, kKopparty}},
      {"Nonlinear/multiplicity-binary", {{{"2^6"}, MultiplicitySpec{64, 37, {}, 3}}, 34}},
      {"Multivariate/7-2-5-2", {{{"7"}, MultivariateMultiplicitySpec{2, 5, 2}}, 18}},
      {"Multivariate/7-2-9-2", {{{"7"}, MultivariateMultiplicitySpec{2, 9, 2}}, 9}},
      {"Multivariate/8-2-6-2", {{{"8"}, MultivariateMultiplicitySpec{2, 6, 2}}, 23}},
      {"Multivariate/11-2-8-2", {{{"11"}, MultivariateMultiplicitySpec{2, 8, 2}}, 44}},
      {"Multivariate/13-2-20-3", {{{"13"}, MultivariateMultiplicitySpec{2, 20, 3}}, 43}},
      {"Multivariate/5-3-3-2", {{{"5"}, MultivariateMultiplicitySpec{3, 3, 2}}, 52}},
      {"Scaling/folded/200", {{{"babybear"}, FoldedReedSolomonSpec{200, 6400, 64}}, 78}},
      {"Scaling/folded/2000", {{{"babybear"}, FoldedReedSolomonSpec{2000, 64000, 64}}, 780}},
      {"Scaling/derivative/200", {{{"babybear"}, MultiplicitySpec{200, 6400, {}, 64}}, 78}},
      {"Scaling/derivative/2000", {{{"babybear"}, MultiplicitySpec{2000, 64000, {}, 64}}, 780}},
      {"Scaling/babybear/4096", {Rs("babybear", 4096, 512), 2457}},
      {"Scaling/babybear/40960", {Rs("babybear", 40960, 5120), 24576}},
      {"Scaling/2^16/4096", {Rs("2^16", 4096, 512), 2457}},
      {"Scaling/2^16/40960", {Rs("2^16", 40960, 5120), 24576}},
      {"Fields/2^8", {Rs("2^8", 200, 40), 104}},
      {"Fields/2^16", {Rs("2^16", 200, 40), 104}},
      {"Fields/mersenne31", {Rs("mersenne31", 200, 40), 104}},
      {"Fields/goldilocks", {Rs("goldilocks", 200, 40), 104}},
      {"Fields/3^5", {Rs("3^5", 200, 40), 104}},
      {"Fields/2^32", {Rs("2^32", 200, 40), 104}},
      {"Fields/65537^2", {Rs("65537^2", 200, 40), 104}},
      {"Fields/bn254", {Rs("bn254", 200, 40), 104}},
  };
  for (const auto& [name, workload] : workloads) {
    benchmark::RegisterBenchmark(name, Decode, workload)->Unit(benchmark::kMicrosecond);
    const std::string_view tail = std::strchr(name, '/');
    if (tail != "/rs4096" && tail != "/folded-large" && tail != "/ccsds/18") continue;
    for (const uint32_t threads : {1, 2}) {
      Workload shared = workload;
      shared.threads = threads;
      benchmark::RegisterBenchmark(
          ("Threads" + std::string(tail) + "/" + std::to_string(threads)).c_str(), Decode, shared)
          ->UseRealTime()
          ->Unit(benchmark::kMicrosecond);
    }
  }
  return true;
}

const bool registered = RegisterAll();

}  // namespace
}  // namespace listdec::bench
