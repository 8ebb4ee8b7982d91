// A file that is read at chosen offsets, with no reading ahead.
#ifndef LISTDEC_COMMON_BINARY_FILE_H_
#define LISTDEC_COMMON_BINARY_FILE_H_

#include <cstdint>
#include <memory>
#include <span>
#include <string>

#include "absl/status/statusor.h"

namespace listdec {

// "cannot read "PATH": No such file or directory", from errno.
absl::Status FileError(const char* action, const std::string& path);

// Thread-safe.
class BinaryFile {
 public:
  static absl::StatusOr<std::unique_ptr<const BinaryFile>> Open(const std::string& path);

  // Takes over the descriptor.
  BinaryFile(std::string path, int descriptor, uint64_t size)
      : path_(std::move(path)), descriptor_(descriptor), size_(size) {}
  BinaryFile(const BinaryFile&) = delete;
  BinaryFile& operator=(const BinaryFile&) = delete;
  ~BinaryFile();

  const std::string& path() const { return path_; }
  int descriptor() const { return descriptor_; }
  uint64_t size() const { return size_; }

  // Fewer bytes at the end of the file.
  absl::StatusOr<std::string> Read(uint64_t offset, size_t count) const;
  // The same, giving their number. Sets `error` to 0 or to the errno that stopped it.
  size_t ReadInto(uint64_t offset, std::span<char> out, int& error) const;

 private:
  std::string path_;
  int descriptor_;
  uint64_t size_;
};

}  // namespace listdec

#endif  // LISTDEC_COMMON_BINARY_FILE_H_
