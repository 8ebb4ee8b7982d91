#include "common/binary_file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>

#include "absl/strings/str_cat.h"
#include "common/printable.h"

namespace listdec {

absl::Status FileError(const char* action, const std::string& path) {
  const std::string reason = std::strerror(errno);
  return absl::InvalidArgumentError(
      absl::StrCat("cannot ", action, " ", Quoted(path), ": ", reason));
}

absl::StatusOr<std::unique_ptr<const BinaryFile>> BinaryFile::Open(const std::string& path) {
  // Without O_NONBLOCK, opening a named pipe would wait for a writer only to be refused.
  const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  if (descriptor < 0) return FileError("read", path);
  const off_t end = lseek(descriptor, 0, SEEK_END);
  auto file = std::make_unique<BinaryFile>(path, descriptor, end);
  if (struct stat status = {}; fstat(descriptor, &status) == 0 && S_ISDIR(status.st_mode)) {
    errno = EISDIR;
    return FileError("read", path);
  }
  if (end < 0) {
    return absl::InvalidArgumentError(
        Quoted(path) + " is a pipe or a terminal, but must be a file that can be read anywhere");
  }
  return file;
}

BinaryFile::~BinaryFile() { close(descriptor_); }

absl::StatusOr<std::string> BinaryFile::Read(uint64_t offset, size_t count) const {
  std::string bytes(count, '\0');
  int error = 0;
  bytes.resize(ReadInto(offset, bytes, error));
  if (error == 0) return bytes;
  errno = error;
  return FileError("read", path_);
}

size_t BinaryFile::ReadInto(uint64_t offset, std::span<char> out, int& error) const {
  size_t done = 0;
  for (error = 0; done < out.size() && error == 0;) {
    const ssize_t got =
        pread(descriptor_, &out[done], out.size() - done, static_cast<off_t>(offset + done));
    if (got == 0) break;
    if (got < 0 && errno != EINTR) error = errno;
    if (got > 0) done += got;
  }
  return done;
}

}  // namespace listdec
