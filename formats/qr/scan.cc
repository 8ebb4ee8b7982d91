#include "listdec/qr.h"

#include <map>

#include "absl/strings/str_cat.h"
#include "common/status_macros.h"
#include "formats/qr/image_search.h"
#include "formats/qr/modules.h"
#include "formats/qr/symbol_reader.h"
#include "formats/qr/typed_grid.h"

namespace listdec {
namespace {

// What the largest symbol holds, in digits.
constexpr size_t kMaxPrefix = 7089;

absl::Status Check(const ScanOptions& options) {
  if (options.effort > ScanOptions::kMaxEffort)
    return absl::InvalidArgumentError(absl::StrCat(
        "effort is ", options.effort, ", but must be from 0 to ", ScanOptions::kMaxEffort));
  if (options.prefix.size() > kMaxPrefix)
    return absl::InvalidArgumentError(absl::StrCat(
        "prefix has ", options.prefix.size(), " bytes, but a symbol holds at most ", kMaxPrefix));
  return absl::OkStatus();
}

// A typed grid, turned and perhaps inverted.
struct Pose {
  // From the symbol's modules to the grid's.
  qr::Frame frame;
  float ink;
  qr::Plane odds;
};

// Those in which the patterns fit about best.
std::vector<Pose> LikelyPoses(const qr::Plane& modules) {
  const int size = modules.size();
  const qr::Plane& patterns = qr::Layout::Of((size - qr::SizeOf(0)) / 4).patterns;
  std::multimap<float, Pose, std::greater<>> poses;
  qr::Frame frame = {{0, 0}, {1, 0}, {0, 1}};
  for (int turn = 0; turn < 4; ++turn) {
    for (const float ink : {1.F, -1.F}) {
      qr::Plane odds(size);
      for (int y = 0; y < size; ++y) {
        for (int x = 0; x < size; ++x) {
          const qr::Point p = frame.At({x + 0.5F, y + 0.5F});
          odds(x, y) = ink * qr::kMaxOdds * modules(static_cast<int>(p.x), static_cast<int>(p.y));
        }
      }
      const float evidence = qr::PatternEvidence(odds, patterns);
      poses.emplace(evidence, Pose{frame, ink, std::move(odds)});
    }
    frame = {frame.At({static_cast<float>(size), 0}), frame.v, frame.u * -1};
  }
  std::vector<Pose> likely;
  for (auto& [evidence, pose] : poses) {
    if (evidence > poses.begin()->first - 15) likely.push_back(std::move(pose));
  }
  return likely;
}

QrSymbol Placed(QrSymbol symbol, const Pose& pose) {
  qr::Locate(symbol, [&](qr::Point place) { return pose.frame.At(place); });
  symbol.is_light_on_dark = pose.ink < 0;
  return symbol;
}

}  // namespace

absl::Status GreyImage::CheckSize(uint32_t width, uint32_t height) {
  if (uint64_t{width} * height <= kMaxPixels && std::max(width, height) <= kMaxSide)
    return absl::OkStatus();
  return absl::InvalidArgumentError(
      absl::StrCat("image is ", width, " by ", height, ", but may have at most ", kMaxPixels,
                   " pixels and ", kMaxSide, " on a side; crop it or scale it down"));
}

absl::StatusOr<ScanResult> ScanImage(const GreyImage& image, const ScanOptions& options,
                                     const Budget& budget) {
  RETURN_IF_ERROR(Check(options));
  RETURN_IF_ERROR(GreyImage::CheckSize(image.width, image.height));
  if (const uint64_t pixels = uint64_t{image.width} * image.height; pixels != image.pixels.size()) {
    return absl::InvalidArgumentError(absl::StrCat("image.pixels has ", image.pixels.size(),
                                                   " bytes, but an image of ", image.width, " by ",
                                                   image.height, " needs ", pixels));
  }
  qr::Allowance allowance(qr::Allowance::Seconds(options.effort), budget);
  ScanResult result = qr::SearchImage(image, options.prefix, allowance);
  RETURN_IF_ERROR(budget.Check());
  return result;
}

absl::StatusOr<ScanResult> ScanGrid(std::string_view text, const ScanOptions& options,
                                    const Budget& budget) {
  RETURN_IF_ERROR(Check(options));
  ASSIGN_OR_RETURN(const qr::Plane modules, qr::ParseGrid(text));
  const std::vector<Pose> poses = LikelyPoses(modules);
  qr::Allowance allowance(qr::Allowance::Seconds(options.effort), budget);
  qr::BlockDecoder decoder(allowance);
  ScanResult result;
  for (uint32_t effort = 1; effort < BitOptions::kMaxEffort; effort += 2) {
    for (const Pose& pose : poses) {
      QrSymbol symbol = Placed(qr::ReadSymbol(pose.odds, {.effort = effort, .formats = 64},
                                              options.prefix, decoder, allowance),
                               pose);
      RETURN_IF_ERROR(budget.Check());
      if (!symbol.data.empty()) return ScanResult{{std::move(symbol)}, {}};
      if (result.unread.empty()) result.unread.push_back(std::move(symbol));
      if (allowance.is_spent()) return result;
    }
  }
  return result;
}

Cost ScanCost(uint64_t pixels, uint32_t effort) {
  const double seconds = qr::Allowance::Seconds(std::min(effort, ScanOptions::kMaxEffort));
  const auto count = static_cast<double>(pixels);
  // The layers and thresholds; and the views, whose memory grows with the time that they took.
  return {
      seconds + 1e-9 * qr::Allowance::kPixelNanos * count +
          (pixels > 0 ? qr::Allowance::FindingSeconds(pixels) + qr::Allowance::kDescribingSeconds
                      : 0),
      1.5 * count + 4e6 + 4e7 * seconds};
}

}  // namespace listdec
