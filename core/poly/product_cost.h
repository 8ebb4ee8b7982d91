// Predicted nanoseconds for products of polynomial matrices.
#ifndef LISTDEC_CORE_POLY_PRODUCT_COST_H_
#define LISTDEC_CORE_POLY_PRODUCT_COST_H_

#include <cstdint>

#include "core/field/costs.h"

namespace listdec {

// Per element and level of a transform, and per term of a pointwise product.
inline constexpr double kButterflyNanos = 0.05;
inline constexpr double kSpectrumTermNanos = 0.07;
// Of both, in 64-bit lanes.
inline constexpr double kWordTransformSlowdown = 4;

struct ProductShape {
  double rows = 1;
  double inner = 1;
  double columns = 1;
  // The lengths of the entries of each factor, and of the wanted part of the result.
  double a = 0;
  double b = 0;
  double wanted = a + b;
  // Those two are means over the columns, and these are their greatest.
  double longest_b = b;
  double most_wanted = wanted;
};

enum class ProductMethod : uint8_t { kKaratsuba, kInterleaved, kTransform, kLifted, kAdditive };

struct ProductChoice {
  ProductMethod method;
  double nanos;
  // Of an additive transform.
  size_t size = 0;
};

ProductChoice ChooseProduct(const FieldCosts& costs, const ProductShape& shape);

inline double ProductNanos(const FieldCosts& costs, const ProductShape& shape) {
  return ChooseProduct(costs, shape).nanos;
}

}  // namespace listdec

#endif  // LISTDEC_CORE_POLY_PRODUCT_COST_H_
