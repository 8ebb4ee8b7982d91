#include "formats/protect/layout.h"

#include <algorithm>
#include <array>

namespace listdec::protect {
namespace {

// Where the descriptor has each. Version 1 ends before the mode.
constexpr size_t kDimensionAt = 5;
constexpr size_t kLengthAt = 6;
constexpr size_t kDigestAt = 14;
constexpr size_t kModeAt = 30;
constexpr size_t kSecondsAt = 32;
constexpr size_t kNanosAt = 40;

constexpr uint32_t kPermissionBits = 0777;
constexpr uint32_t kNoAttributes = 0xffff;
constexpr size_t kChecksumBytes = 8;
constexpr size_t kPositionCheckBytes = 4;
// Keeps every offset within 63 bits.
constexpr uint64_t kMaxLength = uint64_t{1} << 60;

uint64_t DivideUp(uint64_t a, uint64_t b) { return std::max<uint64_t>(1, (a + b - 1) / b); }

}  // namespace

std::string CommonestBytes(const std::vector<std::string_view>& copies, size_t size) {
  std::string bytes;
  for (size_t i = 0; i < size; ++i) {
    std::array<size_t, 256> counts = {};
    for (const std::string_view copy : copies) {
      if (i < copy.size()) ++counts[static_cast<uint8_t>(copy[i])];
    }
    bytes += static_cast<char>(std::ranges::max_element(counts) - counts.begin());
  }
  return bytes;
}

Layout::Layout(std::string descriptor)
    : descriptor_(std::move(descriptor)),
      dimension_(static_cast<uint8_t>(descriptor_[kDimensionAt])),
      length_(FromLittleEndian(descriptor_.substr(kLengthAt, 8))),
      spans_(DivideUp(length_, dimension_ * kMaxChunkBytes)),
      chunk_bytes_(DivideUp(length_, dimension_ * spans_)) {}

Layout::Layout(size_t dimension, uint64_t length, const std::optional<Attributes>& attributes)
    : Layout(std::string(kMagic) + LittleEndian(kLatestVersion, 1) + LittleEndian(dimension, 1) +
             LittleEndian(length) + std::string(kDigestBytes, '\0') +
             LittleEndian(attributes ? attributes->mode & kPermissionBits : kNoAttributes, 2) +
             LittleEndian(attributes ? attributes->modified.tv_sec : 0) +
             LittleEndian(attributes ? attributes->modified.tv_nsec : 0, 4)) {}

std::optional<Layout> Layout::Parse(std::string_view bytes) {
  if (bytes.size() < kMaxDescriptorBytes || !bytes.starts_with(kMagic)) return std::nullopt;
  const int version = static_cast<uint8_t>(bytes[kMagic.size()]);
  const size_t dimension = static_cast<uint8_t>(bytes[kDimensionAt]);
  if (version < 1 || version > kLatestVersion || dimension < kLeastDimension ||
      dimension >= kShardsPerSpan || FromLittleEndian(bytes.substr(kLengthAt, 8)) > kMaxLength)
    return std::nullopt;
  return Layout(std::string(bytes.substr(0, version == 1 ? kModeAt : kMaxDescriptorBytes)));
}

void Layout::Seal(std::string_view span_digests) {
  descriptor_.replace(kDigestAt, kDigestBytes, DigestOfSpans(span_digests));
}

std::string Layout::DigestOfSpans(std::string_view span_digests) const {
  return Digester()
      .Add(descriptor_.substr(0, kDigestAt))
      .Add(descriptor_.substr(kModeAt))
      .Add(span_digests)
      .Finish();
}

std::string_view Layout::digest() const {
  return std::string_view(descriptor_).substr(kDigestAt, kDigestBytes);
}

std::optional<Attributes> Layout::attributes() const {
  const auto number = [&](size_t at, size_t size) {
    return FromLittleEndian(descriptor_.substr(at, size));
  };
  if (version() == 1 || number(kModeAt, 2) == kNoAttributes) return std::nullopt;
  return Attributes{static_cast<uint32_t>(number(kModeAt, 2)) & kPermissionBits,
                    {static_cast<time_t>(number(kSecondsAt, 8)),
                     static_cast<int>(number(kNanosAt, 4) % 1'000'000'000)}};
}

std::string Layout::SpanDigest(uint64_t span, std::span<const std::string_view> data) const {
  Digester digester;
  if (version() == 1) digester.Add(descriptor_);
  digester.Add(LittleEndian(span));
  for (const std::string_view piece : data) digester.Add(piece);
  return digester.Finish();
}

std::string Layout::StatedPosition(uint64_t position) const {
  const std::string number = LittleEndian(position);
  return number + Digester().Add(descriptor_).Add(number).Finish().substr(0, kPositionCheckBytes);
}

std::string Layout::Header(uint64_t position, std::string_view span_digest,
                           std::string_view chunk) const {
  std::string header = descriptor_ + std::string(span_digest);
  if (version() == 1)
    return header + Digester()
                        .Add(header)
                        .Add(LittleEndian(position))
                        .Add(chunk)
                        .Finish()
                        .substr(0, kChecksumBytes);
  header += StatedPosition(position);
  return header + Gmac(digest(), position, header, chunk).substr(0, kChecksumBytes);
}

bool Layout::Resembles(std::string_view shard) const {
  // The other bytes are alike in any file, and many are zero.
  size_t alike = 0;
  for (size_t i = 0; i < kModeAt; i = i + 1 == kMagic.size() ? kDigestAt : i + 1)
    alike += shard[i] == descriptor_[i] ? 1 : 0;
  return 2 * alike > kMagic.size() + kDigestBytes;
}

std::optional<uint64_t> Layout::PositionIn(std::string_view shard) const {
  if (version() == 1) return std::nullopt;
  const std::string_view stated = shard.substr(descriptor_.size() + kDigestBytes);
  const uint64_t position = FromLittleEndian(stated.substr(0, 8));
  return position < shards() && stated.starts_with(StatedPosition(position))
             ? std::optional(position)
             : std::nullopt;
}

}  // namespace listdec::protect
