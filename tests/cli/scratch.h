// An empty working directory, and the real program in a shell.
#ifndef LISTDEC_TESTS_CLI_SCRATCH_H_
#define LISTDEC_TESTS_CLI_SCRATCH_H_

#include <sys/wait.h>

#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <random>
#include <sstream>

#include "gtest/gtest.h"
#include "tests/cli/call.h"

namespace listdec::cli {

// `out` holds both streams.
inline Outcome Shell(const std::string& script) {
  const std::string setup =
      "exec 2>&1 </dev/null; unset LISTDEC_SERVER; PATH='" LISTDEC_BIN_DIR "':$PATH; set -e\n";
  std::FILE* pipe = popen((setup + script).c_str(), "r");
  if (pipe == nullptr) return {-1};
  Outcome outcome;
  for (int c = std::fgetc(pipe); c != EOF; c = std::fgetc(pipe))
    outcome.out += static_cast<char>(c);
  const int status = pclose(pipe);
  outcome.status = WIFEXITED(status) ? WEXITSTATUS(status) : -1;
  return outcome;
}

// The working directory for as long as it lives.
class Scratch {
 public:
  Scratch() {
    EXPECT_NE(mkdtemp(path_.data()), nullptr);
    std::filesystem::current_path(path_);
  }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() {
    std::filesystem::current_path(home_);
    std::filesystem::remove_all(path_);
  }

 private:
  std::filesystem::path home_ = std::filesystem::current_path();
  std::string path_ = ::testing::TempDir() + "listdec-XXXXXX";
};

inline void Save(const std::string& path, const std::string& bytes) {
  std::ofstream(path, std::ios::binary) << bytes;
}

inline std::string Load(const std::string& path) {
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  return bytes.str();
}

inline std::string Noise(size_t size, uint64_t seed) {
  std::mt19937_64 random(seed);
  std::string bytes(size, '\0');
  for (char& byte : bytes) byte = static_cast<char>(random());
  return bytes;
}

}  // namespace listdec::cli

#endif  // LISTDEC_TESTS_CLI_SCRATCH_H_
