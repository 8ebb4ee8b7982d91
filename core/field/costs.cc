#include "core/field/costs.h"

#include "core/field/big_prime_arithmetic.h"
#include "core/field/ntt.h"
#include "core/field/word_arithmetic.h"

namespace listdec {
namespace {

FieldCosts Scalar(double multiply, double inverse, size_t element_bytes) {
  return {.scaled_add = multiply,
          .term = multiply,
          .pointwise = multiply,
          .multiply = multiply,
          .inverse = inverse,
          .element_bytes = element_bytes,
          .karatsuba_length = 16};
}

FieldCosts WordCosts(const FieldInfo& field) {
  const double degree = field.degree;
  if (field.degree == 1) return {0.45, 0.45, 0.9, 2.3, 120, 8, 48};
  if (field.characteristic == 2) return Scalar(4.3, 17 * degree, 8);
  if (field.size[0] <= WordArithmetic::kMaxTableSize) return Scalar(2, 2, 8);
  const double multiply = degree * (16 + degree);
  return Scalar(multiply, 1.5 * field.bits * multiply, 8);
}

}  // namespace

FieldCosts CostsOf(const FieldInfo& field) {
  FieldCosts costs{};
  const auto limbs = static_cast<double>(field.size.size());
  switch (field.kind) {
    case FieldKind::kBinary8:
      return {0.01, 0.0065, field.degree == 8 ? 0.015 : 0.12, 1, 1, 1, 1024, 64 * field.size[0]};
    case FieldKind::kBinary16:
      return {0.025, 0.022, 0.65, 2, 2, 2, 256, 32 * field.size[0]};
    case FieldKind::kSmallPrime:
      costs = {0.07, 0.043, 0.16, 2, 70, 4, 256};
      costs.own_transform_size = Ntt::MaxSize(static_cast<uint32_t>(field.characteristic));
      costs.lift = 0.3;
      break;
    case FieldKind::kWord:
      costs = WordCosts(field);
      costs.lift = field.degree == 1 ? 1.5 : 10;
      break;
    case FieldKind::kBigPrime:
      costs = Scalar(60 + 1.5 * limbs * limbs, 200 * limbs, sizeof(BigElement));
      costs.lift = 6 + limbs;
      break;
  }
  costs.has_transforms = true;
  costs.spacing = 2 * field.degree - 1;
  costs.prime_bits = field.bits / field.degree;
  return costs;
}

}  // namespace listdec
