#include "common/atomic_file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <climits>
#include <cstdlib>
#include <filesystem>
#include <random>
#include <vector>

#include "absl/strings/str_cat.h"
#include "common/binary_file.h"
#include "common/printable.h"
#include "common/status_macros.h"

namespace listdec {
namespace {

std::string FolderOf(const std::filesystem::path& path) {
  return path.has_parent_path() ? path.parent_path() : ".";
}

std::string LinkTo(int descriptor) { return absl::StrCat("/proc/self/fd/", descriptor); }

// As through /dev/stdout. Replacing such a file would lose what the stream has written or will
// read.
bool IsStandardStream(const struct stat& file) {
  return std::ranges::any_of(std::array{STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO},
                             [&](int stream) {
                               struct stat open = {};
                               return fstat(stream, &open) == 0 && open.st_dev == file.st_dev &&
                                      open.st_ino == file.st_ino;
                             });
}

}  // namespace

absl::StatusOr<std::unique_ptr<AtomicFile>> AtomicFile::Create(const std::string& path,
                                                               mode_t mode) {
  struct stat old = {};
  const bool replaces = stat(path.c_str(), &old) == 0;
  std::error_code error;
  const bool unfit = replaces ? !S_ISREG(old.st_mode) || IsStandardStream(old)
                              : std::filesystem::is_symlink(path, error);
  if (path.empty() || path == "-" || unfit) {
    return absl::InvalidArgumentError(
        absl::StrCat("the output is ", Quoted(path),
                     ", but must be an ordinary file that is not otherwise in use"));
  }
  // A symbolic link stays, and its target is replaced.
  error.clear();
  const std::string target = replaces ? std::filesystem::canonical(path, error).string() : path;
  if (error) return FileError("write", path);
  auto file = std::make_unique<AtomicFile>(
      target, absl::StrCat(FolderOf(target), "/.listdec-", std::random_device()()));
  if (access(LinkTo(STDERR_FILENO).c_str(), F_OK) == 0) {
    file->descriptor_ = open(FolderOf(target).c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, mode);
  }
  if (file->descriptor_ < 0) {
    file->descriptor_ =
        open(file->temporary_path_.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, mode);
    if (file->descriptor_ < 0) return FileError("write", path);
    file->is_named_ = true;
  }
  // Some file systems have no modes.
  if (replaces) fchmod(file->descriptor_, old.st_mode & 0777);
  return file;
}

absl::StatusOr<std::unique_ptr<AtomicFile>> AtomicFile::CreateScratch() {
  const char* const given = secure_getenv("TMPDIR");
  const std::string folder = given != nullptr && *given != '\0' ? given
                             : access("/var/tmp", W_OK) == 0    ? "/var/tmp"
                                                                : "/tmp";
  auto file = std::make_unique<AtomicFile>(folder + "/(a temporary file; TMPDIR moves it)", "");
  std::string name = folder + "/.listdec-XXXXXX";
  file->descriptor_ = mkostemp(name.data(), O_CLOEXEC);
  if (file->descriptor_ < 0) return FileError("write", file->path_);
  unlink(name.c_str());
  return file;
}

AtomicFile::~AtomicFile() {
  if (descriptor_ >= 0) close(descriptor_);
  if (is_named_) unlink(temporary_path_.c_str());
}

absl::Status AtomicFile::Write(std::string_view bytes) {
  RETURN_IF_ERROR(WriteAt(written_, {&bytes, 1}));
  written_ += bytes.size();
  return absl::OkStatus();
}

absl::Status AtomicFile::WriteAt(uint64_t offset, std::span<const std::string_view> pieces) const {
  std::vector<iovec> parts;
  for (const std::string_view piece : pieces) {
    if (!piece.empty()) parts.push_back({const_cast<char*>(piece.data()), piece.size()});
  }
  for (std::span<iovec> rest = parts; !rest.empty();) {
    const ssize_t count =
        pwritev(descriptor_, rest.data(), static_cast<int>(std::min<size_t>(rest.size(), IOV_MAX)),
                static_cast<off_t>(offset));
    if (count < 0 && errno == EINTR) continue;
    if (count < 0) return FileError("write", path_);
    offset += count;
    size_t done = count;
    for (; !rest.empty() && done >= rest[0].iov_len; rest = rest.subspan(1))
      done -= rest[0].iov_len;
    if (done > 0) rest[0] = {static_cast<char*>(rest[0].iov_base) + done, rest[0].iov_len - done};
  }
  return absl::OkStatus();
}

absl::Status AtomicFile::Resize(uint64_t size) const {
  return ftruncate(descriptor_, static_cast<off_t>(size)) == 0 ? absl::OkStatus()
                                                               : FileError("write", path_);
}

void AtomicFile::StartFlush() const {
  if (!temporary_path_.empty()) sync_file_range(descriptor_, 0, 0, SYNC_FILE_RANGE_WRITE);
}

absl::Status AtomicFile::Commit() {
  if (fsync(descriptor_) != 0) return FileError("write", path_);
  if (!is_named_ && linkat(AT_FDCWD, LinkTo(descriptor_).c_str(), AT_FDCWD, temporary_path_.c_str(),
                           AT_SYMLINK_FOLLOW) != 0) {
    return FileError("write", path_);
  }
  is_named_ = true;
  if (rename(temporary_path_.c_str(), path_.c_str()) != 0) return FileError("write", path_);
  is_named_ = false;
  // The file is whole whether or not its folder can be synchronised.
  if (const int folder = open(FolderOf(path_).c_str(), O_RDONLY | O_CLOEXEC); folder >= 0) {
    fsync(folder);
    close(folder);
  }
  return absl::OkStatus();
}

}  // namespace listdec
