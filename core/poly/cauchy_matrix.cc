#include "core/poly/cauchy_matrix.h"

#include <algorithm>
#include <numeric>

#include "core/aligned_buffer.h"
#include "core/cancellation.h"

namespace listdec {
namespace {

// All the rows then fit the L2 cache, and each is long enough to be worth a call.
constexpr size_t kRowBytes = 1024;

}  // namespace

double CauchyMatrix::NanosPerColumn(const FieldCosts& costs) {
  return Real(kPoints + 5 * kLevels * kPoints / 2) * costs.scaled_add;
}

CauchyMatrix::CauchyMatrix(const Binary8Field& field) : kernels_(&field.kernels()) {
  std::iota(values_[0].begin(), values_[0].end(), 0);
  slopes_[0] = 1;
  for (size_t k = 1; k < kLevels; ++k) {
    const auto vanishing = [&](size_t x) {
      return field.Multiply(values_[k - 1][x], values_[k - 1][x] ^ 1);
    };
    const uint8_t scale = field.Inverse(vanishing(size_t{1} << k));
    for (size_t x = 0; x < kPoints; ++x) values_[k][x] = field.Multiply(vanishing(x), scale);
    slopes_[k] = field.Multiply(slopes_[k - 1], scale);
  }
}

std::optional<CauchyMatrix> CauchyMatrix::Recognise(const Binary8Field& field,
                                                    std::span<const uint8_t> entries,
                                                    std::span<const uint8_t> x,
                                                    std::span<const uint8_t> y) {
  const auto numerator = [&](size_t r, size_t j) {
    return field.Multiply(entries[r * y.size() + j], x[r] ^ y[j]);
  };
  if (entries.empty() || numerator(0, 0) == 0) return std::nullopt;
  CauchyMatrix matrix(field);
  for (size_t j = 0; j < y.size(); ++j) matrix.inputs_.push_back({y[j], numerator(0, j)});
  for (size_t r = 0; r < x.size(); ++r) {
    const uint8_t scale = field.Multiply(numerator(r, 0), field.Inverse(numerator(0, 0)));
    matrix.outputs_.push_back({x[r], scale});
    for (size_t j = 0; j < y.size(); ++j) {
      if (x[r] == y[j] || numerator(r, j) != field.Multiply(scale, matrix.inputs_[j].scale))
        return std::nullopt;
    }
  }
  return matrix;
}

void CauchyMatrix::Multiply(std::span<uint8_t* const> out, std::span<const uint8_t* const> in,
                            size_t n) const {
  const AlignedBuffer<uint8_t> buffer(kPoints * kRowBytes);
  uint8_t* const rows = buffer.data();
  for (size_t at = 0; at < n; at += kRowBytes) {
    const size_t count = std::min(kRowBytes, n - at);
    std::fill_n(rows, kPoints * kRowBytes, 0);
    for (size_t j = 0; j < in.size(); ++j)
      kernels_->Scale(rows + inputs_[j].point * kRowBytes, in[j] + at, inputs_[j].scale, count);
    ToCoefficients(rows, kLevels, 0);
    // g + g' serves, since g is zero at the wanted points.
    AddDerivative(rows, kLevels);
    ToValues(rows, kLevels, 0);
    for (size_t r = 0; r < out.size(); ++r)
      kernels_->Scale(out[r] + at, rows + outputs_[r].point * kRowBytes, outputs_[r].scale, count);
    PollBudget();
  }
}

void CauchyMatrix::ToCoefficients(uint8_t* rows, size_t levels, size_t first) const {
  if (levels == 0) return;
  const size_t k = levels - 1;
  const size_t half = kRowBytes << k;
  ToCoefficients(rows, k, first);
  ToCoefficients(rows + half, k, first + (size_t{1} << k));
  kernels_->Add(rows + half, rows + half, rows, half);
  if (first > 0) kernels_->AddScaled(rows, rows, rows + half, values_[k][first], half);
}

void CauchyMatrix::AddDerivative(uint8_t* rows, size_t levels) const {
  if (levels == 0) return;
  const size_t k = levels - 1;
  const size_t half = kRowBytes << k;
  AddDerivative(rows, k);
  kernels_->AddScaled(rows, rows, rows + half, slopes_[k], half);
  AddDerivative(rows + half, k);
}

void CauchyMatrix::ToValues(uint8_t* rows, size_t levels, size_t first) const {
  if (levels == 0) return;
  const size_t k = levels - 1;
  const size_t half = kRowBytes << k;
  if (first > 0) kernels_->AddScaled(rows, rows, rows + half, values_[k][first], half);
  kernels_->Add(rows + half, rows + half, rows, half);
  ToValues(rows, k, first);
  ToValues(rows + half, k, first + (size_t{1} << k));
}

}  // namespace listdec
