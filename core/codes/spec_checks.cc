#include "core/codes/spec_checks.h"

#include <algorithm>
#include <bit>
#include <limits>

#include "absl/strings/str_cat.h"
#include "common/status_macros.h"
#include "core/field/element_index.h"
#include "core/field/power.h"
#include "core/field/wire.h"

namespace listdec {
namespace {

template <class E>
absl::Status CheckDistinct(const std::vector<E>& points, std::span<const uint64_t> values) {
  const size_t limbs = values.size() / points.size();
  ElementIndex<E> index(points);
  for (uint32_t i = 0; i < points.size(); ++i) {
    const uint32_t first = index.Add(i);
    if (first == i) continue;
    return absl::InvalidArgumentError(absl::StrCat(
        "points.elements has ", ToDecimal(values.subspan(i * limbs, limbs)), " as both point ",
        first, " and point ", i, ", but the points must be distinct"));
  }
  return absl::OkStatus();
}

absl::Status CheckBitReversed(const FieldInfo& field, const PointsSpec& points, uint32_t length) {
  if (!points.elements.empty()) {
    return absl::InvalidArgumentError("points has both elements and bit_reversed; set one of them");
  }
  if (!std::has_single_bit(length)) {
    return absl::InvalidArgumentError(absl::StrCat(
        "length is ", length, ", but points.bit_reversed needs a power of two, such as ",
        std::bit_floor(length)));
  }
  const uint64_t units = field.size[0] - 1;
  if (points.powers_of != 0 || units % length == 0) return absl::OkStatus();
  return absl::InvalidArgumentError(absl::StrCat(
      "length is ", length, ", but points.bit_reversed has at most ", units & -units,
      " default points in ", field.name, "; give points.powers_of, or use a shorter code"));
}

// Of the order `length`, a power of two that divides the number of units.
template <Field F>
absl::StatusOr<Element<F>> RootOfUnity(const F& field, uint32_t length) {
  ASSIGN_OR_RETURN(const uint64_t primitive, SmallestPrimitiveElement(field.info()));
  if (length == 1) return Element<F>{1};
  return PowerToOrder(field, static_cast<Element<F>>(primitive), field.info().size, length);
}

template <Field F>
absl::StatusOr<Vector<F>> BitReversedPoints(const F& field, uint64_t powers_of, uint32_t length) {
  Vector<F> points;
  if (powers_of != 0) {
    ASSIGN_OR_RETURN(points, DistinctPowers(field, "points.powers_of", powers_of, 1, length));
  } else {
    ASSIGN_OR_RETURN(const Element<F> root, RootOfUnity(field, length));
    points = Powers(field, root, length);
  }
  for (uint32_t i = 1, reversed = 0; i < length; ++i) {
    // Adding one flips the bits up to the lowest zero.
    reversed ^= length - (length >> (std::countr_zero(i) + 1));
    if (i < reversed) std::swap(points[i], points[reversed]);
  }
  return points;
}

}  // namespace

absl::Status CheckRange(const char* name, uint64_t value, uint64_t most, const std::string& limit) {
  if (value >= 1 && value <= most) return absl::OkStatus();
  return absl::InvalidArgumentError(
      absl::StrCat(name, " is ", value, ", but must be from 1 to ", most, " (", limit, ")"));
}

absl::Status CheckPointCount(const FieldInfo& field, const PointsSpec& points, uint32_t length) {
  RETURN_IF_ERROR(
      CheckRange("length", length,
                 field.size.size() > 1 ? std::numeric_limits<uint32_t>::max() : field.size[0],
                 absl::StrCat("one position per element of ", field.name)));
  if (points.bit_reversed) return CheckBitReversed(field, points, length);
  if (points.elements.empty()) return absl::OkStatus();
  if (points.powers_of != 0) {
    return absl::InvalidArgumentError("points has both elements and powers_of; set one of them");
  }
  return CheckCount(field, "points.elements", points.elements.size(), length,
                    "one point per position");
}

template <Field F>
absl::StatusOr<Vector<F>> MakePoints(const F& field, const PointsSpec& points, uint32_t length) {
  if (points.bit_reversed) return BitReversedPoints(field, points.powers_of, length);
  if (points.powers_of != 0)
    return DistinctPowers(field, "points.powers_of", points.powers_of, 1, length);
  if (points.elements.empty()) {
    Vector<F> counted(length);
    for (uint32_t i = 0; i < length; ++i) counted[i] = static_cast<Element<F>>(i);
    return counted;
  }
  ASSIGN_OR_RETURN(Vector<F> listed, FromWire(field, "points.elements", points.elements));
  RETURN_IF_ERROR(CheckDistinct(listed, points.elements));
  return listed;
}

template <Field F>
absl::StatusOr<Vector<F>> DistinctPowers(const F& field, const char* name, uint64_t base,
                                         uint64_t step, size_t count) {
  if (!field.info().Contains(base)) {
    return absl::InvalidArgumentError(absl::StrCat(
        name, " is ", base, ", which is not an element of ", field.info().NameAndRange()));
  }
  Vector<F> powers = Powers(field, Power(field, static_cast<Element<F>>(base), step), count);
  const size_t order = std::find(powers.begin() + 1, powers.end(), powers[0]) - powers.begin();
  if (order == count) return powers;
  return absl::InvalidArgumentError(
      absl::StrCat(name, " is ", base, step == 1 ? ", which" : absl::StrCat(", whose power ", step),
                   " has only ", order, " distinct powers, but the code needs ", count,
                   "; use an element of higher order or a shorter code"));
}

#define INSTANTIATE(F)                                                                         \
  template absl::StatusOr<Vector<F>> MakePoints(const F&, const PointsSpec&, uint32_t);        \
  template absl::StatusOr<Vector<F>> DistinctPowers(const F&, const char*, uint64_t, uint64_t, \
                                                    size_t)
LISTDEC_FOR_EACH_FIELD(INSTANTIATE);

}  // namespace listdec
