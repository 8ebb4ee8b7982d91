#include "formats/protect/files.h"

#include <fcntl.h>
#include <sys/stat.h>

#include <array>

#include "common/printable.h"
#include "common/status_macros.h"

namespace listdec::protect {
namespace {

constexpr size_t kCopyBytes = 1 << 20;

bool IsStream(const struct stat& file) { return S_ISFIFO(file.st_mode) || S_ISCHR(file.st_mode); }

absl::StatusOr<std::unique_ptr<const BinaryFile>> Reading(const AtomicFile& file,
                                                          const std::string& name) {
  struct stat status = {};
  const int descriptor =
      fstat(file.descriptor(), &status) == 0 ? fcntl(file.descriptor(), F_DUPFD_CLOEXEC, 0) : -1;
  if (descriptor < 0) return FileError("read", name);
  return std::make_unique<const BinaryFile>(name, descriptor, status.st_size);
}

absl::StatusOr<std::unique_ptr<const BinaryFile>> Spool(std::istream& stream,
                                                        const std::string& name) {
  ASSIGN_OR_RETURN(const std::unique_ptr<AtomicFile> copy, AtomicFile::CreateScratch());
  std::string buffer(kCopyBytes, '\0');
  while (stream.good()) {
    stream.read(buffer.data(), std::ssize(buffer));
    RETURN_IF_ERROR(copy->Write({buffer.data(), static_cast<size_t>(stream.gcount())}));
  }
  if (stream.bad() || !stream.eof()) return FileError("read", name);
  return Reading(*copy, name);
}

}  // namespace

absl::StatusOr<Files> Files::Open(const FileInput& input, const std::optional<FileOutput>& output) {
  Files files;
  struct stat source = {};
  source.st_mode = 0666;
  if (input.stream == nullptr && stat(input.path.c_str(), &source) != 0)
    return FileError("read", input.path);
  if (S_ISREG(source.st_mode)) files.attributes = {source.st_mode, source.st_mtim};
  if (output) {
    files.stream = output->stream;
    struct stat target = {};
    const bool exists = output->stream == nullptr && stat(output->path.c_str(), &target) == 0;
    if (exists && input.stream == nullptr && target.st_dev == source.st_dev &&
        target.st_ino == source.st_ino)
      return absl::InvalidArgumentError(Quoted(output->path) +
                                        " is the input too; choose another output");
    if (exists && IsStream(target)) {
      files.pipe = std::make_unique<std::ofstream>(output->path, std::ios::binary);
      if (!files.pipe->is_open()) return FileError("write", output->path);
      files.stream = files.pipe.get();
    }
    // The output holds the same data, so it is no more readable.
    ASSIGN_OR_RETURN(files.out,
                     files.stream != nullptr
                         ? AtomicFile::CreateScratch()
                         : AtomicFile::Create(output->path, (source.st_mode & 0666) | 0600));
  }
  std::ifstream pipe;
  if (IsStream(source)) pipe.open(input.path, std::ios::binary);
  std::istream* const stream = IsStream(source) ? &pipe : input.stream;
  ASSIGN_OR_RETURN(files.in,
                   stream != nullptr ? Spool(*stream, input.path) : BinaryFile::Open(input.path));
  return files;
}

absl::Status Files::Commit(const std::optional<Attributes>& given) const {
  if (stream == nullptr) {
    // Some file systems keep neither, and the data matters more.
    if (given) {
      fchmod(out->descriptor(), given->mode);
      futimens(out->descriptor(),
               std::array<timespec, 2>{{{0, UTIME_OMIT}, given->modified}}.data());
    }
    return out->Commit();
  }
  ASSIGN_OR_RETURN(const std::unique_ptr<const BinaryFile> copy,
                   Reading(*out, "the temporary file"));
  for (uint64_t at = 0; at < copy->size() && stream->good(); at += kCopyBytes) {
    ASSIGN_OR_RETURN(const std::string bytes, copy->Read(at, kCopyBytes));
    *stream << bytes;
  }
  return stream->flush() ? absl::OkStatus() : absl::DataLossError("cannot write the output");
}

}  // namespace listdec::protect
