// Shared by the tests of the server and the client.
#ifndef LISTDEC_TESTS_SERVER_TEST_SUPPORT_H_
#define LISTDEC_TESTS_SERVER_TEST_SUPPORT_H_

#include <unistd.h>

#include <chrono>
#include <cstdio>
#include <fstream>
#include <string>
#include <thread>

#include "absl/status/statusor.h"
#include "gtest/gtest.h"

namespace listdec {

inline absl::Status StatusOf(const absl::Status& status) { return status; }

template <typename T>
absl::Status StatusOf(const absl::StatusOr<T>& result) {
  return result.status();
}

// Whether `result` has the status `code` and a message that holds `text`.
template <typename Result>
testing::AssertionResult Fails(const Result& result, absl::StatusCode code,
                               const std::string& text) {
  const absl::Status status = StatusOf(result);
  if (status.code() == code && std::string(status.message()).find(text) != std::string::npos) {
    return testing::AssertionSuccess();
  }
  return testing::AssertionFailure()
         << "got " << status << "\nwanted " << absl::Status(code, "... " + text + " ...");
}

template <typename Result>
testing::AssertionResult IsInvalid(const Result& result, const std::string& text) {
  return Fails(result, absl::StatusCode::kInvalidArgument, text);
}

// Waits for another thread or process to make `condition` true. The limit only ends a hang.
template <typename Condition>
bool Eventually(const Condition& condition) {
  const auto end = std::chrono::steady_clock::now() + std::chrono::seconds(30);
  while (!condition()) {
    if (std::chrono::steady_clock::now() > end) return false;
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  return true;
}

class TemporaryFile {
 public:
  explicit TemporaryFile(const std::string& bytes) {
    close(mkstemp(path_.data()));
    std::ofstream(path_, std::ios::binary) << bytes;
  }
  TemporaryFile(const TemporaryFile&) = delete;
  TemporaryFile& operator=(const TemporaryFile&) = delete;
  ~TemporaryFile() { std::remove(path_.c_str()); }

  const std::string& path() const { return path_; }

 private:
  std::string path_ = testing::TempDir() + "listdec-XXXXXX";
};

}  // namespace listdec

#endif  // LISTDEC_TESTS_SERVER_TEST_SUPPORT_H_
