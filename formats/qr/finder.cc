#include "formats/qr/finder.h"

#include <algorithm>
#include <bit>
#include <cstring>
#include <optional>
#include <utility>

#include "formats/qr/finder_shape.h"

namespace listdec::qr {
namespace {

// A layer is searched for modules of 1 to 8 pixels, so that each size is seen on two or three.
constexpr int kMaxWidth = 7 * 8;
// The threshold is the mean of 16 by 16 pixels: a few modules, so that it follows shadows and
// sharpens a blur.
constexpr int kRadius = 8;
// Grey levels from that mean which change a run's colour. Noise in a flat area stays below it.
constexpr int kHysteresis = 2;
constexpr int kCell = 4;
constexpr size_t kSmallLayer = 250'000;
// More than there is time to fit in the largest image.
constexpr size_t kMaxDoubtful = 100'000;

// 1 for light, -1 for dark, and 0 for a pixel that goes with those before it.
std::vector<int8_t> Threshold(const Layer& layer, const Budget& budget) {
  const int width = layer.width;
  std::vector<int8_t> signs(static_cast<size_t>(width) * layer.height + 64);
  const auto row = [&](int y) {
    return layer.pixels + static_cast<size_t>(std::clamp(y, 0, layer.height - 1)) * width;
  };
  std::vector<uint16_t> padded(width + 2 * kRadius);
  std::vector<uint16_t> fours(padded.size());
  uint16_t* const columns = &padded[kRadius];
  for (int y = -kRadius - 1; y < kRadius - 1; ++y) {
    for (int x = 0; x < width; ++x) columns[x] += row(y)[x];
  }
  for (int y = 0; y < layer.height && (y % 256 != 0 || budget.Check().ok()); ++y) {
    const uint8_t* const entering = row(y + kRadius - 1);
    const uint8_t* const leaving = row(y - kRadius - 1);
    const uint8_t* const own = row(y);
    int8_t* const out = &signs[static_cast<size_t>(y) * width];
    const uint16_t* const in = padded.data();
    uint16_t* const four = fours.data();
#pragma omp simd
    for (int x = 0; x < width; ++x) columns[x] += entering[x] - leaving[x];
    std::fill_n(padded.begin(), kRadius, columns[0]);
    std::fill_n(columns + width, kRadius, columns[width - 1]);
#pragma omp simd
    for (int x = 0; x < width + 12; ++x) four[x] = in[x] + in[x + 1] + in[x + 2] + in[x + 3];
#pragma omp simd
    for (int x = 0; x < width; ++x) {
      const auto sum = static_cast<uint16_t>(four[x] + four[x + 4] + four[x + 8] + four[x + 12]);
      const auto excess = static_cast<int16_t>(2 * own[x] - (sum >> 7));
      out[x] = static_cast<int8_t>((excess > 2 * kHysteresis ? 1 : 0) -
                                   (excess < -2 * kHysteresis ? 1 : 0));
    }
  }
  return signs;
}

// Bit i is set if bit `bit` of byte i is, for 64 bytes.
uint64_t BitOfEach(const int8_t* bytes, int bit) {
  static_assert(std::endian::native == std::endian::little);
  uint64_t bits = 0;
  for (int i = 0; i < 64; i += 8) {
    uint64_t eight;
    std::memcpy(&eight, bytes + i, 8);
    bits |= (eight >> bit & 0x0101010101010101) * 0x0102040810204080 >> 56 << i;
  }
  return bits;
}

// Where each run of a row starts, and last where the row ends. It may read 63 signs past that.
void FindEdges(const int8_t* row, int width, std::vector<int>& edges) {
  edges.clear();
  const int8_t* const first = std::find_if(row, row + width, [](int8_t sign) { return sign != 0; });
  uint64_t was_light = *first < 0 ? 1 : 0;
  for (int x = 0; x < width; x += 64) {
    const uint64_t dark = BitOfEach(row + x, 7);
    const uint64_t light = BitOfEach(row + x, 0) & ~dark;
    // As a carry does, lightness starts at a light pixel and runs on up to a dark one.
    const uint64_t before = (~dark + light + was_light) ^ ~dark ^ light;
    const uint64_t now = light | (before & ~dark);
    was_light = now >> 63;
    for (uint64_t changes = before ^ now; changes != 0; changes &= changes - 1) {
      if (const int at = x + std::countr_zero(changes); at < width) edges.push_back(at);
    }
  }
  edges.push_back(width);
}

// The six edges of five runs.
using Edges = std::array<int, 6>;

// Whether they are as 1:1:3:1:1. It measures between edges of one kind, which spreading ink moves
// alike.
bool IsFinderLike(const Edges& e) {
  const int twelve = e[4] - e[0] + e[5] - e[1];
  // Within 0.6 of a module, and half a pixel for rounding.
  const auto near = [&](int length, int modules) {
    return 5 * std::abs(12 * length - modules * twelve) <= 3 * twelve + 30;
  };
  return near(e[2] - e[0], 2) && near(e[5] - e[3], 2) && near(e[3] - e[1], 4) &&
         near(e[4] - e[2], 4) && 7 * (e[3] - e[2]) > twelve && twelve >= 12;
}

}  // namespace

class FinderSearch::LayerSearch {
 public:
  LayerSearch(const Layer& layer, FinderSearch& search)
      : layer_(layer),
        search_(search),
        allowance_(search.allowance_),
        signs_(Threshold(layer, allowance_.budget())),
        tried_(static_cast<size_t>(layer.width / kCell + 1) * (layer.height / kCell + 1)) {}

  // A finder's stone is at least three rows high.
  void Run() {
    std::vector<int> edges;
    for (int y = 1; y < layer_.height && !allowance_.is_spent(); y += 2) {
      const int8_t* const row = &signs_[static_cast<size_t>(y) * layer_.width];
      FindEdges(row, layer_.width, edges);
      for (size_t i = 0; i + 6 <= edges.size(); ++i) {
        const int* const e = &edges[i];
        if (e[5] - e[0] <= kMaxWidth && IsFinderLike({e[0], e[1], e[2], e[3], e[4], e[5]}))
          Consider(e, y, row[e[2]]);
      }
    }
  }

 private:
  // Of the runs along a line, in steps from (x, y), which is taken to have that colour.
  std::optional<Edges> Cross(int x, int y, int dx, int dy, int colour) const {
    Edges edges;
    for (const int way : {1, -1}) {
      for (int step = 1, seen = 0, now = colour; seen < 3; ++step) {
        const int px = x + way * step * dx;
        const int py = y + way * step * dy;
        const bool is_out = px < 0 || py < 0 || px >= layer_.width || py >= layer_.height;
        if (step > kMaxWidth || (is_out && seen < 2)) return std::nullopt;
        if (!is_out && signs_[static_cast<size_t>(py) * layer_.width + px] != -now) continue;
        edges[way > 0 ? 3 + seen : 2 - seen] = way > 0 ? step : 1 - step;
        ++seen;
        now = -now;
      }
    }
    return IsFinderLike(edges) ? std::optional(edges) : std::nullopt;
  }

  // Any one direction may be damaged, but two of the other three must agree. On a small layer
  // there is time for those whose corners are gone too.
  void Consider(const int* edges, int row, int colour) {
    allowance_.Spend(100);
    const int x = (edges[2] + edges[3]) / 2;
    const int width = edges[5] - edges[0];
    const std::optional<Edges> down = Cross(x, row, 0, 1, colour);
    const float middle = row + (down ? ((*down)[2] + (*down)[3]) / 2.F : 0.5F);
    const int y = static_cast<int>(middle);
    int agreeing = (down ? 1 : 0) + (Cross(x, y, 1, 1, colour) ? 1 : 0);
    if (agreeing > 0 && Cross(x, y, 1, -1, colour)) ++agreeing;
    if (agreeing < (down && signs_.size() < kSmallLayer ? 1 : 2)) return;
    const size_t cell = static_cast<size_t>(y / kCell) * (layer_.width / kCell + 1) + x / kCell;
    if (tried_[cell]) return;
    tried_[cell] = true;
    const Point centre = Point{x + 0.5F, middle} * (1 / layer_.scale);
    const float module =
        std::sqrt(static_cast<float>(width * (down ? (*down)[5] - (*down)[0] : width))) / 7 /
        layer_.scale;
    const auto grey = [&](int run) {
      return layer_
          .pixels[static_cast<size_t>(row) * layer_.width + (edges[run] + edges[run + 1]) / 2];
    };
    const float contrast = std::max(1.F, std::abs((grey(1) + grey(3)) / 2.F - grey(2)));
    const Candidate candidate = {&layer_, centre, module, -colour * contrast};
    if (agreeing == 3) {
      search_.Fit(candidate);
    } else if (search_.doubtful_.size() < kMaxDoubtful) {
      search_.doubtful_.push_back(candidate);
    }
  }

  const Layer& layer_;
  FinderSearch& search_;
  Allowance& allowance_;
  std::vector<int8_t> signs_;
  std::vector<bool> tried_;
};

FinderSearch::FinderSearch(const Pyramid& pyramid, Allowance& allowance) : allowance_(allowance) {
  for (size_t i = pyramid.layers().size(); i-- > 0 && !allowance.is_spent();)
    LayerSearch(pyramid.layers()[i], *this).Run();
  std::ranges::stable_sort(finders_, std::greater(), &Finder::score);
}

void FinderSearch::Complete(const std::function<bool(const Finder&)>& is_wanted) {
  for (const Candidate& each : std::exchange(doubtful_, {})) {
    if (allowance_.is_spent()) break;
    if (is_wanted({.frame = {each.centre, {each.module, 0}, {0, each.module}},
                   .contrast = each.contrast}))
      Fit(each);
  }
  std::ranges::stable_sort(finders_, std::greater(), &Finder::score);
}

void FinderSearch::Fit(const Candidate& candidate) {
  const auto [layer, centre, module, contrast] = candidate;
  if (const Finder* twin = Twin(centre, module); twin != nullptr && twin->score > kGoodScore)
    return;
  const std::optional<Finder> finder =
      FitFinder(*layer, centre, module, std::copysign(1.F, contrast), allowance_);
  if (!finder) return;
  if (Finder* const twin = Twin(finder->frame.origin, finder->frame.side()); twin == nullptr) {
    finders_.push_back(*finder);
  } else if (finder->score > twin->score) {
    *twin = *finder;
  }
}

Finder* FinderSearch::Twin(Point centre, float module) {
  allowance_.Spend(2.0 * finders_.size());
  const auto twin = std::ranges::find_if(finders_, [&](const Finder& other) {
    const Point d = other.frame.origin - centre;
    return d.Dot(d) < 2 * module * module && std::abs(std::log(other.frame.side() / module)) < 0.5F;
  });
  return twin == finders_.end() ? nullptr : &*twin;
}

}  // namespace listdec::qr
