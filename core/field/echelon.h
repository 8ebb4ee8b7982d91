// Gauss and Jordan's elimination, for many small matrices in turn.
#ifndef LISTDEC_CORE_FIELD_ECHELON_H_
#define LISTDEC_CORE_FIELD_ECHELON_H_

#include <span>
#include <vector>

#include "core/aligned_buffer.h"
#include "core/cancellation.h"
#include "core/field/field.h"

namespace listdec {

struct Pivot {
  uint32_t row;
  uint32_t column;
};

template <Field F>
class Echelon {
  using E = Element<F>;

 public:
  explicit Echelon(const F& field) : field_(field) {}

  // Leaves each pivot -1 and alone in its column, so that another column plus its own combination
  // of the pivots' columns was zero. The pivots are the first independent columns, and last until
  // the next call. Rows are worked on up to the stride, which is fastest for whole registers.
  std::span<const Pivot> Reduce(E* matrix, size_t rows, size_t stride, size_t columns) {
    const Kernels<E>& kernels = field_.kernels();
    pivots_.clear();
    rows_.resize(rows);
    factors_.resize(rows);
    for (size_t j = 0; j < rows; ++j) rows_[j] = matrix + j * stride;
    // The rows without a pivot come first.
    size_t left = rows;
    for (uint32_t column = 0; column < columns && left > 0; ++column) {
      size_t j = 0;
      while (j < left && IsZero(rows_[j][column])) ++j;
      if (j == left) continue;
      std::swap(rows_[j], rows_[--left]);
      std::swap(rows_[left], rows_.back());
      E* const row = rows_.back();
      const size_t begin = column - column % AlignedBuffer<E>::kLine;
      kernels.Scale(row + begin, row + begin, field_.Negate(field_.Inverse(row[column])),
                    stride - begin);
      for (size_t i = 0; i + 1 < rows; ++i) factors_[i] = rows_[i][column];
      kernels.AddToRows(rows_.data(), factors_.data(), rows - 1, row, begin, stride);
      pivots_.push_back({static_cast<uint32_t>((row - matrix) / stride), column});
      meter_.Spend(rows * stride);
    }
    return pivots_;
  }

 private:
  const F& field_;
  std::vector<Pivot> pivots_;
  std::vector<E*> rows_;
  Vector<F> factors_;
  PollMeter meter_;
};

}  // namespace listdec

#endif  // LISTDEC_CORE_FIELD_ECHELON_H_
