// A file on a failing disk. What cannot be read counts as zeros, which the checksums then erase.
#ifndef LISTDEC_FORMATS_PROTECT_DAMAGED_FILE_H_
#define LISTDEC_FORMATS_PROTECT_DAMAGED_FILE_H_

#include <mutex>
#include <set>
#include <span>
#include <string>

#include "absl/status/statusor.h"
#include "common/binary_file.h"

namespace listdec::protect {

// Thread-safe.
class DamagedFile {
 public:
  // `file` must outlive this.
  explicit DamagedFile(const BinaryFile& file) : file_(file) {}

  const std::string& path() const { return file_.path(); }
  uint64_t size() const { return file_.size(); }
  uint64_t unreadable_bytes() const;

  // Both give zeros past the end too.
  absl::Status ReadInto(uint64_t offset, std::span<char> out) const;
  absl::StatusOr<std::string> Read(uint64_t offset, size_t count) const;

 private:
  const BinaryFile& file_;
  mutable std::mutex mutex_;
  // A disk may take seconds to fail, so no block is asked for twice.
  mutable std::set<uint64_t> bad_blocks_;
};

}  // namespace listdec::protect

#endif  // LISTDEC_FORMATS_PROTECT_DAMAGED_FILE_H_
