// Gets the data of one span back.
#ifndef LISTDEC_FORMATS_PROTECT_SPAN_H_
#define LISTDEC_FORMATS_PROTECT_SPAN_H_

#include <string>

#include "formats/protect/column_code.h"
#include "formats/protect/layout.h"

namespace listdec::protect {

struct RepairedSpan {
  bool is_whole = false;
  // The first `dimension` chunks. Past repair, those that pass their checksums, and the others
  // empty.
  Chunks data = {};
  std::string digest = {};
  // Those that are missing or fail their checksum, and 1 at least if any was found to be false.
  size_t damaged_shards = 0;
  // How many more shards could have been lost or, if its columns had to be corrected, wrong in
  // each.
  size_t spare = 0;
  bool is_scattered = false;
};

// Takes each shard, or nothing for one that is missing. The data chunks from `used` on are padding.
// The result refers to them and to `code`.
RepairedSpan RepairSpan(const Layout& layout, ColumnCode& code, uint64_t span,
                        const std::vector<std::string_view>& shards, size_t used);

}  // namespace listdec::protect

#endif  // LISTDEC_FORMATS_PROTECT_SPAN_H_
