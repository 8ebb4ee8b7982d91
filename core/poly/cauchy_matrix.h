// Multiplies long rows of bytes by a matrix with the entries u[r] v[j] / (x[r] - y[j]), in the time
// of some 5,400 entries whatever its size.
//
// If g has the values v[j] in[j] at y[j] and is zero on the rest of the field, then g'(x) is the
// sum of v[j] in[j] / (x - y[j]). The derivative is cheap in the basis of Lin, Chung and Han,
// "Novel polynomial basis and its application to Reed-Solomon erasure codes".
#ifndef LISTDEC_CORE_POLY_CAUCHY_MATRIX_H_
#define LISTDEC_CORE_POLY_CAUCHY_MATRIX_H_

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "core/field/field.h"

namespace listdec {

class CauchyMatrix {
 public:
  static double NanosPerColumn(const FieldCosts& costs);

  // Nothing unless `entries`, row by row, have that form at these points. The field has 256
  // elements, and must outlive the result.
  static std::optional<CauchyMatrix> Recognise(const Binary8Field& field,
                                               std::span<const uint8_t> entries,
                                               std::span<const uint8_t> x,
                                               std::span<const uint8_t> y);

  // As Kernels::MultiplyMatrix.
  void Multiply(std::span<uint8_t* const> out, std::span<const uint8_t* const> in, size_t n) const;

 private:
  static constexpr size_t kLevels = 8;
  static constexpr size_t kPoints = 1 << kLevels;

  struct Line {
    uint8_t point;
    uint8_t scale;
  };

  explicit CauchyMatrix(const Binary8Field& field);

  // Each works on the rows of the 2^levels points from `first` on.
  void ToCoefficients(uint8_t* rows, size_t levels, size_t first) const;
  void AddDerivative(uint8_t* rows, size_t levels) const;
  void ToValues(uint8_t* rows, size_t levels, size_t first) const;

  const Kernels<uint8_t>* kernels_;
  std::vector<Line> outputs_;
  std::vector<Line> inputs_;
  // Of the polynomial that is 0 at the first 2^k elements and 1 at the next: its values, and its
  // derivative, which is constant.
  std::array<std::array<uint8_t, kPoints>, kLevels> values_ = {};
  std::array<uint8_t, kLevels> slopes_ = {};
};

}  // namespace listdec

#endif  // LISTDEC_CORE_POLY_CAUCHY_MATRIX_H_
