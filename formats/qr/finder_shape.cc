#include "formats/qr/finder_shape.h"

#include <algorithm>
#include <complex>
#include <numbers>

namespace listdec::qr {
namespace {

// Data modules alone often correlate up to about this.
constexpr float kMinScore = 0.55F;
constexpr int kLines = 12;

struct Reach {
  float module = 0;
  float fit = -1e9F;
};

// The size of a module along a ray: that at which the rings fit best. It is within a factor of
// `play` from the guess, which is at most 3.
Reach CastRay(const Layer& layer, Point centre, Point direction, float module, float play,
              float sign) {
  constexpr int kStepsPerModule = 4;
  constexpr int kSteps = 48;
  std::array<float, kSteps + 1> sums = {};
  const int steps = std::min(kSteps, static_cast<int>(4 * kStepsPerModule * play) + 1);
  const Point step = direction * (module / kStepsPerModule);
  layer.SampleLine(centre + step * 0.5F, step, std::span(sums).subspan(1, steps));
  for (int i = 1; i <= steps; ++i) sums[i] = sums[i - 1] + sign * sums[i];
  const auto sum = [&](float x) {
    const int i = static_cast<int>(x);
    return sums[i] + (x - i) * (sums[i + 1] - sums[i]);
  };
  Reach best;
  for (float s = kStepsPerModule / play; 4 * s < steps; s *= 1.07F) {
    const float stone = sum(1.5F * s);
    const float gap = sum(2.5F * s) - stone;
    const float ring = sum(3.5F * s) - stone - gap;
    const float margin = sum(4 * s) - stone - gap - ring;
    const float fit = (1.5F * gap + margin - ring - stone / 1.5F) / s;
    if (fit > best.fit) best = {module * s / kStepsPerModule, fit};
  }
  return best;
}

// The rays trace a parallelogram. Its second moments make it a square, whose corners give the axes.
std::optional<Frame> Outline(const Layer& layer, Point centre, float module, float play,
                             float sign) {
  std::array<Point, kLines> ends;
  Point shift;
  int uneven = 0;
  for (int i = 0; i < kLines; ++i) {
    const float angle = std::numbers::pi_v<float> * i / kLines;
    const Point direction = {std::cos(angle), std::sin(angle)};
    const Reach out = CastRay(layer, centre, direction, module, play, sign);
    const Reach back = CastRay(layer, centre, direction * -1, module, play, sign);
    // More than a centre that is off by half a module explains.
    if (std::max(out.module, back.module) > 1.5F * std::min(out.module, back.module)) {
      if (++uneven > kLines / 3) return std::nullopt;
      ends[i] = direction * (out.fit > back.fit ? out.module : back.module);
    } else {
      ends[i] = direction * ((out.module + back.module) / 2);
      shift = shift + direction * (2.5F * (out.module - back.module) / kLines);
    }
  }
  const auto next = [&](int i) { return i + 1 < kLines ? ends[i + 1] : ends[0] * -1; };
  float area = 0;
  float xx = 0;
  float xy = 0;
  float yy = 0;
  for (int i = 0; i < kLines; ++i) {
    const float weight = ends[i].Cross(next(i));
    area += weight;
    for (const Point p : {ends[i], next(i), ends[i] + next(i)}) {
      xx += weight * p.x * p.x;
      xy += weight * p.x * p.y;
      yy += weight * p.y * p.y;
    }
  }
  const float a = std::sqrt(xx / area / 4);
  const float b = xy / area / 4 / a;
  const Frame square = {{}, {a, b}, {0, std::sqrt(yy / area / 4 - b * b)}};
  std::complex<float> corners = 0;
  for (int i = 0; i < kLines; ++i) {
    const Point p = square.Inverse(ends[i]);
    const std::complex<float> z(p.x, p.y);
    corners -= z * z * z * z *
               (ends[i].Cross(next(i)) +
                ends[(i + kLines - 1) % kLines].Cross(ends[i]) * (i == 0 ? -1 : 1));
  }
  const float turn = std::arg(corners) / 4;
  return Frame{centre + shift, square.Along({std::cos(turn), std::sin(turn)}),
               square.Along({-std::sin(turn), std::cos(turn)})};
}

// A soft finder and its derivatives, so that one linear fit gives a step of Gauss-Newton.
struct Template {
  enum Term : uint8_t {
    kOffset,
    kGain,
    kX,
    kXByX,
    kXByY,
    kY,
    kYByX,
    kYByY,
    kSpread,
    kBlur,
    // Some labels print the stone in another colour.
    kStone,
    kTerms
  };
  using Fit = LeastSquares<kTerms>;
  static constexpr int kSide = 20;
  static constexpr int kPoints = kSide * kSide;
  using Samples = std::array<float, kPoints>;

  // In modules from the centre.
  static Point PlaceOf(int i) {
    const int line = i / kSide;
    return Point{i % kSide + 0.5F, line + 0.5F} * (8.0F / kSide) - Point{4, 4};
  }

  // The three nested squares along one axis.
  using Profile = std::array<std::array<float, 3>, kSide>;

  static Profile ProfileOf(float shift, float softness) {
    Profile profile;
    for (int i = 0; i < kSide; ++i) {
      const float t = PlaceOf(i).x + shift;
      for (int square = 0; square < 3; ++square)
        profile[i][square] =
            (std::erf((square + 1.5F + t) / softness) + std::erf((square + 1.5F - t) / softness)) /
            2;
    }
    return profile;
  }

  static float Lightness(int point, const Profile& across, const Profile& down) {
    const auto& x = across[point % kSide];
    const auto& y = down[point / kSide];
    return x[1] * y[1] - x[2] * y[2] - x[0] * y[0];
  }

  Template() {
    constexpr float kSoftness = 0.45F;
    constexpr float kStep = 0.05F;
    const Profile sharp = ProfileOf(0, kSoftness);
    const Profile soft = ProfileOf(0, 2 * kSoftness);
    const Profile ahead = ProfileOf(kStep, kSoftness);
    const Profile behind = ProfileOf(-kStep, kSoftness);
    for (int i = 0; i < kPoints; ++i) {
      const auto [x, y] = PlaceOf(i);
      const float value = Lightness(i, sharp, sharp);
      const Point slope = Point{Lightness(i, ahead, sharp) - Lightness(i, behind, sharp),
                                Lightness(i, sharp, ahead) - Lightness(i, sharp, behind)} *
                          (0.5F / kStep);
      const Fit::Row row = {1,
                            value,
                            slope.x,
                            slope.x * x,
                            slope.x * y,
                            slope.y,
                            slope.y * x,
                            slope.y * y,
                            slope.length(),
                            Lightness(i, soft, soft) - value,
                            std::max(std::abs(x), std::abs(y)) < 2 ? -value : 0};
      fit.Add(row, 0);
      for (size_t term = 0; term < kTerms; ++term) terms[term][i] = row[term];
    }
  }

  std::array<Samples, kTerms> terms;
  Fit fit;
};

// Scores the finder where it is, and then moves it. Returns by how many modules.
float Align(const Layer& layer, float sign, Finder& finder) {
  static const Template shape;
  Frame& frame = finder.frame;
  // A symbol that was cropped to its edge has lost its light margin.
  const float outside = layer.At(frame.At({2, 0}));
  const float middle = layer.At(frame.origin);
  Template::Samples values;
  for (int first = 0; first < Template::kPoints; first += Template::kSide) {
    const std::span<float> line(&values[first], Template::kSide);
    const Point start = frame.At(Template::PlaceOf(first));
    const Point step = frame.u * (8.F / Template::kSide);
    layer.SampleLine(start, step, line);
    if (layer.Holds(start) && layer.Holds(start + step * Template::kSide)) continue;
    for (int i = 0; i < Template::kSide; ++i) {
      if (!layer.Holds(start + step * i)) line[i] = outside;
    }
  }
  for (float& value : values) value -= middle;
  const auto dot = [&](const Template::Samples& other) {
    float sum = 0;
#pragma omp simd reduction(+ : sum)
    for (int i = 0; i < Template::kPoints; ++i) sum += values[i] * other[i];
    return sum;
  };
  const float squares = dot(values);
  Template::Fit::Row sums;
  std::ranges::transform(shape.terms, sums.begin(), dot);
  Template::Fit fit = shape.fit;
  fit.SetSums(sums);
  const Template::Fit::Row t = fit.Solve();
  // What blur and spreading ink explain counts for it, and what a move would explain does not.
  const float level = sums[Template::kOffset] * sums[Template::kOffset] / Template::kPoints;
  float explained = -level;
  for (const int term :
       {Template::kOffset, Template::kGain, Template::kSpread, Template::kBlur, Template::kStone})
    explained += t[term] * sums[term];
  finder.contrast = t[Template::kGain];
  finder.score = finder.contrast * sign > 0 && t[Template::kStone] / finder.contrast < 0.8F
                     ? std::sqrt(std::clamp(explained / (squares - level + 1), 0.F, 1.F))
                     : 0;
  const auto step = [&](int term, float most) {
    return std::clamp(t[term] / (finder.contrast + sign), -most, most);
  };
  const Point shift = {step(Template::kX, 0.4F), step(Template::kY, 0.4F)};
  const Point du = {step(Template::kXByX, 0.12F), step(Template::kYByX, 0.12F)};
  const Point dv = {step(Template::kXByY, 0.12F), step(Template::kYByY, 0.12F)};
  frame = {frame.At(shift * -1), frame.u - frame.Along(du), frame.v - frame.Along(dv)};
  return shift.length() + 3 * (du.length() + dv.length());
}

std::optional<Finder> Fit(const Layer& layer, Point centre, float module, float play, float sign,
                          Allowance& allowance) {
  allowance.Spend(3e3 * play);
  const std::optional<Frame> frame = Outline(layer, centre, module, play, sign);
  if (!frame) return std::nullopt;
  Finder finder = {*frame};
  for (int round = 0; round < 7; ++round) {
    allowance.Spend(2.5e3);
    if (Align(layer, sign, finder) < 0.05F) break;
    if (!(finder.score > kMinScore * std::min(1.F, 0.4F + 0.2F * round))) return std::nullopt;
  }
  if (finder.score > kMinScore && finder.frame.breadth() > 0.6F) return finder;
  return std::nullopt;
}

}  // namespace

// Much play allows for a steep slant, but lets anything bolder nearby draw the rays away.
std::optional<Finder> FitFinder(const Layer& layer, Point centre, float module, float sign,
                                Allowance& allowance) {
  const std::optional<Finder> upright = Fit(layer, centre, module, 1.4F, sign, allowance);
  if (upright && upright->score > kGoodScore) return upright;
  const std::optional<Finder> slanted = Fit(layer, centre, module, 3, sign, allowance);
  return slanted && (!upright || slanted->score > upright->score) ? slanted : upright;
}

}  // namespace listdec::qr
