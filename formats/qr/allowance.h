// The work that a scan may still do.
#ifndef LISTDEC_FORMATS_QR_ALLOWANCE_H_
#define LISTDEC_FORMATS_QR_ALLOWANCE_H_

#include <cmath>

#include "listdec/budget.h"

namespace listdec::qr {

// Steps are charged at their usual time on the reference processor.
class Allowance {
 public:
  // Halving, thresholds and runs, for each pixel.
  static constexpr double kPixelNanos = 2;

  // To say what is missing of some ten symbols that stay unread.
  static constexpr double kDescribingSeconds = 0.01;

  // For the candidates among those runs.
  static double FindingSeconds(uint64_t pixels) {
    return 0.04 + 6e-9 * static_cast<double>(pixels);
  }
  static double Seconds(uint32_t effort) { return std::ldexp(0.008, static_cast<int>(effort)); }

  Allowance(double seconds, const Budget& budget) : nanos_(1e9 * seconds), budget_(&budget) {}

  void Spend(double nanos) { nanos_ -= nanos; }
  bool is_spent() const { return nanos_ < 0 || !budget_->Check().ok(); }
  const Budget& budget() const { return *budget_; }

 private:
  double nanos_;
  const Budget* budget_;
};

}  // namespace listdec::qr

#endif  // LISTDEC_FORMATS_QR_ALLOWANCE_H_
