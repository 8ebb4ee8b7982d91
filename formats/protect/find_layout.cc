#include "formats/protect/find_layout.h"

#include <algorithm>
#include <array>
#include <map>

#include "absl/strings/str_cat.h"
#include "common/printable.h"
#include "common/status_macros.h"

namespace listdec::protect {
namespace {

constexpr size_t kScanBytes = 1 << 20;
constexpr size_t kMaxDescriptors = 1 << 14;
constexpr int kLeastWitnesses = 8;
constexpr int kSamples = 64;

// Without reading it all: one that has its size, and its shards in most of their places.
absl::StatusOr<std::optional<Layout>> Undisturbed(const DamagedFile& file) {
  ASSIGN_OR_RETURN(const std::string start, file.Read(0, kMaxDescriptorBytes));
  std::optional<Layout> layout = Layout::Parse(start);
  if (!layout || layout->shards() * layout->shard_bytes() != file.size()) return std::nullopt;
  int found = 0;
  for (int i = 0; i < kSamples; ++i) {
    ASSIGN_OR_RETURN(
        const std::string bytes,
        file.Read(layout->shards() * i / kSamples * layout->shard_bytes(), kMaxDescriptorBytes));
    found += bytes.starts_with(layout->descriptor()) ? 1 : 0;
  }
  return 8 * found >= 5 * kSamples ? layout : std::nullopt;
}

// A descriptor votes with the bytes since its last copy, up to a shard's. So damage that holds
// other protected files, or forgeries, has no more votes than it has bytes.
class Election {
 public:
  explicit Election(uint64_t file_size) : file_size_(file_size) {}

  void Add(uint64_t offset, std::string_view bytes) {
    ++versions_[static_cast<uint8_t>(bytes[kMagic.size()])];
    if (seen_.size() < kMaxDescriptors) seen_.emplace_back(bytes);
    const std::optional<Layout> layout = Layout::Parse(bytes);
    if (!layout) return;
    if (tallies_.size() == kMaxDescriptors)
      std::erase_if(tallies_,
                    [&](const auto& entry) { return entry.second.votes <= (most_ + 1) / 2; });
    if (tallies_.size() == kMaxDescriptors && !tallies_.contains(layout->descriptor())) return;
    const auto [entry, is_new] = tallies_.try_emplace(layout->descriptor());
    Tally& tally = entry->second;
    tally.votes += std::min({uint64_t{layout->shard_bytes()}, file_size_ / kLeastDimension + 1,
                             is_new ? UINT64_MAX : offset - tally.last});
    tally.last = offset;
    if (tally.votes > most_) std::tie(best_, most_) = std::pair(layout, tally.votes);
  }

  bool is_decided() const { return most_ > file_size_ / 2; }

  absl::StatusOr<Layout> Winner(const std::string& path) const {
    // Scattered damage may spare no whole descriptor.
    if (most_ <= file_size_ / 4) {
      const std::optional<Layout> agreed =
          Layout::Parse(CommonestBytes({seen_.begin(), seen_.end()}, kMaxDescriptorBytes));
      const uint64_t witnesses =
          agreed ? std::ranges::count_if(
                       seen_, [&](const std::string& each) { return agreed->Resembles(each); })
                 : 0;
      if (witnesses >= kLeastWitnesses &&
          (seen_.size() == kMaxDescriptors || witnesses * agreed->shard_bytes() >= most_))
        return *agreed;
    }
    if (best_) return *best_;
    const auto commonest = std::ranges::max_element(versions_);
    if (*commonest >= kLeastDimension && commonest - versions_.begin() > kLatestVersion) {
      return absl::InvalidArgumentError(absl::StrCat(
          Quoted(path), " has format version ", commonest - versions_.begin(),
          ", but this program reads up to version ", kLatestVersion, "; use a newer listdec"));
    }
    return absl::DataLossError(Quoted(path) +
                               " was not made by 'listdec protect', or is damaged throughout");
  }

 private:
  struct Tally {
    uint64_t votes = 0;
    uint64_t last = 0;
  };

  uint64_t file_size_;
  std::map<std::string, Tally> tallies_;
  std::optional<Layout> best_;
  uint64_t most_ = 0;
  std::array<uint64_t, 256> versions_ = {};
  std::vector<std::string> seen_;
};

}  // namespace

absl::StatusOr<Layout> FindLayout(const DamagedFile& file) {
  ASSIGN_OR_RETURN(const std::optional<Layout> undisturbed, Undisturbed(file));
  if (undisturbed) return *undisturbed;
  Election election(file.size());
  std::string bytes(std::min(kScanBytes, file.size()) + kMaxDescriptorBytes - 1, '\0');
  for (uint64_t start = 0; start < file.size() && !election.is_decided(); start += kScanBytes) {
    RETURN_IF_ERROR(file.ReadInto(start, bytes));
    for (size_t at = bytes.find(kMagic);
         at < kScanBytes && at + kMaxDescriptorBytes <= bytes.size();
         at = bytes.find(kMagic, at + 1))
      election.Add(start + at, std::string_view(bytes).substr(at, kMaxDescriptorBytes));
  }
  return election.Winner(file.path());
}

}  // namespace listdec::protect
