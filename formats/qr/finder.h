// Finds the finder patterns of an image, each with the shape of its modules.
#ifndef LISTDEC_FORMATS_QR_FINDER_H_
#define LISTDEC_FORMATS_QR_FINDER_H_

#include <functional>
#include <vector>

#include "formats/qr/allowance.h"
#include "formats/qr/pyramid.h"

namespace listdec::qr {

// One that scores this gains nothing from another look.
inline constexpr float kGoodScore = 0.9F;

struct Finder {
  // From its centre. The axes are in no particular order or direction.
  Frame frame;
  // Its correlation with a perfect one.
  float score = 0;
  // Light less dark, in grey levels, so it is negative for a light-on-dark symbol.
  float contrast = 0;
};

// Most of the time goes on fitting a shape to data modules that only look like a finder. So it
// first takes the places that do in every direction, and leaves the others until it is known which
// of them lie in a symbol that has been read.
class FinderSearch {
 public:
  // Both must outlive it.
  FinderSearch(const Pyramid& pyramid, Allowance& allowance);

  // Also fits the other places, if their rough shape `is_wanted`.
  void Complete(const std::function<bool(const Finder&)>& is_wanted);

  // Best first.
  const std::vector<Finder>& finders() const { return finders_; }

 private:
  class LayerSearch;

  struct Candidate {
    const Layer* layer;
    Point centre;
    float module;
    // Along its row, and at least 1 in size.
    float contrast;
  };

  void Fit(const Candidate& candidate);
  Finder* Twin(Point centre, float module);

  Allowance& allowance_;
  std::vector<Finder> finders_;
  std::vector<Candidate> doubtful_;
};

}  // namespace listdec::qr

#endif  // LISTDEC_FORMATS_QR_FINDER_H_
