// Where each shard is, in a file that may have lost, gained, repeated or moved bytes.
#ifndef LISTDEC_FORMATS_PROTECT_SHARD_INDEX_H_
#define LISTDEC_FORMATS_PROTECT_SHARD_INDEX_H_

#include <map>
#include <optional>
#include <vector>

#include "formats/protect/damaged_file.h"
#include "formats/protect/layout.h"

namespace listdec::protect {

class ShardIndex {
 public:
  static absl::StatusOr<ShardIndex> Make(const DamagedFile& file, const Layout& layout);

  // Of the shard that seems to have that position. It may still be damaged.
  std::optional<uint64_t> OffsetOf(uint64_t position) const;
  // Those that may have a shard, ascending. A descriptor may claim far more than the file holds.
  std::vector<uint64_t> Spans(const Layout& layout) const;

 private:
  class Walk;

  // Shards in a row, which have all moved alike.
  struct Run {
    uint64_t first;
    uint64_t end;
    // Their offset less their place in the whole file. It wraps around.
    uint64_t shift;
  };

  explicit ShardIndex(size_t shard_bytes) : shard_bytes_(shard_bytes) {}

  // Keeps the positions that no other has.
  void Add(Run run);

  size_t shard_bytes_;
  // By their ends.
  std::map<uint64_t, Run> runs_;
};

}  // namespace listdec::protect

#endif  // LISTDEC_FORMATS_PROTECT_SHARD_INDEX_H_
