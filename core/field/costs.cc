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
  if (field.degree == 1) return Scalar(1.5, 200, 8);
  if (field.characteristic == 2) return Scalar(4, 12 * degree, 8);
  if (field.size[0] <= WordArithmetic::kMaxTableSize) return Scalar(2.5, 3, 8);
  const double multiply = degree * (25 + degree);
  return Scalar(multiply, 1.5 * field.bits * multiply, 8);
}

}  // namespace

FieldCosts CostsOf(const FieldInfo& field) {
  FieldCosts costs{};
  const auto limbs = static_cast<double>(field.size.size());
  switch (field.kind) {
    case FieldKind::kBinary8:
      return {0.008, 0.005, field.degree == 8 ? 0.012 : 0.06, 1, 1, 1, 1024};
    case FieldKind::kBinary16:
      return {0.022, 0.016, 0.3, 2, 2, 2, 256};
    case FieldKind::kSmallPrime:
      costs = {0.05, 0.035, 0.1, 2, 60, 4, 256};
      costs.own_transform_size = Ntt::MaxSize(static_cast<uint32_t>(field.characteristic));
      costs.lift = 0.3;
      break;
    case FieldKind::kWord:
      costs = WordCosts(field);
      costs.lift = field.degree == 1 ? 1.5 : 4;
      break;
    case FieldKind::kBigPrime:
      costs = Scalar(30 + 1.2 * limbs * limbs, 300 * limbs, sizeof(BigElement));
      costs.lift = 6 + limbs;
      break;
  }
  costs.has_transforms = true;
  costs.spacing = 2 * field.degree - 1;
  costs.prime_bits = field.bits / field.degree;
  return costs;
}

}  // namespace listdec
