// Symbols from libqrencode, and drawn photos of them.
#ifndef LISTDEC_TESTS_FORMATS_LABEL_H_
#define LISTDEC_TESTS_FORMATS_LABEL_H_

#include <functional>
#include <string>
#include <vector>

#include "listdec/qr.h"

namespace listdec::test {

struct Label {
  // `level` is 0 to 3 for L to H. libqrencode picks the mask, the modes and any larger version.
  Label(const std::string& text, int version, int level, bool is_shift_jis = false);

  // Each row as # and ., with ? where `is_hidden`.
  std::string Typed(const std::function<bool(float, float)>& is_hidden = {}) const;

  int size;
  std::vector<bool> dark;
};

struct Camera {
  float dots = 5;
  float turn = 0.4F;
  // The change in distance across the symbol.
  float slant = 0.15F;
  // In modules.
  float ripple = 0;
  float blur = 0.15F;
  float noise = 4;
  bool mirrors = false;
  bool inverts = false;
  // The grey that covers a point, if it is not negative. The symbol spans 0 to 1.
  std::function<float(float, float)> cover = {};
};

// Each covers that share of the symbol's area.
Camera Blot(float share, float grey);
Camera TornFinder(float share);
Camera Scratches(float share, uint32_t seed);
Camera Logo(float share);

struct Photo {
  Photo(const Label& label, const Camera& camera, uint32_t seed = 1);

  GreyImage view() const { return {side, side, pixels}; }

  uint32_t side;
  std::string pixels;
};

// One that fills that version at level H.
std::string Address(int version, uint32_t seed);

}  // namespace listdec::test

#endif  // LISTDEC_TESTS_FORMATS_LABEL_H_
