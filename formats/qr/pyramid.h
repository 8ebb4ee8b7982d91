// An image at each power of two, so that a module of any size is a few pixels on some layer.
#ifndef LISTDEC_FORMATS_QR_PYRAMID_H_
#define LISTDEC_FORMATS_QR_PYRAMID_H_

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "formats/qr/geometry.h"
#include "listdec/qr.h"

namespace listdec::qr {

// Pixel i spans the coordinates from i to i + 1. Points are always those of the full image.
struct Layer {
  bool Holds(Point p) const {
    return p.x >= 0 && p.y >= 0 && p.x * scale < width && p.y * scale < height;
  }

  // Bilinear. Anything outside, NaN too, gets a pixel of the edge.
  float At(Point p) const {
    const auto limit = [](float x, int size) { return x > 0 ? (x < size - 1 ? x : size - 1) : 0; };
    const float x = limit(p.x * scale - 0.5F, width);
    const float y = limit(p.y * scale - 0.5F, height);
    const int i = std::min(static_cast<int>(x), width - 2);
    const int j = std::min(static_cast<int>(y), height - 2);
    const uint8_t* const at = pixels + static_cast<size_t>(j) * width + i;
    const float top = at[0] + (x - i) * (at[1] - at[0]);
    return top + (y - j) * (at[width] + (x - i) * (at[width + 1] - at[width]) - top);
  }

  // The same at `start` and at each `step` after it, in half the time.
  void SampleLine(Point start, Point step, std::span<float> out) const;

  int width;
  int height;
  float scale;
  const uint8_t* pixels;
};

class Pyramid {
 public:
  // The image must outlive this. One that is too small for a symbol has no layers.
  explicit Pyramid(const GreyImage& image);

  // Finest first.
  const std::vector<Layer>& layers() const { return layers_; }
  // The coarsest on which that many pixels of the image are still 3.
  const Layer& For(float module) const;

 private:
  std::vector<std::vector<uint8_t>> halves_;
  std::vector<Layer> layers_;
};

}  // namespace listdec::qr

#endif  // LISTDEC_FORMATS_QR_PYRAMID_H_
