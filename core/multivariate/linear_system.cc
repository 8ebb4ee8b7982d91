#include "core/multivariate/linear_system.h"

#include <algorithm>

#include "core/cancellation.h"

namespace listdec {

std::unique_ptr<const WordField> MakeWordField(FieldInfo info) {
  info.kind = FieldKind::kWord;
  return std::make_unique<const WordField>(std::move(info));
}

LinearSystem::Outcome LinearSystem::Add(Values equation) {
  const Kernels<uint64_t>& kernels = field_->kernels();
  const auto eliminate = [&](Values& row, const Values& with, size_t pivot) {
    if (row.empty() || with.empty() || row[pivot] == 0) return;
    kernels.AddScaled(row.data(), row.data(), with.data(), field_->Negate(row[pivot]), row.size());
  };
  PollBudget();
  for (size_t i = 0; i < rows_.size(); ++i) eliminate(equation, rows_[i], i);
  const size_t pivot = std::ranges::find_if_not(equation, IsZero<uint64_t>) - equation.begin();
  if (pivot == equation.size()) return Outcome::kRedundant;
  if (pivot >= rows_.size()) return Outcome::kContradiction;
  kernels.Scale(equation.data(), equation.data(), field_->Inverse(equation[pivot]),
                equation.size());
  for (Values& row : rows_) eliminate(row, equation, pivot);
  rows_[pivot] = std::move(equation);
  ++rank_;
  return Outcome::kNew;
}

bool LinearSystem::Determines(size_t unknown) const {
  const Values& row = rows_[unknown];
  return !row.empty() &&
         std::all_of(row.data() + unknown + 1, row.data() + rows_.size(), IsZero<uint64_t>);
}

}  // namespace listdec
