#include <cerrno>

#include "listdec/protect.h"

#include "absl/strings/str_cat.h"
#include "common/printable.h"
#include "common/status_macros.h"
#include "formats/protect/column_code.h"
#include "formats/protect/files.h"
#include "formats/protect/workers.h"

namespace listdec {
namespace {

using protect::Chunks;
using protect::Files;
using protect::kDigestBytes;
using protect::kShardsPerSpan;
using protect::Layout;

// Each flush then writes a megabyte in a row of each shard's part of the file.
constexpr uint64_t kSpansPerFlush = 32;

struct Job {
  const Files& files;
  const ProgressCallback& progress;
  Layout layout;
  // Of each span, one after another. The second shows whether it has changed when it is read again.
  std::string digests = {};
  std::string checksums = {};
};

class SpanReader {
 protected:
  explicit SpanReader(Job& job) : job_(job), data_(job.layout.data_bytes(), '\0') {}

  absl::Status Read(uint64_t span) {
    const uint64_t begin = std::min(job_.layout.length(), span * data_.size());
    const size_t size = std::min<uint64_t>(data_.size(), job_.layout.length() - begin);
    int error = 0;
    if (job_.files.in->ReadInto(begin, std::span(data_).first(size), error) < size) {
      errno = error;
      return error != 0 ? FileError("read", job_.files.in->path()) : Changed();
    }
    std::ranges::fill(std::span(data_).subspan(size), 0);
    checksum_ = protect::Gmac(std::string(kDigestBytes, '\0'), span, data_);
    return absl::OkStatus();
  }

  absl::Status Changed() const {
    return absl::AbortedError(Quoted(job_.files.in->path()) +
                              " changed while it was read; nothing was written");
  }

  // The second pass takes about three times as long.
  void Report(uint64_t done) const {
    if (job_.progress) job_.progress(done, 4 * job_.layout.spans());
  }

  Job& job_;
  std::string data_;
  std::string checksum_;
};

// Every header holds a digest of all the spans, so those come first.
class FirstPass : SpanReader {
 public:
  explicit FirstPass(Job& job) : SpanReader(job) {}

  absl::Status Work(uint64_t span) {
    RETURN_IF_ERROR(Read(span));
    digest_ = job_.layout.SpanDigest(span, Chunks{data_});
    return absl::OkStatus();
  }

  absl::Status Finish(uint64_t span) {
    job_.digests += digest_;
    job_.checksums += checksum_;
    Report(span + 1);
    return absl::OkStatus();
  }

 private:
  std::string digest_;
};

class SecondPass : SpanReader {
 public:
  explicit SecondPass(Job& job) : SpanReader(job), code_(job.layout.dimension()) {}

  absl::Status Work(uint64_t span) {
    const Layout& layout = job_.layout;
    RETURN_IF_ERROR(Read(span));
    if (checksum_ != job_.checksums.substr(span * kDigestBytes, kDigestBytes)) return Changed();
    Chunks chunks(kShardsPerSpan);
    for (size_t i = 0; i < layout.dimension(); ++i)
      chunks[i] = std::string_view(data_).substr(i * layout.chunk_bytes(), layout.chunk_bytes());
    chunks = code_.Fill(std::move(chunks), kShardsPerSpan);
    const std::string digest = job_.digests.substr(span * kDigestBytes, kDigestBytes);
    for (size_t i = 0; i < kShardsPerSpan; ++i) {
      const uint64_t position = layout.PositionOf(span, i);
      const std::string header = layout.Header(position, digest, chunks[i]);
      RETURN_IF_ERROR(
          job_.files.out->WriteAt(position * layout.shard_bytes(), Chunks{header, chunks[i]}));
    }
    if (span % kSpansPerFlush == kSpansPerFlush - 1) job_.files.out->StartFlush();
    return absl::OkStatus();
  }

  absl::Status Finish(uint64_t span) const {
    Report(job_.layout.spans() + 3 * (span + 1));
    return absl::OkStatus();
  }

 private:
  protect::ColumnCode code_;
};

}  // namespace

absl::StatusOr<Protection> ProtectData(const FileInput& input, const FileOutput& output,
                                       const ProtectOptions& options) {
  const bool in_range =
      options.rate >= ProtectOptions::kMinRate && options.rate <= ProtectOptions::kMaxRate;
  if (!in_range) {
    return absl::InvalidArgumentError(absl::StrCat("rate is ", options.rate, ", but must be from ",
                                                   ProtectOptions::kMinRate, " to ",
                                                   ProtectOptions::kMaxRate));
  }
  const size_t dimension =
      std::max(protect::kLeastDimension, static_cast<size_t>(options.rate * kShardsPerSpan));
  ASSIGN_OR_RETURN(const Files files, Files::Open(input, output));
  Job job = {files, options.progress, Layout(dimension, files.in->size(), files.attributes)};
  const Layout& layout = job.layout;
  const Protection result = {.bytes = layout.length(),
                             .protected_bytes = layout.shards() * layout.shard_bytes(),
                             .spans = layout.spans()};
  RETURN_IF_ERROR(files.out->Resize(result.protected_bytes));
  RETURN_IF_ERROR(protect::InParallel(layout.spans(), [&] { return FirstPass(job); }));
  job.layout.Seal(job.digests);
  RETURN_IF_ERROR(protect::InParallel(layout.spans(), [&] { return SecondPass(job); }));
  ASSIGN_OR_RETURN(const std::string more, files.in->Read(layout.length(), 1));
  if (!more.empty())
    return absl::AbortedError(Quoted(input.path) + " grew while it was read; nothing was written");
  RETURN_IF_ERROR(files.Commit(std::nullopt));
  return result;
}

absl::StatusOr<Protection> ProtectFile(const std::string& input, const std::string& output,
                                       const ProtectOptions& options) {
  return ProtectData({input}, {output}, options);
}

}  // namespace listdec
