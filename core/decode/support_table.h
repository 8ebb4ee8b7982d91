// Exact counts of unknowns against conditions, for interpolation in several variables.
#ifndef LISTDEC_CORE_DECODE_SUPPORT_TABLE_H_
#define LISTDEC_CORE_DECODE_SUPPORT_TABLE_H_

#include <cstdint>
#include <optional>
#include <vector>

#include "core/decode/curve_code.h"
#include "core/interpolate/monomials.h"

namespace listdec {

// No decode with more rows would finish.
inline constexpr size_t kMaxRows = 1500;

// The first rows of a list of monomials.
class RowCounter {
 public:
  explicit RowCounter(const Monomials& monomials);

  // The fewest rows that have more unknowns than `conditions` up to `max_degree`; if possible
  // enough to expect several solutions, which make the solvers far quicker.
  std::optional<int64_t> RowsFor(int64_t conditions, int64_t max_degree) const;

 private:
  std::vector<int64_t> weights_;
  // Of the first i weights.
  std::vector<int64_t> sums_;
};

// For one number of variables.
struct SupportTable {
  SupportTable(CurveLayout layout, const Monomials& monomials);

  CurveLayout layout;
  RowCounter rows;
  // conditions[i] is for one piece at the multiplicity i times `step`, which divides the last
  // order.
  int64_t step;
  std::vector<int64_t> conditions;
};

}  // namespace listdec

#endif  // LISTDEC_CORE_DECODE_SUPPORT_TABLE_H_
