// From ISO/IEC 18004.
#include <array>

#include "listdec/catalog.h"

namespace listdec {
namespace {

using Table = std::array<std::array<uint8_t, 40>, 4>;

// By level and version.
constexpr Table kBlockCounts = {
    {{1, 1, 1, 1,  1,  2,  2,  2,  2,  4,  4,  4,  4,  4,  6,  6,  6,  6,  7,  8,
      8, 9, 9, 10, 12, 12, 12, 13, 14, 15, 16, 17, 18, 19, 19, 20, 21, 22, 24, 25},
     {1,  1,  1,  2,  2,  4,  4,  4,  5,  5,  5,  8,  9,  9,  10, 10, 11, 13, 14, 16,
      17, 17, 18, 20, 21, 23, 25, 26, 28, 29, 31, 33, 35, 37, 38, 40, 43, 45, 47, 49},
     {1,  1,  2,  2,  4,  4,  6,  6,  8,  8,  8,  10, 12, 16, 12, 17, 16, 18, 21, 20,
      23, 23, 25, 27, 29, 34, 34, 35, 38, 40, 43, 45, 48, 51, 53, 56, 59, 62, 65, 68},
     {1,  1,  2,  4,  4,  4,  5,  6,  8,  8,  11, 11, 16, 16, 18, 16, 19, 21, 25, 25,
      25, 34, 30, 32, 35, 37, 40, 42, 45, 48, 51, 54, 57, 60, 63, 66, 70, 74, 77, 81}}};
constexpr Table kParities = {
    {{7,  10, 15, 20, 26, 18, 20, 24, 30, 18, 20, 24, 26, 30, 22, 24, 28, 30, 28, 28,
      28, 28, 30, 30, 26, 28, 30, 30, 30, 30, 30, 30, 30, 30, 30, 30, 30, 30, 30, 30},
     {10, 16, 26, 18, 24, 16, 18, 22, 22, 26, 30, 22, 22, 24, 24, 28, 28, 26, 26, 26,
      26, 28, 28, 28, 28, 28, 28, 28, 28, 28, 28, 28, 28, 28, 28, 28, 28, 28, 28, 28},
     {13, 22, 18, 26, 18, 24, 18, 22, 20, 24, 28, 26, 24, 20, 30, 24, 28, 28, 26, 30,
      28, 30, 30, 30, 30, 28, 30, 30, 30, 30, 30, 30, 30, 30, 30, 30, 30, 30, 30, 30},
     {17, 28, 22, 16, 22, 28, 26, 26, 24, 28, 24, 28, 22, 24, 24, 30, 28, 28, 26, 28,
      30, 24, 30, 30, 30, 30, 30, 30, 30, 30, 30, 30, 30, 30, 30, 30, 30, 30, 30, 30}}};

// The bytes that the patterns leave room for.
uint32_t BytesOf(uint32_t version) {
  const uint32_t size = 17 + 4 * version;
  // Three finders with their margins, the format twice with a dark module, and the timing.
  uint32_t modules = size * size - 3 * 64 - 31 - 2 * (size - 16);
  // A row of alignment patterns; those on the timing share five modules with it.
  if (const uint32_t row = version / 7 + 2; version > 1)
    modules -= 25 * (row * row - 3) - 10 * (row - 2);
  return (modules - (version >= 7 ? 36 : 0)) / 8;
}

}  // namespace

std::vector<QrBlockSize> QrBlockSizes(uint32_t version, uint32_t level) {
  if (version < 1 || version > 40 || level > 3) return {};
  const uint32_t count = kBlockCounts[level][version - 1];
  std::vector<QrBlockSize> blocks;
  for (uint32_t b = 0; b < count; ++b) {
    const uint32_t length = (BytesOf(version) + b) / count;
    blocks.push_back({length, length - kParities[level][version - 1]});
  }
  return blocks;
}

}  // namespace listdec
