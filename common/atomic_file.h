// A file that appears whole or not at all.
#ifndef LISTDEC_COMMON_ATOMIC_FILE_H_
#define LISTDEC_COMMON_ATOMIC_FILE_H_

#include <sys/types.h>

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"

namespace listdec {

// Until Commit, an earlier file of that name is untouched. Where the file system allows, the data
// has no name until then, so not even a killed process leaves anything behind.
class AtomicFile {
 public:
  // `mode` is for a new file, less the umask; a replaced file keeps its own.
  static absl::StatusOr<std::unique_ptr<AtomicFile>> Create(const std::string& path, mode_t mode);

  // In TMPDIR, or else in /var/tmp, which is on a disk. It never gets a name.
  static absl::StatusOr<std::unique_ptr<AtomicFile>> CreateScratch();

  AtomicFile(std::string path, std::string temporary_path)
      : path_(std::move(path)), temporary_path_(std::move(temporary_path)) {}
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;
  ~AtomicFile();

  absl::Status Write(std::string_view bytes);
  // Thread-safe. It does not move the place of Write.
  absl::Status WriteAt(uint64_t offset, std::span<const std::string_view> pieces) const;
  absl::Status Resize(uint64_t size) const;
  // Only a hint: the disk starts on all that is written, and Commit has less to wait for.
  void StartFlush() const;
  int descriptor() const { return descriptor_; }
  // Waits until the data is on the disk.
  absl::Status Commit();

 private:
  std::string path_;
  std::string temporary_path_;
  bool is_named_ = false;
  int descriptor_ = -1;
  uint64_t written_ = 0;
};

}  // namespace listdec

#endif  // LISTDEC_COMMON_ATOMIC_FILE_H_
