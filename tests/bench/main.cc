#include <benchmark/benchmark.h>

#include "common/allocator.h"
#include "listdec/code.h"
#include "tests/bench/workload.h"

int main(int argc, char** argv) {
  listdec::KeepFreedMemory();
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 1;
  benchmark::AddCustomContext("instruction_set", listdec::InstructionSetName());
  benchmark::AddCustomContext("yardstick_ms",
                              std::to_string(1e3 * listdec::bench::YardstickSeconds()));
  benchmark::RunSpecifiedBenchmarks();
  benchmark::Shutdown();
}
