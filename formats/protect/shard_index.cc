#include "formats/protect/shard_index.h"

#include <algorithm>
#include <bit>
#include <numeric>

#include "common/status_macros.h"

namespace listdec::protect {
namespace {

// Bounds the memory. From half of it on, a run also spans the gaps in it.
constexpr size_t kMaxRuns = 1 << 17;
// In version 1 only the checksum shows a shard's position, so that is tested now and then.
constexpr uint64_t kPositionsPerTest = 16;

}  // namespace

// Steps from header to header. Where one is missing, it searches the bytes since the last.
class ShardIndex::Walk {
 public:
  Walk(const DamagedFile& file, const Layout& layout)
      : file_(file),
        layout_(layout),
        size_(layout.shard_bytes()),
        guesses_(4 * (file.size() / size_) + 20000) {}

  absl::StatusOr<std::vector<Run>> Runs() && {
    uint64_t offset = 0;
    uint64_t position = 0;
    for (uint64_t searched = 0; searched < file_.size(); offset += size_, ++position) {
      ASSIGN_OR_RETURN(std::string header, file_.Read(offset, layout_.header_bytes()));
      const bool is_in_step = layout_.Resembles(header);
      if (!is_in_step) {
        ASSIGN_OR_RETURN(const std::optional<uint64_t> found,
                         Search(searched, offset + size_, header));
        searched = offset + size_;
        if (!found) continue;
        // The nearest is right unless half a shard or more has come or gone.
        position = position + (*found + size_ + size_ / 2 - offset) / size_ - 1;
        offset = *found;
      }
      ASSIGN_OR_RETURN(position, PositionOf(header, offset, position, is_in_step));
      if (position < layout_.shards() && offset + size_ <= file_.size())
        Note(position, offset - position * size_);
      // Headers that were forged side by side must not each cost a search.
      searched = offset + (is_in_step ? 1 : size_ / 2);
    }
    return std::move(runs_);
  }

 private:
  // For the first header that is surely one.
  absl::StatusOr<std::optional<uint64_t>> Search(uint64_t begin, uint64_t end,
                                                 std::string& header) const {
    ASSIGN_OR_RETURN(const std::string bytes, file_.Read(begin, end - begin + header.size()));
    for (size_t at = bytes.find(kMagic); at < end - begin; at = bytes.find(kMagic, at + 1)) {
      header = bytes.substr(at, header.size());
      if (layout_.version() == 1 ? header.starts_with(layout_.descriptor())
                                 : layout_.Resembles(header) && layout_.PositionIn(header))
        return begin + at;
    }
    return std::nullopt;
  }

  absl::StatusOr<uint64_t> PositionOf(const std::string& header, uint64_t offset, uint64_t expected,
                                      bool is_in_step) {
    if (layout_.version() > 1) return layout_.PositionIn(header).value_or(expected);
    const bool is_due =
        layout_.spans() == 1 || expected % kPositionsPerTest == 0 || !is_in_step || failures_ > 0;
    if (!is_due || !header.starts_with(layout_.descriptor())) return expected;
    ASSIGN_OR_RETURN(const std::string chunk,
                     file_.Read(offset + header.size(), layout_.chunk_bytes()));
    const auto fits = [&](uint64_t position) {
      return position < layout_.shards() &&
             layout_.Header(position, layout_.SpanDigestIn(header), chunk) == header;
    };
    // If only the start is lost, the end tells.
    std::optional<uint64_t> found;
    if (const uint64_t from_end = layout_.shards() - (file_.size() - offset) / size_;
        !fits(expected) && fits(from_end))
      found = from_end;
    // One failure is most likely a damaged chunk. A wide search is dear, so it gets rarer.
    const uint64_t reach = failures_ > 0 && std::has_single_bit(failures_)
                               ? std::min(layout_.shards(), guesses_ / 2)
                               : 2;
    uint64_t distance = 0;
    for (; !found && distance <= reach; ++distance) {
      if (fits(expected + distance)) found = expected + distance;
      if (distance > 0 && fits(expected - distance)) found = expected - distance;
    }
    guesses_ -= std::min(guesses_, distance);
    failures_ = found ? 0 : failures_ + 1;
    return found.value_or(expected);
  }

  void Note(uint64_t position, uint64_t shift) {
    if (!runs_.empty() && runs_.back().shift == shift &&
        (runs_.back().end == position || runs_.size() >= kMaxRuns / 2)) {
      runs_.back().end = position + 1;
    } else if (runs_.size() < kMaxRuns) {
      runs_.push_back({position, position + 1, shift});
    }
  }

  const DamagedFile& file_;
  const Layout& layout_;
  uint64_t size_;
  std::vector<Run> runs_;
  // For version 1: the positions that may still be tried, and the tests in a row that have failed.
  uint64_t guesses_;
  uint64_t failures_ = 0;
};

absl::StatusOr<ShardIndex> ShardIndex::Make(const DamagedFile& file, const Layout& layout) {
  ASSIGN_OR_RETURN(std::vector<Run> runs, Walk(file, layout).Runs());
  // Of two that claim one position, the shift that has more of the file wins.
  std::map<uint64_t, uint64_t> shards;
  for (const Run& run : runs) shards[run.shift] += run.end - run.first;
  std::ranges::stable_sort(runs, std::greater(), [&](const Run& run) { return shards[run.shift]; });
  ShardIndex index(layout.shard_bytes());
  for (const Run& run : runs) index.Add(run);
  return index;
}

void ShardIndex::Add(Run run) {
  while (run.first < run.end) {
    const auto next = runs_.upper_bound(run.first);
    const uint64_t end = next == runs_.end() ? run.end : std::min(run.end, next->second.first);
    if (run.first < end) runs_.insert({end, {run.first, end, run.shift}});
    run.first = next == runs_.end() ? run.end : next->first;
  }
}

std::optional<uint64_t> ShardIndex::OffsetOf(uint64_t position) const {
  const auto run = runs_.upper_bound(position);
  if (run == runs_.end() || run->second.first > position) return std::nullopt;
  return position * shard_bytes_ + run->second.shift;
}

std::vector<uint64_t> ShardIndex::Spans(const Layout& layout) const {
  std::vector<uint64_t> spans;
  uint64_t shards = 0;
  for (const auto& [end, run] : runs_) shards += end - run.first;
  if (shards >= layout.spans()) {
    spans.resize(layout.spans());
    std::iota(spans.begin(), spans.end(), 0);
    return spans;
  }
  for (const auto& [end, run] : runs_) {
    for (uint64_t position = run.first; position < end; ++position)
      spans.push_back(layout.SpanAt(position));
  }
  std::ranges::sort(spans);
  spans.erase(std::ranges::unique(spans).begin(), spans.end());
  return spans;
}

}  // namespace listdec::protect
