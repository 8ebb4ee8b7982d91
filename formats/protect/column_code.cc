#include "formats/protect/column_code.h"

#include <algorithm>

#include "formats/protect/layout.h"

namespace listdec::protect {
namespace {

// Columns are many, so each gets only what is quick: about 73 errors at rate 1/2.
constexpr Limits kColumnLimits = {.default_seconds = 2e-3};

std::shared_ptr<const Code> MakeColumnCode(uint32_t dimension) {
  const CyclicReedSolomonSpec code = {
      .length = kShardsPerSpan, .dimension = dimension, .generator = 2};
  return MakeCode({.field = {.order = "2^8", .modulus = 285}, .family = code}, kColumnLimits)
      .value();
}

}  // namespace

ColumnCode::ColumnCode(size_t dimension)
    : dimension_(dimension), code_(MakeColumnCode(dimension)) {}

Chunks ColumnCode::Fill(Chunks chunks, size_t wanted) {
  std::vector<uint32_t> known;
  std::vector<uint32_t> missing;
  Chunks present;
  for (uint32_t i = 0; i < chunks.size(); ++i) {
    if (!chunks[i].empty()) {
      known.push_back(i);
      present.push_back(chunks[i]);
    } else if (i < wanted) {
      missing.push_back(i);
    }
  }
  chunks.resize(wanted);
  if (missing.empty()) return chunks;
  if (known != known_ || missing != missing_)
    matrix_ = ErasureMatrix::Make(*code_, known, missing).value();
  known_ = std::move(known);
  missing_ = std::move(missing);
  const size_t size = present[0].size();
  // Once, since memory that is outgrown may stay with the process.
  memory_.reserve(std::min(wanted, kShardsPerSpan - dimension_) * size);
  memory_.resize(missing_.size() * size);
  // A layout's chunks all have one size.
  matrix_->Rebuild(present, memory_).IgnoreError();
  for (size_t r = 0; r < missing_.size(); ++r)
    chunks[missing_[r]] = std::string_view(memory_).substr(r * size, size);
  return chunks;
}

std::optional<ColumnCode::Corrected> ColumnCode::Correct(const Chunks& chunks) {
  std::vector<uint32_t> erased;
  for (uint32_t i = 0; i < chunks.size(); ++i) {
    if (chunks[i].empty()) erased.push_back(i);
  }
  const size_t size = std::ranges::max(chunks, {}, &std::string_view::size).size();
  std::string column(chunks.size(), '\0');
  const absl::StatusOr<DecodePlan> plan = code_->Plan(Received::Packed(column, erased));
  if (!plan.ok()) return std::nullopt;
  Corrected corrected = {{}, plan->radius};
  memory_.resize(dimension_ * size);
  for (size_t j = 0; j < size; ++j) {
    for (size_t i = 0; i < chunks.size(); ++i) {
      if (!chunks[i].empty()) column[i] = chunks[i][j];
    }
    const auto result =
        code_->Decode(Received::Packed(column, erased),
                      {.max_errors = plan->radius, .nearest = true, .packed = true});
    if (!result.ok() || result->candidates.size() != 1) return std::nullopt;
    const Candidate& found = result->candidates[0];
    corrected.spare_errors =
        std::min(corrected.spare_errors, plan->radius - found.error_positions.size());
    for (size_t i = 0; i < dimension_; ++i) memory_[i * size + j] = found.packed_message[i];
  }
  for (size_t i = 0; i < dimension_; ++i)
    corrected.data.push_back(std::string_view(memory_).substr(i * size, size));
  return corrected;
}

}  // namespace listdec::protect
