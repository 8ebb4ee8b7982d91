// Small linear systems that grow an equation at a time.
//
// This folder only moves symbols between a code and the codes of its curves and slices, which do
// the heavy work. So it uses one field type, which holds every field that is small enough.
#ifndef LISTDEC_CORE_MULTIVARIATE_LINEAR_SYSTEM_H_
#define LISTDEC_CORE_MULTIVARIATE_LINEAR_SYSTEM_H_

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "core/field/field.h"

namespace listdec {

using Values = std::vector<uint64_t>;

// For a resolved field below 2^64.
std::unique_ptr<const WordField> MakeWordField(FieldInfo info);

// Kept in reduced echelon form. The field must outlive it.
class LinearSystem {
 public:
  enum class Outcome : uint8_t { kNew, kRedundant, kContradiction };

  LinearSystem(const WordField& field, size_t unknowns) : field_(&field), rows_(unknowns) {}

  // A coefficient per unknown, then any fixed number of right-hand sides. Keeps it only if kNew.
  Outcome Add(Values equation);

  size_t rank() const { return rank_; }
  bool full() const { return rank_ == rows_.size(); }
  bool Determines(size_t unknown) const;
  // Of a determined unknown, one for each right-hand side.
  std::span<const uint64_t> values(size_t unknown) const {
    return std::span(rows_[unknown]).subspan(rows_.size());
  }

 private:
  const WordField* field_;
  // By pivot; empty where there is none.
  std::vector<Values> rows_;
  size_t rank_ = 0;
};

}  // namespace listdec

#endif  // LISTDEC_CORE_MULTIVARIATE_LINEAR_SYSTEM_H_
