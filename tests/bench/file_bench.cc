// Protecting and restoring a file of 1 GiB in the temporary folder.
#include <filesystem>
#include <fstream>
#include <random>

#include "listdec/protect.h"
#include "tests/bench/workload.h"

namespace listdec::bench {
namespace {

constexpr uint64_t kBytes = uint64_t{1} << 30;

void Overwrite(const std::string& path, uint64_t offset, uint64_t count) {
  std::fstream file(path, std::ios::binary | std::ios::in | std::ios::out);
  file.seekp(static_cast<std::streamoff>(offset));
  std::mt19937_64 random(offset);
  for (uint64_t done = 0; done < count; done += 8) {
    const uint64_t value = random();
    file.write(reinterpret_cast<const char*>(&value), 8);
  }
}

// `burst` is the damaged part at the start, where the most must be rebuilt.
void File(benchmark::State& state, bool restore, double burst) {
  std::string folder = std::filesystem::temp_directory_path() / "listdec-XXXXXX";
  if (mkdtemp(folder.data()) == nullptr) {
    state.SkipWithError("there is no temporary folder");
    return;
  }
  const std::string plain = folder + "/plain";
  const std::string safe = folder + "/safe";
  std::ofstream(plain).close();
  Overwrite(plain, 0, kBytes);
  if (restore) {
    const Protection made = ProtectFile(plain, safe).value();
    Overwrite(safe, 0, std::llround(burst * static_cast<double>(made.protected_bytes)));
  }
  const PeakMemory memory;
  while (state.KeepRunning()) {
    if (restore ? RestoreFile(safe, folder + "/again").value().lost.empty()
                : ProtectFile(plain, safe).ok())
      continue;
    state.SkipWithError("the file was not written");
  }
  state.counters["MiB"] = memory.Mebibytes();
  state.counters["MB"] = {1e-6 * kBytes, benchmark::Counter::kIsIterationInvariantRate};
  std::filesystem::remove_all(folder);
}

BENCHMARK_CAPTURE(File, protect, false, 0)->Iterations(1)->UseRealTime()->Unit(benchmark::kSecond);
BENCHMARK_CAPTURE(File, restore, true, 0)->Iterations(1)->UseRealTime()->Unit(benchmark::kSecond);
BENCHMARK_CAPTURE(File, burst, true, 0.35)->Iterations(1)->UseRealTime()->Unit(benchmark::kSecond);

}  // namespace
}  // namespace listdec::bench
