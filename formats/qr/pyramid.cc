#include "formats/qr/pyramid.h"

#include "formats/qr/layout.h"

namespace listdec::qr {

void Layer::SampleLine(Point start, Point step, std::span<float> out) const {
  const Point first = start * scale - Point{0.5F, 0.5F};
  const Point stride = step * scale;
  // A pixel from the edge, which leaves room for rounding.
  const auto is_inside = [&](Point p) {
    return p.x >= 1 && p.y >= 1 && p.x < width - 2 && p.y < height - 2;
  };
  if (!is_inside(first) || !is_inside(first + stride * out.size())) {
    for (size_t i = 0; i < out.size(); ++i) out[i] = At(start + step * i);
    return;
  }
  // With 16 bits of fraction, of which the top 8 weigh the pixels.
  const auto fixed = [](float value) { return static_cast<int64_t>(value * 65536); };
  int64_t x = fixed(first.x);
  int64_t y = fixed(first.y);
  const int64_t dx = fixed(stride.x);
  const int64_t dy = fixed(stride.y);
  for (float& value : out) {
    const uint8_t* const at = pixels + (y >> 16) * width + (x >> 16);
    // Both rows in one product, the upper one in the low half.
    const uint32_t left = at[0] | uint32_t{at[width]} << 16;
    const uint32_t right = at[1] | uint32_t{at[width + 1]} << 16;
    const uint32_t rows = (left << 8) + (right - left) * static_cast<uint8_t>(x >> 8);
    const uint32_t top = rows & 0xffff;
    value = static_cast<int32_t>((top << 8) + ((rows >> 16) - top) * static_cast<uint8_t>(y >> 8)) *
            (1.F / 65536);
    x += dx;
    y += dy;
  }
}

Pyramid::Pyramid(const GreyImage& image) {
  Layer layer = {static_cast<int>(image.width), static_cast<int>(image.height), 1,
                 reinterpret_cast<const uint8_t*>(image.pixels.data())};
  while (std::min(layer.width, layer.height) >= SizeOf(1)) {
    layers_.push_back(layer);
    const size_t width = layer.width / 2;
    const size_t height = layer.height / 2;
    uint8_t* const half = halves_.emplace_back(width * height).data();
    for (size_t y = 0; y < height; ++y) {
      const uint8_t* const top = layer.pixels + 2 * y * layer.width;
      const uint8_t* const bottom = top + layer.width;
#pragma omp simd
      for (size_t x = 0; x < width; ++x)
        half[y * width + x] =
            (top[2 * x] + top[2 * x + 1] + bottom[2 * x] + bottom[2 * x + 1] + 2) / 4;
    }
    layer = {layer.width / 2, layer.height / 2, layer.scale / 2, half};
  }
}

const Layer& Pyramid::For(float module) const {
  size_t i = 0;
  while (i + 1 < layers_.size() && module * layers_[i + 1].scale >= 3) ++i;
  return layers_[i];
}

}  // namespace listdec::qr
