// Files that survive heavy damage. docs/files.md describes the format.
//
// An output appears whole or not at all. A protected file is no more readable than its original,
// and a restored one has the original's permissions and time of modification.
#ifndef LISTDEC_PROTECT_H_
#define LISTDEC_PROTECT_H_

#include <cstdint>
#include <functional>
#include <iosfwd>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"

namespace listdec {

// Hears how much of the work is done, in units of its own. It may be called on other threads, one
// at a time.
using ProgressCallback = std::function<void(uint64_t done, uint64_t total)>;

// A file or a named pipe. With a stream, the path only names it in errors. A stream or a pipe is
// copied through a temporary file in TMPDIR.
struct FileInput {
  std::string path;
  std::istream* stream = nullptr;
};

struct FileOutput {
  std::string path;
  std::ostream* stream = nullptr;
};

struct ProtectOptions {
  static constexpr double kMinRate = 0.25;
  static constexpr double kMaxRate = 0.99;

  // The original's share of the result.
  double rate = 0.5;
  ProgressCallback progress = {};
};

struct Protection {
  uint64_t bytes = 0;
  uint64_t protected_bytes = 0;
  uint64_t spans = 0;
};

absl::StatusOr<Protection> ProtectFile(const std::string& input, const std::string& output,
                                       const ProtectOptions& options = {});
absl::StatusOr<Protection> ProtectData(const FileInput& input, const FileOutput& output,
                                       const ProtectOptions& options = {});

struct Restoration {
  struct Range {
    uint64_t begin;
    uint64_t end;
  };

  // Of the original.
  uint64_t bytes = 0;
  uint64_t shards = 0;
  uint64_t damaged_shards = 0;
  // The bytes of the original that are past repair. If there are any, only `salvage` writes.
  std::vector<Range> lost = {};
  uint32_t version = 0;
  // Those that the disk could not read.
  uint64_t unreadable_bytes = 0;
  // The share of its shards that the weakest span could still lose. If `is_scattered`, no shards
  // were enough, and it is the share of bytes that could still be wrong in the worst column.
  double margin = 0;
  bool is_scattered = false;
};

struct RestoreOptions {
  // Writes the output even so, with zeros for what is lost.
  bool salvage = false;
  ProgressCallback progress = {};
};

// DATA_LOSS if the input is not recognised as a protected file. Check `lost` too.
absl::StatusOr<Restoration> RestoreFile(const std::string& input, const std::string& output,
                                        const ProgressCallback& progress = {});
// Without an output, it only checks.
absl::StatusOr<Restoration> RestoreData(const FileInput& input,
                                        const std::optional<FileOutput>& output,
                                        const RestoreOptions& options = {});

}  // namespace listdec

#endif  // LISTDEC_PROTECT_H_
