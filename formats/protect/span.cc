#include "formats/protect/span.h"

#include <algorithm>

namespace listdec::protect {
namespace {

// A burst of 35% leaves 37 more clean shards in a row than rate 1/2 needs.
constexpr size_t kWindowStep = 8;

size_t CountPresent(const Chunks& chunks) {
  return chunks.size() - std::ranges::count(chunks, 0, &std::string_view::size);
}

// The first `count` that are present, going round from `start`.
Chunks Window(const Chunks& chunks, size_t start, size_t count) {
  Chunks window(chunks.size());
  for (size_t step = 0; step < chunks.size() && count > 0; ++step) {
    const size_t i = (start + step) % chunks.size();
    window[i] = chunks[i];
    count -= chunks[i].empty() ? 0 : 1;
  }
  return window;
}

}  // namespace

// Checksums turn most damage into erasures, but they can be forged. Only the digest that most
// shards carry decides whether a repair is right.
RepairedSpan RepairSpan(const Layout& layout, ColumnCode& code, uint64_t span,
                        const std::vector<std::string_view>& shards, size_t used) {
  const size_t k = layout.dimension();
  Chunks present(kShardsPerSpan);
  std::vector<std::string_view> digests;
  for (size_t i = 0; i < kShardsPerSpan; ++i) {
    if (shards[i].empty() || !layout.Resembles(shards[i])) continue;
    present[i] = shards[i].substr(layout.header_bytes());
    digests.push_back(layout.SpanDigestIn(shards[i]));
  }
  RepairedSpan result = {.digest = CommonestBytes(digests, kDigestBytes)};
  Chunks passing(kShardsPerSpan);
  for (size_t i = 0; i < kShardsPerSpan; ++i) {
    if (!present[i].empty() &&
        shards[i].starts_with(layout.Header(layout.PositionOf(span, i), result.digest, present[i])))
      passing[i] = present[i];
  }
  result.damaged_shards = kShardsPerSpan - CountPresent(passing);
  static const std::string zeros(kMaxChunkBytes, '\0');
  for (size_t i = used; i < k; ++i)
    passing[i] = present[i] = std::string_view(zeros).substr(0, layout.chunk_bytes());
  const size_t good = CountPresent(passing);
  const auto accept = [&](Chunks data) {
    result.data = std::move(data);
    return result.is_whole = layout.SpanDigest(span, result.data) == result.digest;
  };
  // Some window avoids a burst of forgeries. How many there are is not known.
  for (size_t start = 0; start < kShardsPerSpan && good >= k; start += kWindowStep) {
    result.spare = start == 0 ? good - k : 0;
    if (accept(code.Fill(Window(passing, start, k), k))) return result;
    result.damaged_shards = std::max<size_t>(result.damaged_shards, 1);
  }
  if (auto corrected = CountPresent(present) > k ? code.Correct(present) : std::nullopt;
      corrected && accept(std::move(corrected->data))) {
    result.spare = corrected->spare_errors;
    result.is_scattered = true;
    return result;
  }
  // If enough passed and still gave no repair, some of them are forged.
  result.data.assign(k, {});
  if (good < k) std::copy_n(passing.begin(), k, result.data.begin());
  return result;
}

}  // namespace listdec::protect
