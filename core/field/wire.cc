#include "core/field/wire.h"

#include "absl/strings/str_cat.h"

namespace listdec {

absl::Status NotAnElement(const FieldInfo& field, const std::string& name,
                          std::span<const uint64_t> values, size_t index) {
  const size_t limbs = field.size.size();
  const size_t first = index * limbs;
  return absl::InvalidArgumentError(
      absl::StrCat(name, "[", first, limbs > 1 ? absl::StrCat("..", first + limbs - 1) : "",
                   "] is ", ToDecimal(values.subspan(first, limbs)),
                   ", which is not an element of ", field.NameAndRange()));
}

absl::Status CheckCount(const FieldInfo& field, const char* name, size_t actual, size_t count,
                        const char* meaning) {
  const size_t limbs = field.size.size();
  if (actual == count * limbs) return absl::OkStatus();
  return absl::InvalidArgumentError(
      absl::StrCat(name, " has ", actual, " values, but must have ", count * limbs, ": ", meaning,
                   limbs > 1 ? absl::StrCat(", at ", limbs, " values per element") : ""));
}

}  // namespace listdec
