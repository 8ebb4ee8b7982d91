// The Reed-Solomon code down the columns of a span: byte j of every chunk forms one codeword.
#ifndef LISTDEC_FORMATS_PROTECT_COLUMN_CODE_H_
#define LISTDEC_FORMATS_PROTECT_COLUMN_CODE_H_

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "listdec/code.h"
#include "listdec/erasure_matrix.h"

namespace listdec::protect {

using Chunks = std::vector<std::string_view>;

// One for each thread. What it returns may be views of its own memory, which last until the next
// call.
class ColumnCode {
 public:
  explicit ColumnCode(size_t dimension);

  // Takes a chunk for each shard, which is empty if it is not known, and fills in the first
  // `wanted`. Exactly `dimension` are present, and are taken to be right.
  Chunks Fill(Chunks chunks, size_t wanted);

  struct Corrected {
    // The first `dimension`.
    Chunks data;
    // How many more errors the worst column could have had.
    size_t spare_errors;
  };
  // Corrects each column to its nearest codeword. Nothing if one has none, or several.
  std::optional<Corrected> Correct(const Chunks& chunks);

 private:
  size_t dimension_;
  std::shared_ptr<const Code> code_;
  // A burst takes the same shards of one span after another.
  std::vector<uint32_t> known_;
  std::vector<uint32_t> missing_;
  std::optional<ErasureMatrix> matrix_;
  std::string memory_;
};

}  // namespace listdec::protect

#endif  // LISTDEC_FORMATS_PROTECT_COLUMN_CODE_H_
