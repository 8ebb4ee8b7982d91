// Reads damaged QR symbols (ISO/IEC 18004, model 2). docs/qr.md describes the method.
#ifndef LISTDEC_QR_H_
#define LISTDEC_QR_H_

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "listdec/budget.h"

namespace listdec {

// A view. One byte for each pixel, row by row from the top; 0 is black.
struct GreyImage {
  static constexpr uint64_t kMaxPixels = 128'000'000;
  static constexpr uint32_t kMaxSide = 65'535;

  // Against those limits, so that a file can be refused by its header.
  static absl::Status CheckSize(uint32_t width, uint32_t height);

  uint32_t width = 0;
  uint32_t height = 0;
  std::string_view pixels = {};
};

struct ScanOptions {
  static constexpr uint32_t kMaxEffort = 10;

  // Each step doubles the work on an image that stays in doubt.
  uint32_t effort = 5;
  // What the text is thought to start with. A symbol that starts otherwise is still read.
  std::string prefix = {};
};

// One Reed-Solomon word of a symbol. The counts are of bytes.
struct QrBlock {
  uint32_t length = 0;
  uint32_t parity = 0;
  // A text that ends early does not need the last blocks.
  bool is_decoded = false;
  // Those that looked sure and were wrong; 0 unless it was decoded.
  uint32_t errors = 0;
  // Those with a module that was covered or unclear.
  uint32_t erasures = 0;
};

struct QrSymbol {
  // No symbol is read whose chance is above this, for any block.
  static constexpr double kMaxChance = 1e-6;

  // In UTF-8. It is someone else's, and may hold any character.
  std::string text;
  // The same before conversion from its character set.
  std::string data;
  uint32_t version = 0;
  // 'L', 'M', 'Q' or 'H'.
  char level = 'L';
  uint32_t mask = 0;
  bool is_mirrored = false;
  bool is_light_on_dark = false;
  // The x and y in pixels of the symbol's own top left, top right, bottom right and bottom left.
  std::array<float, 8> corners = {};
  std::vector<QrBlock> blocks;
  // A bound on the chance that noise would read as well, over all that the search tried.
  double chance = 1;
  // The share of its modules that were covered or unclear.
  double missing = 0;
  // Row by row: . is light and # is dark; o and @ are the same but repaired; ? is unknown.
  std::string modules;
  // The x and y of the corners of all modules, row by row.
  std::vector<float> lattice;
};

struct ScanResult {
  // From top to bottom.
  std::vector<QrSymbol> symbols;
  // Those past repair. They have no text, and their level and mask are only the likeliest.
  std::vector<QrSymbol> unread;
};

// The effort counts steps and not time, so the result is the same on every run.
absl::StatusOr<ScanResult> ScanImage(const GreyImage& image, const ScanOptions& options = {},
                                     const Budget& budget = {});

// A symbol typed as UTF-8 text, with a line for each row: # or 1 is dark, . or 0 is light, and ? is
// unknown. An error starts "LINE:COLUMN: ". Its modules count as pixels.
absl::StatusOr<ScanResult> ScanGrid(std::string_view text, const ScanOptions& options = {},
                                    const Budget& budget = {});

// At worst. A grid counts as having no pixels.
Cost ScanCost(uint64_t pixels, uint32_t effort);

}  // namespace listdec

#endif  // LISTDEC_QR_H_
