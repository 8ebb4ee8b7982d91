#include "formats/protect/damaged_file.h"

#include <algorithm>
#include <cerrno>
#include <utility>

#include "common/status_macros.h"

namespace listdec::protect {
namespace {

// The kernel reads, and fails, by the page.
constexpr uint64_t kBlockBytes = 4096;
// Past a gigabyte of them they are not remembered, to bound the memory.
constexpr size_t kMaxBadBlocks = 1 << 18;

// As disks, and file systems with checksums, report damage.
bool IsDamage(int error) {
  return error == EIO || error == EBADMSG || error == EILSEQ || error == ENODATA ||
         error == EUCLEAN;
}

}  // namespace

uint64_t DamagedFile::unreadable_bytes() const {
  const std::lock_guard lock(mutex_);
  return kBlockBytes * bad_blocks_.size();
}

absl::Status DamagedFile::ReadInto(uint64_t offset, std::span<char> out) const {
  // Some drivers fail a whole read for one bad block, so after an error it goes a block at a time.
  for (bool is_careful = false; !out.empty();) {
    std::unique_lock lock(mutex_);
    const auto next_bad = bad_blocks_.lower_bound(offset / kBlockBytes);
    const uint64_t clear_end = next_bad == bad_blocks_.end() ? UINT64_MAX : *next_bad * kBlockBytes;
    lock.unlock();
    const size_t in_block = std::min<size_t>(out.size(), kBlockBytes - offset % kBlockBytes);
    size_t done = 0;
    int error = EIO;
    if (clear_end > offset) {
      const size_t wanted =
          is_careful ? in_block : std::min<uint64_t>(out.size(), clear_end - offset);
      done = file_.ReadInto(offset, out.first(wanted), error);
      if (error == 0 && done < wanted) {
        std::ranges::fill(out.subspan(done), 0);
        break;
      }
    }
    if (error != 0 && !IsDamage(error)) {
      errno = error;
      return FileError("read", path());
    }
    if (error != 0 && (std::exchange(is_careful, true) || clear_end <= offset)) {
      std::ranges::fill(out.first(in_block).subspan(done), 0);
      done = in_block;
      lock.lock();
      if (bad_blocks_.size() < kMaxBadBlocks) bad_blocks_.insert(offset / kBlockBytes);
    }
    offset += done;
    out = out.subspan(done);
  }
  return absl::OkStatus();
}

absl::StatusOr<std::string> DamagedFile::Read(uint64_t offset, size_t count) const {
  std::string bytes(count, '\0');
  RETURN_IF_ERROR(ReadInto(offset, bytes));
  return bytes;
}

}  // namespace listdec::protect
