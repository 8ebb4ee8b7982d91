// Finds the roots of a Reed-Solomon code in one field.
//
// A word's *spectrum* is its values at every nonzero element. That of a codeword is zero along a
// progression of exponents. With t errors, it follows a recurrence of length t there, and taking
// that away leaves the zeros.
#ifndef LISTDEC_CORE_IDENTIFY_ROOT_SEARCH_H_
#define LISTDEC_CORE_IDENTIFY_ROOT_SEARCH_H_

#include <optional>

#include "core/identify/evidence.h"

namespace listdec::identify {

class RootSearch {
 public:
  // More would seldom add one with fewer errors.
  static constexpr size_t kMaxSearched = 6;

  // It searches the first `searched` words, and the others only confirm. A find must give
  // `min_nats` of evidence. `field` must outlive this.
  RootSearch(const LogField& field, std::vector<Sample> words, size_t searched, double min_nats);

  // Any roots if a word has no errors, and otherwise the usual ones: those of the smallest
  // primitive element, or those that start at 1 or next to it.
  std::optional<Finding> Usual();
  // The same for a code with its unsent zeros between the message and the parity.
  std::optional<Finding> WithGap();
  // Any roots, with errors in every word.
  std::optional<Finding> Unusual();

  // Their times in nanoseconds, when nothing fits.
  static double SpectraNanos(uint32_t size, size_t length, size_t words);
  static double UsualNanos(uint32_t size, size_t words);
  static double GapNanos(uint32_t size, size_t length, size_t words);
  static double UnusualNanos(uint32_t size, size_t words);

 private:
  // Those up to half the units whose powers tell the positions apart. The others are their
  // inverses.
  std::vector<uint32_t> Steps() const;
  Symbols Along(const Symbols& spectrum, uint32_t step, uint32_t first, size_t count) const;
  std::optional<Finding> ScanWindows(const Symbols& spectrum, uint32_t step, uint32_t first,
                                     size_t count);
  std::optional<Finding> TryWindow(const Symbols& spectrum, uint32_t step, uint32_t first,
                                   std::span<const Symbol> window, size_t most);
  std::optional<Finding> TryZeros(const std::vector<bool>& is_zero);
  std::optional<Finding> TrySpectrum(const Symbols& spectrum);
  std::optional<Finding> TryRun(const Roots& run);
  void Rotate();

  const LogField& field_;
  std::vector<Sample> words_;
  size_t length_;
  double min_nats_;
  std::vector<Symbols> spectra_;
  Recurrence recurrence_;
  uint32_t rotation_ = 0;
  // Words with a pattern have many runs that lead nowhere, and each is dear to weigh.
  int patience_ = 40;
};

}  // namespace listdec::identify

#endif  // LISTDEC_CORE_IDENTIFY_ROOT_SEARCH_H_
