#include "core/field/costs.h"

#include <algorithm>

#include "core/field/big_prime_arithmetic.h"
#include "core/field/montgomery256.h"
#include "core/field/ntt.h"
#include "core/field/word_arithmetic.h"

namespace listdec {
namespace {

// From the `Kernel` benchmarks of arrays and of products.
constexpr FieldCosts kBinary8 = {.scaled_add = 0.01,
                                 .term = 0.0065,
                                 .pointwise = 0.015,
                                 .multiply = 1,
                                 .inverse = 1,
                                 .element_bytes = 1,
                                 .karatsuba_length = 1024};
constexpr FieldCosts kBinary16 = {.scaled_add = 0.025,
                                  .term = 0.022,
                                  .pointwise = 0.65,
                                  .multiply = 2,
                                  .inverse = 2,
                                  .element_bytes = 2,
                                  .karatsuba_length = 256};
constexpr FieldCosts kSmallPrime = {.scaled_add = 0.07,
                                    .term = 0.043,
                                    .pointwise = 0.16,
                                    .multiply = 2,
                                    .inverse = 70,
                                    .element_bytes = 4,
                                    .karatsuba_length = 256};
constexpr FieldCosts kWordPrime = {.scaled_add = 0.45,
                                   .term = 0.25,
                                   .pointwise = 0.9,
                                   .multiply = 2.3,
                                   .inverse = 120,
                                   .element_bytes = 8,
                                   .karatsuba_length = 48};
constexpr FieldCosts kGoldilocksPrime = {.scaled_add = 0.3,
                                         .term = 0.19,
                                         .pointwise = 0.27,
                                         .multiply = 2.3,
                                         .inverse = 120,
                                         .element_bytes = 8,
                                         .karatsuba_length = 48,
                                         .own_transform_size = kMaxTransformSize};
constexpr FieldCosts kFixedWidthPrime = {.scaled_add = 19,
                                         .term = 9,
                                         .pointwise = 32,
                                         .multiply = 34,
                                         .inverse = 1100,
                                         .element_bytes = sizeof(BigElement),
                                         .karatsuba_length = 24};
// GFNI multiplies pairs of elements only in GF(2^8).
constexpr double kSmallBinaryPointwise = 0.12;

// A field without vector kernels.
struct Scalar {
  double multiply;
  double inverse;
  size_t element_bytes = sizeof(uint64_t);
};

FieldCosts ScalarCosts(const Scalar& scalar) {
  const auto [multiply, inverse, element_bytes] = scalar;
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
  if (field.degree == 1) return field.characteristic == kGoldilocks ? kGoldilocksPrime : kWordPrime;
  if (field.characteristic == 2) return ScalarCosts({.multiply = 4.3, .inverse = 17 * degree});
  if (field.size[0] <= WordArithmetic::kMaxTableSize)
    return ScalarCosts({.multiply = 2, .inverse = 2});
  const double multiply = degree * (16 + degree);
  return ScalarCosts({.multiply = multiply, .inverse = 1.5 * field.bits * multiply});
}

}  // namespace

FieldCosts CostsOf(const FieldInfo& field) {
  FieldCosts costs{};
  const auto limbs = static_cast<double>(field.size.size());
  switch (field.kind) {
    case FieldKind::kBinary8:
      costs = kBinary8;
      if (field.degree < 8) costs.pointwise = kSmallBinaryPointwise;
      costs.additive_size = 64 * field.size[0];
      return costs;
    case FieldKind::kBinary16:
      costs = kBinary16;
      costs.additive_size = 32 * field.size[0];
      return costs;
    case FieldKind::kSmallPrime:
      costs = kSmallPrime;
      costs.inverse *= std::max(field.bits, 8.0) / 31;
      costs.own_transform_size = MaxTransformSize(field.characteristic);
      costs.lift = 0.3;
      break;
    case FieldKind::kWord:
      costs = WordCosts(field);
      costs.lift = field.degree == 1 ? 1.5 : 10;
      break;
    case FieldKind::kBigPrime:
      costs = ScalarCosts({.multiply = 60 + 1.5 * limbs * limbs,
                           .inverse = 200 * limbs,
                           .element_bytes = sizeof(BigElement)});
      if (field.size.size() <= Montgomery256::kLimbs) costs = kFixedWidthPrime;
      costs.lift = 0.3 + 0.2 * limbs;
      break;
  }
  if (field.degree == 1) costs.subgroup_transform_size = MaxTransformSize(field.size[0]);
  costs.has_transforms = true;
  costs.spacing = 2 * field.degree - 1;
  costs.prime_bits = field.bits / field.degree;
  return costs;
}

}  // namespace listdec
