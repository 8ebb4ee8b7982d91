#include "listdec/protect.h"

#include <atomic>

#include "absl/strings/str_cat.h"
#include "common/printable.h"
#include "common/status_macros.h"
#include "formats/protect/files.h"
#include "formats/protect/find_layout.h"
#include "formats/protect/shard_index.h"
#include "formats/protect/span.h"
#include "formats/protect/workers.h"

namespace listdec {
namespace {

using protect::Files;
using protect::kShardsPerSpan;
using protect::Layout;

constexpr uint64_t kSpansPerFlush = 8;
// Past this, so little is left that the length itself may be forged, and its zeros would fill a
// disk.
constexpr uint64_t kMaxSalvageGrowth = 1024;

struct Job {
  // Of the original.
  uint64_t StartOf(uint64_t span) const {
    return std::min(layout.length(), span * layout.data_bytes());
  }

  void Lose(uint64_t begin, uint64_t end) {
    is_whole = false;
    if (begin == end) return;
    if (result.lost.empty() || result.lost.back().end != begin) result.lost.push_back({begin, end});
    result.lost.back().end = end;
  }

  // Those before `span` that have no shard at all.
  void SkipTo(uint64_t span) {
    if (span > next_span) Lose(StartOf(next_span), StartOf(span));
    result.damaged_shards += (span - next_span) * kShardsPerSpan;
    next_span = span + 1;
  }

  const Files& files;
  const protect::DamagedFile& in;
  const Layout& layout;
  const protect::ShardIndex& index;
  const RestoreOptions& options;
  const std::vector<uint64_t> spans = index.Spans(layout);

  std::atomic<bool> is_whole = true;
  uint64_t next_span = 0;
  // For the digest of the whole: in version 1 the original, and later the digests of the spans.
  protect::Digester original = {};
  std::string digests = {};
  Restoration result = {.bytes = layout.length(),
                        .shards = layout.shards(),
                        .version = static_cast<uint32_t>(layout.version()),
                        .margin = 1};
};

class SpanRestorer {
 public:
  explicit SpanRestorer(Job& job)
      : job_(job),
        layout_(job.layout),
        code_(layout_.dimension()),
        memory_(kShardsPerSpan * layout_.shard_bytes(), '\0') {}

  absl::Status Work(uint64_t number) {
    const uint64_t span = job_.spans[number];
    std::vector<std::string_view> shards(kShardsPerSpan);
    for (size_t i = 0; i < kShardsPerSpan; ++i) {
      const std::optional<uint64_t> offset = job_.index.OffsetOf(layout_.PositionOf(span, i));
      if (!offset) continue;
      const std::span<char> own =
          std::span(memory_).subspan(i * layout_.shard_bytes(), layout_.shard_bytes());
      RETURN_IF_ERROR(job_.in.ReadInto(*offset, own));
      shards[i] = {own.data(), own.size()};
    }
    // The padding is known to be zeros.
    const size_t used =
        layout_.dimension() - (job_.StartOf(span) + layout_.data_bytes() - job_.StartOf(span + 1)) /
                                  layout_.chunk_bytes();
    repaired_ = RepairSpan(layout_, code_, span, shards, used);
    // Without the zeros that pad the end.
    for (size_t i = 0; i < repaired_.data.size(); ++i)
      repaired_.data[i] = repaired_.data[i].substr(0, layout_.length() - StartOf(span, i));
    // After a loss it goes on only to say what else is lost.
    if (job_.files.out == nullptr ||
        !(job_.options.salvage || (job_.is_whole && repaired_.is_whole)))
      return absl::OkStatus();
    if (number % kSpansPerFlush == kSpansPerFlush - 1) job_.files.out->StartFlush();
    if (repaired_.is_whole) return job_.files.out->WriteAt(StartOf(span, 0), repaired_.data);
    for (size_t i = 0; i < repaired_.data.size(); ++i)
      RETURN_IF_ERROR(job_.files.out->WriteAt(StartOf(span, i), {&repaired_.data[i], 1}));
    return absl::OkStatus();
  }

  absl::Status Finish(uint64_t number) {
    const uint64_t span = job_.spans[number];
    job_.SkipTo(span);
    Restoration& result = job_.result;
    result.damaged_shards += repaired_.damaged_shards;
    if (const double margin = static_cast<double>(repaired_.spare) / kShardsPerSpan;
        margin < result.margin) {
      result.margin = margin;
      result.is_scattered = repaired_.is_scattered;
    }
    for (size_t i = 0; i < repaired_.data.size(); ++i) {
      if (!repaired_.is_whole && repaired_.data[i].empty())
        job_.Lose(StartOf(span, i), StartOf(span, i + 1));
      if (layout_.version() == 1) job_.original.Add(repaired_.data[i]);
    }
    job_.digests += repaired_.digest;
    if (job_.options.progress) job_.options.progress(number + 1, job_.spans.size());
    return absl::OkStatus();
  }

 private:
  uint64_t StartOf(uint64_t span, size_t chunk) const {
    return std::min(layout_.length(), job_.StartOf(span) + chunk * layout_.chunk_bytes());
  }

  Job& job_;
  const Layout& layout_;
  protect::ColumnCode code_;
  std::string memory_;
  protect::RepairedSpan repaired_;
};

}  // namespace

absl::StatusOr<Restoration> RestoreData(const FileInput& input,
                                        const std::optional<FileOutput>& output,
                                        const RestoreOptions& options) {
  ASSIGN_OR_RETURN(const Files files, Files::Open(input, output));
  const protect::DamagedFile in(*files.in);
  ASSIGN_OR_RETURN(const Layout layout, protect::FindLayout(in));
  if (options.salvage && layout.length() / kMaxSalvageGrowth > in.size()) {
    return absl::DataLossError(
        absl::StrCat(Quoted(in.path()), " has ", in.size(),
                     " bytes, which is too little to salvage an original of ", layout.length()));
  }
  ASSIGN_OR_RETURN(const protect::ShardIndex index, protect::ShardIndex::Make(in, layout));
  Job job = {files, in, layout, index, options};
  RETURN_IF_ERROR(protect::InParallel(job.spans.size(), [&] { return SpanRestorer(job); }));
  job.SkipTo(layout.spans());
  Restoration& result = job.result;
  // A span may have been replaced whole.
  if (result.lost.empty()) {
    const bool is_right =
        (layout.version() == 1 ? job.original.Finish() : layout.DigestOfSpans(job.digests)) ==
        layout.digest();
    if (!is_right || !job.is_whole) result.lost.push_back({0, layout.length()});
    if (!result.lost.empty() && output) RETURN_IF_ERROR(files.out->Resize(0));
  }
  result.unreadable_bytes = in.unreadable_bytes();
  if (!result.lost.empty()) result.margin = 0;
  if (output && (result.lost.empty() || options.salvage)) {
    RETURN_IF_ERROR(files.out->Resize(layout.length()));
    RETURN_IF_ERROR(files.Commit(layout.attributes()));
  }
  return std::move(result);
}

absl::StatusOr<Restoration> RestoreFile(const std::string& input, const std::string& output,
                                        const ProgressCallback& progress) {
  return RestoreData({input}, FileOutput{output}, {.progress = progress});
}

}  // namespace listdec
