// The two versions of the format of protected files, which docs/files.md describes.
#ifndef LISTDEC_FORMATS_PROTECT_LAYOUT_H_
#define LISTDEC_FORMATS_PROTECT_LAYOUT_H_

#include <cstdint>
#include <ctime>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "formats/protect/digest.h"

namespace listdec::protect {

inline constexpr std::string_view kMagic = "\x89LDP";
inline constexpr int kLatestVersion = 2;
inline constexpr size_t kShardsPerSpan = 255;
// Below a quarter, one forged shard could outvote the others.
inline constexpr size_t kLeastDimension = 64;
inline constexpr uint64_t kMaxChunkBytes = 1 << 15;
inline constexpr size_t kMaxDescriptorBytes = 44;

// The first `size` bytes of a text that survives damage to every copy, by a vote on each byte.
std::string CommonestBytes(const std::vector<std::string_view>& copies, size_t size);

struct Attributes {
  // The permission bits alone.
  uint32_t mode;
  std::timespec modified;
};

// All that the descriptor says, and the sizes that follow from it. A shard is a header and a chunk,
// and its *position* counts the shards before it in the file.
class Layout {
 public:
  // Of the latest version. Its digest is zeros until Seal.
  Layout(size_t dimension, uint64_t length, const std::optional<Attributes>& attributes);
  // From the start of a shard.
  static std::optional<Layout> Parse(std::string_view bytes);

  // Takes the digests of all the spans, one after another.
  void Seal(std::string_view span_digests);
  // What those must give in version 2. In version 1, digest() is that of the original.
  std::string DigestOfSpans(std::string_view span_digests) const;

  const std::string& descriptor() const { return descriptor_; }
  int version() const { return descriptor_[kMagic.size()]; }
  size_t dimension() const { return dimension_; }
  // Of the original file.
  uint64_t length() const { return length_; }
  std::string_view digest() const;
  std::optional<Attributes> attributes() const;

  uint64_t spans() const { return spans_; }
  uint64_t shards() const { return spans_ * kShardsPerSpan; }
  size_t header_bytes() const { return version() == 1 ? 54 : 80; }
  size_t chunk_bytes() const { return chunk_bytes_; }
  size_t shard_bytes() const { return header_bytes() + chunk_bytes_; }
  // Of the original file in one span, with the zeros that pad its end.
  size_t data_bytes() const { return dimension_ * chunk_bytes_; }

  // Version 2 spreads each span over the whole file, so that a burst takes the same share of all.
  uint64_t PositionOf(uint64_t span, size_t shard) const {
    return version() == 1 ? span * kShardsPerSpan + shard : shard * spans_ + span;
  }
  uint64_t SpanAt(uint64_t position) const {
    return version() == 1 ? position / kShardsPerSpan : position % spans_;
  }

  // Both depend on the place, so that bytes from elsewhere in the file never pass.
  std::string SpanDigest(uint64_t span, std::span<const std::string_view> data) const;
  std::string Header(uint64_t position, std::string_view span_digest, std::string_view chunk) const;

  // These take at least a header's bytes.
  // A burst leaves next to nothing of a descriptor, and scattered damage most of it.
  bool Resembles(std::string_view shard) const;
  std::string_view SpanDigestIn(std::string_view shard) const {
    return shard.substr(descriptor_.size(), kDigestBytes);
  }
  // Only version 2 states it.
  std::optional<uint64_t> PositionIn(std::string_view shard) const;

 private:
  explicit Layout(std::string descriptor);

  std::string StatedPosition(uint64_t position) const;

  std::string descriptor_;
  size_t dimension_;
  uint64_t length_;
  uint64_t spans_;
  size_t chunk_bytes_;
};

}  // namespace listdec::protect

#endif  // LISTDEC_FORMATS_PROTECT_LAYOUT_H_
