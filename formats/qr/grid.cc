#include "formats/qr/grid.h"

#include <algorithm>
#include <numbers>

namespace listdec::qr {
namespace {

constexpr int kSpacing = 4;
constexpr float kFirstNode = 2.5F;
// The weight of a node at which the grid grows on from it. A sharp one weighs about 1.
constexpr float kTrusted = 0.08F;
// In nodes. Past it, the kernel of the stiffest bend is below a fiftieth.
constexpr int kReach = 3;

// The offset of the modules from the frame along its first axis, and the weight of that.
Point MeasurePhase(const Layer& layer, const Frame& frame, float contrast, bool is_blurred) {
  constexpr int kLines = 7;
  // Four to a module, over seven modules, and one more module at each end.
  constexpr int kSamples = 4 * 9 + 1;
  static const auto window = [] {
    std::array<float, kSamples> weights;
    for (int i = 0; i < kSamples; ++i)
      weights[i] = 1 + std::cos(std::numbers::pi_v<float> * (i - 18) / 16);
    return weights;
  }();
  std::array<float, kSamples> s;
  // Of each sample, over all lines.
  std::array<float, kSamples> changes = {};
  const int lag = is_blurred ? 4 : 1;
  // A second difference across a module, or a first one across half of it.
  const float before = is_blurred ? 1 : -1;
  const float own = is_blurred ? -2 : 0;
  for (int line = 0; line < kLines; ++line) {
    layer.SampleLine(frame.At({-4.5F + (4 - lag) / 4.F, line - 3.F}), frame.u * 0.25F,
                     std::span(s).subspan(4 - lag, kSamples - 2 * (4 - lag)));
#pragma omp simd
    for (int i = 4; i < kSamples - 4; ++i) {
      const float change = before * s[i - lag] + own * s[i] + s[i + lag];
      changes[i] += window[4 * line + 6] * change * change;
    }
  }
  std::array<float, 4> energy = {};
  for (int i = 4; i < kSamples - 4; ++i)
    energy[(i + (is_blurred ? 2 : 0)) % 4] += window[i] * changes[i];
  const float total = energy[0] + energy[1] + energy[2] + energy[3] + 1e-3F;
  const Point tone = Point{energy[0] - energy[2], energy[1] - energy[3]} * (1 / total);
  // Sharp modules give a tone of 0.6 and blurred ones of 0.12. Noise gives as much as the second,
  // so an area with under a tenth of the finder's contrast counts for little.
  const float strength = std::min(1.F, tone.length() / (is_blurred ? 0.15F : 0.45F));
  const float presence = total / (total + contrast * contrast);
  return {std::atan2(tone.y, tone.x) / (2 * std::numbers::pi_v<float>),
          strength * strength * presence};
}

// A node's weight along each axis, and then each times how far the node is off.
using Misfit = float __attribute__((vector_size(16)));

// For each axis, the plane that best fits the misfits around a node.
class PlaneFit {
 public:
  void Add(float x, float y, Misfit misfit) {
    one_ += misfit;
    x_ += x * misfit;
    y_ += y * misfit;
    xx_ += x * x * misfit;
    xy_ += x * y * misfit;
    yy_ += y * y * misfit;
  }

  // By Cramer's rule. Far from any trusted node, the bend fades, and its slope sooner.
  float AtCentre(int axis) const {
    const double one = one_[axis] + 0.003;
    const double xx = xx_[axis] + 0.03;
    const double yy = yy_[axis] + 0.03;
    const double xy = xy_[axis];
    const std::array cofactors = {xx * yy - xy * xy, y_[axis] * xy - x_[axis] * yy,
                                  x_[axis] * xy - y_[axis] * xx};
    return static_cast<float>(
        (cofactors[0] * one_[axis + 2] + cofactors[1] * x_[axis + 2] +
         cofactors[2] * y_[axis + 2]) /
        (cofactors[0] * one + cofactors[1] * x_[axis] + cofactors[2] * y_[axis]));
  }

 private:
  Misfit one_ = {};
  Misfit x_ = {};
  Misfit y_ = {};
  Misfit xx_ = {};
  Misfit xy_ = {};
  Misfit yy_ = {};
};

}  // namespace

Grid::Grid(const Pyramid& pyramid, std::span<const Anchor> anchors, int size)
    : anchors_(anchors.begin(), anchors.end()),
      size_(size),
      stride_((size - 1) / kSpacing),
      extent_(stride_),
      layer_(&pyramid.For(
          std::ranges::min(anchors, {}, [](const Anchor& a) { return a.finder.frame.breadth(); })
              .finder.frame.breadth())),
      base_(anchors[0].finder.frame),
      nodes_(static_cast<size_t>(stride_) * stride_) {
  base_.origin = base_.At(anchors[0].place * -1);
  FitMap();
}

Point Grid::PlaceOf(int index) const {
  const int row = index / stride_;
  return {kFirstNode + kSpacing * (index % stride_), kFirstNode + kSpacing * row};
}

Point Grid::At(Point place) const {
  const Point p = (place - Point{kFirstNode, kFirstNode}) * (1.F / kSpacing);
  const int i = std::clamp(static_cast<int>(p.x), 0, extent_ - 2);
  const int j = std::clamp(static_cast<int>(p.y), 0, extent_ - 2);
  const auto across = [&](int row) {
    const Node* const node = &nodes_[row * stride_ + i];
    return node[0].bend + (node[1].bend - node[0].bend) * (p.x - i);
  };
  const Point top = across(j);
  return base_.At(map_(place + top + (across(j + 1) - top) * (p.y - j)));
}

Frame Grid::Around(Point place) const {
  return {At(place), (At(place + Point{2, 0}) - At(place - Point{2, 0})) * 0.25F,
          (At(place + Point{0, 2}) - At(place - Point{0, 2})) * 0.25F};
}

void Grid::Track(const Tracking& tracking, bool is_size_known, Allowance& allowance) {
  if (!is_size_known) extent_ = 4;
  const auto measure_since = [&](int round) {
    for (int i = 0; i < stride_ * extent_; ++i) {
      if (nodes_[i].round < round) continue;
      Measure(i, tracking.is_blurred);
      allowance.Spend(1500);
    }
    FitMap();
    FitBends(tracking.stiffness);
    allowance.Spend(200.0 * extent_ * extent_);
  };
  int round = 1;
  for (int i = 0; i < stride_ * extent_; ++i) {
    for (const Anchor& anchor : anchors_) {
      if ((PlaceOf(i) - anchor.place).length() < kSpacing + 0.5F) nodes_[i].round = round;
    }
  }
  for (bool grows = true; grows && !allowance.is_spent();) {
    measure_since(std::max(1, round - 1));
    std::vector<int> frontier = Frontier(false);
    if (frontier.empty() && is_size_known) frontier = Frontier(true);
    grows = !frontier.empty();
    ++round;
    const int before = extent_;
    for (const int i : frontier) {
      nodes_[i].round = round;
      extent_ = std::clamp(std::max(i / stride_, i % stride_) + 1, extent_, stride_);
    }
    if (extent_ > before) FitBends(tracking.stiffness);
  }
  measure_since(1);
  if (!is_size_known) size_ = std::max(21, kSpacing * extent_ + 1);
}

// The unmeasured nodes beside a trusted one or, to cross a blot, beside any that was measured.
std::vector<int> Grid::Frontier(bool may_leap) const {
  std::vector<int> frontier;
  for (int y = 0; y < std::min(extent_ + 1, stride_); ++y) {
    for (int x = 0; x < std::min(extent_ + 1, stride_); ++x) {
      float support = 0;
      for (int j = std::max(y - 1, 0); j <= std::min(y + 1, stride_ - 1); ++j) {
        for (int i = std::max(x - 1, 0); i <= std::min(x + 1, stride_ - 1); ++i) {
          const Node& node = nodes_[j * stride_ + i];
          if (i == x || j == y)
            support += may_leap ? node.round : std::min(node.weight.x, node.weight.y);
        }
      }
      if (nodes_[y * stride_ + x].round == 0 && support > kTrusted)
        frontier.push_back(y * stride_ + x);
    }
  }
  return frontier;
}

void Grid::Measure(int index, bool is_blurred) {
  const Frame frame = Around(PlaceOf(index));
  Node& node = nodes_[index];
  node.weight = {};
  if (!layer_->Holds(frame.origin) || !(frame.side() < 1e5F)) return;
  const float contrast = anchors_[0].finder.contrast;
  const Point x = MeasurePhase(*layer_, frame, contrast, is_blurred);
  const Point y = MeasurePhase(*layer_, {frame.origin, frame.v, frame.u}, contrast, is_blurred);
  node.seen = base_.Inverse(frame.At({x.x, y.x}));
  // An offset of half a module could as well be to the other side.
  const auto weigh = [](Point phase) {
    return phase.y * (1 - 4 * phase.x * phase.x) * (1 - 4 * phase.x * phase.x);
  };
  node.weight = {weigh(x), weigh(y)};
}

// It fits the inverse, in which each axis has an equation of its own.
void Grid::FitMap() {
  LeastSquares<8> fit;
  const auto add = [&](Point p, Point place, Point weight) {
    fit.Add({p.x, p.y, 1, 0, 0, 0, -place.x * p.x, -place.x * p.y}, place.x, weight.x);
    fit.Add({0, 0, 0, p.x, p.y, 1, -place.y * p.x, -place.y * p.y}, place.y, weight.y);
  };
  for (const auto& [finder, place] : anchors_) {
    add(base_.Inverse(finder.frame.origin), place, {3, 3});
    for (const Point corner : {Point{3, 3}, {3, -3}, {-3, 3}, {-3, -3}})
      add(base_.Inverse(finder.frame.At(corner)), place + corner, {0.2F, 0.2F});
  }
  for (int i = 0; i < stride_ * extent_; ++i) {
    if (nodes_[i].weight.x + nodes_[i].weight.y > 0)
      add(nodes_[i].seen, PlaceOf(i), nodes_[i].weight);
  }
  // A node is good to a twentieth of a module, and a module's size changes by a few in 1000 with
  // each.
  fit.Expect(6, 0, 200);
  fit.Expect(7, 0, 200);
  map_ = Homography{fit.Solve()}.Inverse();
}

void Grid::FitBends(float stiffness) {
  if (stiffness == 0) return;
  std::array<std::array<float, kReach + 1>, kReach + 1> kernel;
  for (int j = 0; j <= kReach; ++j) {
    for (int i = 0; i <= kReach; ++i) {
      const float base = 1 + kSpacing * kSpacing * (i * i + j * j) / (2 * stiffness * stiffness);
      kernel[j][i] = 1 / (base * base * base);
    }
  }
  const Homography inverse = map_.Inverse();
  std::vector<Misfit> misfits(static_cast<size_t>(stride_) * extent_);
  for (int i = 0; i < stride_ * extent_; ++i) {
    const Point weight = nodes_[i].weight;
    if (!(weight.x + weight.y > 0)) continue;
    const Point off = inverse(nodes_[i].seen) - PlaceOf(i);
    misfits[i] = Misfit{weight.x, weight.y, weight.x * off.x, weight.y * off.y};
  }
  for (int y = 0; y < extent_; ++y) {
    for (int x = 0; x < extent_; ++x) {
      PlaneFit fit;
      for (int j = std::max(y - kReach, 0); j <= std::min(y + kReach, extent_ - 1); ++j) {
        for (int i = std::max(x - kReach, 0); i <= std::min(x + kReach, extent_ - 1); ++i)
          fit.Add(i - x, j - y,
                  misfits[j * stride_ + i] * kernel[std::abs(j - y)][std::abs(i - x)]);
      }
      nodes_[y * stride_ + x].bend = {fit.AtCentre(0), fit.AtCentre(1)};
    }
  }
}

}  // namespace listdec::qr
