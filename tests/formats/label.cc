#include "tests/formats/label.h"

#include <qrencode.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <random>

namespace listdec::test {

Label::Label(const std::string& text, int version, int level, bool is_shift_jis) {
  QRcode* const code = QRcode_encodeString(text.c_str(), version, static_cast<QRecLevel>(level),
                                           is_shift_jis ? QR_MODE_KANJI : QR_MODE_8, 1);
  size = code->width;
  for (int i = 0; i < size * size; ++i) dark.push_back((code->data[i] & 1) != 0);
  QRcode_free(code);
}

std::string Label::Typed(const std::function<bool(float, float)>& is_hidden) const {
  std::string text;
  for (int y = 0; y < size; ++y) {
    for (int x = 0; x < size; ++x)
      text += is_hidden && is_hidden((x + 0.5F) / size, (y + 0.5F) / size) ? '?'
              : dark[y * size + x]                                         ? '#'
                                                                           : '.';
    text += '\n';
  }
  return text;
}

Camera Blot(float share, float grey) {
  return {.cover = [=](float x, float y) {
    return std::hypot(x - 0.56F, y - 0.56F) < std::sqrt(share / 3.1416F) ? grey : -1;
  }};
}

Camera TornFinder(float share) {
  return {.cover = [=](float x, float y) { return x + y < std::sqrt(2 * share) ? 120.F : -1; }};
}

Camera Scratches(float share, uint32_t seed) {
  // Each is the line a x + b y = c.
  std::vector<std::array<float, 3>> lines;
  const auto is_on = [](const auto& all, float x, float y) {
    return std::ranges::any_of(all, [&](const auto& line) {
      return std::abs(line[0] * x + line[1] * y - line[2]) < 0.011F;
    });
  };
  std::mt19937 random(seed);
  const auto uniform = [&] { return static_cast<float>(random() % 1000) / 1000; };
  for (int covered = 0; covered < share * 10000;) {
    const float angle = 3.1416F * uniform();
    const float x = uniform();
    lines.push_back(
        {std::cos(angle), std::sin(angle), std::cos(angle) * x + std::sin(angle) * uniform()});
    covered = 0;
    for (int row = 0; row < 100; ++row) {
      for (int column = 0; column < 100; ++column)
        covered += is_on(lines, column / 100.F, row / 100.F) ? 1 : 0;
    }
  }
  return {.cover = [=](float x, float y) { return is_on(lines, x, y) ? 230.F : -1; }};
}

Camera Logo(float share) {
  return {.cover = [half = std::sqrt(share) / 2](float x, float y) {
    if (std::max(std::abs(x - 0.5F), std::abs(y - 0.5F)) > half) return -1.F;
    return std::sin(11 * std::hypot(x - 0.45F, y - 0.5F) / half) > 0 ? 60.F : 220.F;
  }};
}

Photo::Photo(const Label& label, const Camera& camera, uint32_t seed)
    : side(static_cast<uint32_t>(1.6F * camera.dots * (label.size + 6))) {
  const int n = label.size;
  std::mt19937 random(seed);
  std::normal_distribution<float> noise(0, camera.noise);
  const auto share = [&](float offset) {
    return (std::erf((1 - offset) / camera.blur / 1.414F) +
            std::erf(offset / camera.blur / 1.414F)) /
           2;
  };
  const int reach = camera.blur > 0.3F ? 2 : 1;
  for (uint32_t row = 0; row < side; ++row) {
    for (uint32_t column = 0; column < side; ++column) {
      const float a = (column - side / 2.F) / camera.dots * (camera.mirrors ? -1 : 1);
      const float b = (row - side / 2.F) / camera.dots;
      const float depth = 1 + camera.slant * a / n;
      float x = (a * std::cos(camera.turn) + b * std::sin(camera.turn)) / depth + n / 2.F;
      float y = (b * std::cos(camera.turn) - a * std::sin(camera.turn)) / depth + n / 2.F;
      y += camera.ripple * std::sin(x / 7);
      x += camera.ripple * std::sin(y / 9);
      float ink = 0;
      for (int j = std::max(0, static_cast<int>(y) - reach);
           j <= std::min(n - 1, static_cast<int>(y) + reach); ++j) {
        for (int i = std::max(0, static_cast<int>(x) - reach);
             i <= std::min(n - 1, static_cast<int>(x) + reach); ++i)
          ink += label.dark[j * n + i] ? share(x - i) * share(y - j) : 0;
      }
      const float cover = camera.cover ? camera.cover(x / n, y / n) : -1;
      const float grey = cover >= 0 ? cover : camera.inverts ? 30 + 200 * ink : 230 - 200 * ink;
      pixels += static_cast<char>(
          static_cast<int>(std::clamp(grey * (1 - 0.4F * row / side) + noise(random), 0.F, 255.F)));
    }
  }
}

std::string Address(int version, uint32_t seed) {
  std::mt19937 random(seed);
  std::string text = "https://a.test/";
  while (Label(text + "a", version, 3).size == 17 + 4 * version)
    text += static_cast<char>('a' + random() % 26);
  return text;
}

}  // namespace listdec::test
