#include "formats/qr/layout.h"

#include <bit>
#include <cstdlib>
#include <mutex>

#include "listdec/catalog.h"

namespace listdec::qr {
namespace {

// The value, then its remainder by the generator of a BCH code.
uint32_t WithChecks(uint32_t value, uint32_t generator) {
  const uint32_t shifted = value << (std::bit_width(generator) - 1);
  uint32_t rest = shifted;
  while (std::bit_width(rest) >= std::bit_width(generator))
    rest ^= generator << (std::bit_width(rest) - std::bit_width(generator));
  return shifted | rest;
}

// They are an even step apart, counting from the last; the first gap takes what is left.
std::vector<int> AlignmentCentres(int version) {
  if (version == 1) return {};
  const int gaps = version / 7 + 1;
  const int last = SizeOf(version) - 7;
  const int step = version == 32 ? 26 : (last - 6 + 2 * gaps - 1) / (2 * gaps) * 2;
  std::vector<int> centres = {6};
  for (int i = 0; i < gaps; ++i) centres.push_back(last - i * step);
  return centres;
}

Plane DrawPatterns(int version) {
  const int size = SizeOf(version);
  Plane patterns(size);
  const auto draw_rings = [&](int cx, int cy, int radius, uint32_t dark_rings) {
    for (int y = std::max(cy - radius, 0); y <= std::min(cy + radius, size - 1); ++y) {
      for (int x = std::max(cx - radius, 0); x <= std::min(cx + radius, size - 1); ++x)
        patterns(x, y) =
            (dark_rings >> std::max(std::abs(x - cx), std::abs(y - cy)) & 1) != 0 ? 1 : -1;
    }
  };
  draw_rings(3, 3, 4, 0b1011);
  draw_rings(size - 4, 3, 4, 0b1011);
  draw_rings(3, size - 4, 4, 0b1011);
  const std::vector<int> centres = AlignmentCentres(version);
  for (const int y : centres) {
    for (const int x : centres) {
      if (patterns(x, y) == 0) draw_rings(x, y, 2, 0b101);
    }
  }
  for (int i = 8; i < size - 8; ++i) patterns(i, 6) = patterns(6, i) = i % 2 == 0 ? 1 : -1;
  patterns(8, size - 8) = 1;
  for (int i = 0; i < 18 && version >= 7; ++i) {
    patterns(size - 11 + i % 3, i / 3) = patterns(i / 3, size - 11 + i % 3) =
        (WithChecks(version, 0x1f25) >> i & 1) != 0 ? 1 : -1;
  }
  return patterns;
}

Layout Build(int version) {
  const int size = SizeOf(version);
  Layout layout = {version, size, DrawPatterns(version), {}, {}};
  Plane taken = layout.patterns;
  for (int i = 0; i < 15; ++i) {
    // The first copy steps over the timing patterns.
    const int first =
        i < 8 ? (i + (i < 6 ? 0 : 1)) * size + 8 : 8 * size + 14 - i + (i == 8 ? 1 : 0);
    const int second = i < 8 ? 9 * size - 1 - i : (size - 15 + i) * size + 8;
    taken[layout.format_places[0][i] = first] = taken[layout.format_places[1][i] = second] = 1;
  }
  for (int strip = 0; strip < size / 2; ++strip) {
    const int right = size - 1 - 2 * strip - (size - 1 - 2 * strip <= 6 ? 1 : 0);
    for (int i = 0; i < 2 * size; ++i) {
      const int place = (strip % 2 == 0 ? size - 1 - i / 2 : i / 2) * size + right - i % 2;
      if (taken[place] == 0) layout.path.push_back(place);
    }
  }
  layout.path.resize(layout.path.size() / 8 * 8);
  return layout;
}

}  // namespace

uint32_t Format::Word() const { return WithChecks((level ^ 1) << 3 | mask, 0x537) ^ 0x5412; }

bool Format::Inverts(int x, int y) const {
  const std::array rules = {x + y,
                            y,
                            x % 3 == 0 ? 0 : 1,
                            (x + y) % 3 == 0 ? 0 : 1,
                            y / 2 + x / 3,
                            x * y % 6 == 0 ? 0 : 1,
                            x * y + x * y % 3,
                            x + y + x * y % 3};
  return rules[mask] % 2 == 0;
}

const Layout& Layout::Of(int version) {
  static std::array<std::once_flag, kMaxVersion + 1> built;
  static auto& layouts = *new std::array<Layout, kMaxVersion + 1>();
  std::call_once(built[version], [&] { layouts[version] = Build(version); });
  return layouts[version];
}

std::vector<BlockLayout> Layout::Blocks(int level) const {
  std::vector<BlockLayout> blocks;
  for (const auto [length, data] : QrBlockSizes(version, level))
    blocks.push_back({static_cast<int>(data), static_cast<int>(length - data), {}});
  const int count = static_cast<int>(blocks.size());
  auto next = path.begin();
  const auto deal = [&](BlockLayout& block) {
    block.places.insert(block.places.end(), next, next + 8);
    next += 8;
  };
  for (int i = 0; i < blocks.back().data; ++i) {
    for (BlockLayout& block : blocks) {
      if (i < block.data) deal(block);
    }
  }
  for (int i = 0; i < count * blocks[0].parity; ++i) deal(blocks[i % count]);
  return blocks;
}

}  // namespace listdec::qr
