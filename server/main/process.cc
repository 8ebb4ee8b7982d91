#include "server/main/process.h"

#include <dirent.h>
#include <sys/resource.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <chrono>
#include <condition_variable>
#include <csignal>
#include <ctime>
#include <fstream>
#include <mutex>

#include "common/allocator.h"

namespace listdec::server {

ProcessUsage MeasureProcess() {
  ProcessUsage usage = {.cpu_seconds = static_cast<double>(std::clock()) / CLOCKS_PER_SEC};
  uint64_t pages = 0;
  // The second number is the resident one.
  std::ifstream("/proc/self/statm") >> pages >> pages;
  usage.resident_bytes = pages * sysconf(_SC_PAGESIZE);
  if (DIR* const directory = opendir("/proc/self/fd")) {
    while (const dirent* const entry = readdir(directory))
      usage.open_descriptors += entry->d_name[0] != '.' ? 1 : 0;
    closedir(directory);
  }
  if (rlimit limit = {}; getrlimit(RLIMIT_NOFILE, &limit) == 0)
    usage.max_descriptors = limit.rlim_cur;
  return usage;
}

void TerminateAtEndOfInput() {
  std::thread([] {
    std::array<char, 256> ignored;
    for (ssize_t count = 1; count > 0 || (count < 0 && errno == EINTR);)
      count = read(STDIN_FILENO, ignored.data(), ignored.size());
    kill(getpid(), SIGTERM);
  }).detach();
}

void RaiseDescriptorLimit() {
  rlimit limit = {};
  if (getrlimit(RLIMIT_NOFILE, &limit) != 0) return;
  limit.rlim_cur = limit.rlim_max;
  setrlimit(RLIMIT_NOFILE, &limit);
}

std::jthread StartReturningMemory() {
  return std::jthread([](const std::stop_token& stop) {
    std::mutex mutex;
    std::condition_variable_any stopped;
    std::unique_lock lock(mutex);
    const auto pause = [&](std::chrono::milliseconds time) {
      stopped.wait_for(lock, stop, time, [] { return false; });
    };
    while (!stop.stop_requested()) {
      KeepFreedMemory();
      pause(std::chrono::seconds(5));
      ReturnFreedMemory();
      pause(std::chrono::milliseconds(100));
    }
  });
}

}  // namespace listdec::server
