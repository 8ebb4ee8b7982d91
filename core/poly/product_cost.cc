#include "core/poly/product_cost.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace listdec {
namespace {

// Planning a transform product and allocating its buffers.
constexpr double kTransformSetupNanos = 250;
// Rounding up to a power of two lengthens a transform by this much on average.
constexpr double kPadding = 1.4;

double KaratsubaNanos(const FieldCosts& costs, const ProductShape& shape) {
  // A windowed product is a rectangle of terms whose sides are the two shortest of the three.
  const double shortest = std::min({shape.a, shape.b, shape.wanted});
  const double longest = std::max({shape.a, shape.b, shape.wanted});
  double terms = shortest * (shape.a + shape.b + shape.wanted - shortest - longest);
  double weights = shortest;
  const auto leaf = static_cast<double>(costs.karatsuba_length);
  for (double side = shortest; side > leaf; side /= 2) {
    terms *= 0.75;
    weights *= 1.5;
  }
  // Each weight costs at least one register's worth of work.
  const double one = 6 * kKernelCallNanos + 0.5 * weights + 1.3 * terms * costs.term;
  return shape.rows * shape.columns * (shape.inner * one + kAllocationNanos);
}

double InterleavedNanos(const FieldCosts& costs, const ProductShape& shape) {
  constexpr double kSetupNanos = 80;
  constexpr double kMoveNanos = 0.3;
  const double block = 128 / Real(costs.element_bytes);
  // Every column is padded to the longest.
  const double wanted = shape.most_wanted;
  const double inputs = std::min(shape.longest_b, wanted + shape.a);
  const double terms = shape.a * (std::min(inputs, wanted) * shape.columns + block);
  return kSetupNanos + shape.rows * shape.inner * (terms * costs.term + shape.a * kMoveNanos) +
         shape.columns * (shape.inner * inputs * kMoveNanos +
                          shape.rows * (wanted * kMoveNanos + kAllocationNanos));
}

double TransformNanos(const ProductShape& shape, double spacing) {
  // A long second factor is cut into pieces a few times the length of the first.
  const double a = shape.a * spacing;
  const double span = std::max(shape.wanted, std::min(shape.b, shape.wanted) + shape.a) * spacing;
  const double size = std::max(32.0, kPadding * std::min(span, 4 * a));
  const double pieces = std::max(1.0, span / (size - a + 1) - 0.5) * shape.columns;
  const double transforms = shape.rows * shape.inner + pieces * (shape.rows + shape.inner);
  return kTransformSetupNanos +
         transforms * (2 * kAllocationNanos + size * (std::log2(size) + 2) * kButterflyNanos) +
         pieces * shape.rows * shape.inner * size * kSpectrumTermNanos;
}

// The cheapest size, if it beats `best`.
ProductChoice ChooseAdditive(const FieldCosts& costs, const ProductShape& shape,
                             ProductChoice best) {
  // Per row of 64 bytes, from the `Kernel/Product` benchmarks: a level's share of the calls, a pass
  // of one kernel, and the products at a point.
  constexpr double kCallsNanos = 14;
  const double row = 64.0 / Real(costs.element_bytes);
  const double pass = row * costs.scaled_add;
  const double point = 2 * kKernelCallNanos + row * 0.75;
  const double inputs = std::min(shape.b, shape.wanted + shape.a);
  for (size_t size = std::bit_ceil(static_cast<size_t>(std::max(shape.a, 2 * row)));
       size <= costs.additive_size; size *= 2) {
    const double points = Real(size) / row;
    const double levels = std::log2(points);
    const double transform =
        points * (kCallsNanos + levels * (levels + 3) / 4 * pass) + 2 * kAllocationNanos;
    const double pieces = std::ceil(inputs / (Real(size) - shape.a + 1)) * shape.columns;
    const double nanos =
        kTransformSetupNanos +
        (shape.rows * shape.inner + pieces * (shape.rows + shape.inner)) * transform +
        pieces * shape.rows * shape.inner * points * point;
    if (nanos < best.nanos) best = {ProductMethod::kAdditive, nanos, size};
    if (pieces <= shape.columns) break;
  }
  return best;
}

}  // namespace

ProductChoice ChooseProduct(const FieldCosts& costs, const ProductShape& shape) {
  ProductChoice plain = {ProductMethod::kKaratsuba, KaratsubaNanos(costs, shape)};
  if (costs.element_bytes <= sizeof(uint32_t) && shape.rows * shape.columns > 1) {
    const double nanos = InterleavedNanos(costs, shape);
    if (nanos < plain.nanos) plain = {ProductMethod::kInterleaved, nanos};
  }
  if (plain.nanos < 2 * kTransformSetupNanos) return plain;
  if (!costs.has_transforms) return ChooseAdditive(costs, shape, plain);
  const auto spacing = static_cast<double>(costs.spacing);
  ProductChoice transform = {ProductMethod::kTransform, TransformNanos(shape, spacing)};
  // The field's own transforms serve until they would cut the factors into many pieces.
  if (static_cast<double>(costs.own_transform_size) >= std::max(32.0, shape.a)) {
    if (costs.element_bytes > sizeof(uint32_t)) transform.nanos *= kWordTransformSlowdown;
  } else {
    const double terms = shape.inner * std::min(shape.a, shape.b) * spacing;
    const double primes = std::ceil((2 * costs.prime_bits + std::log2(terms + 1)) / 30.5);
    const double coefficients = shape.inner * (shape.rows * shape.a + shape.columns * shape.b) +
                                shape.rows * shape.columns * shape.wanted * (1 + primes / 40);
    transform = {ProductMethod::kLifted,
                 primes * (transform.nanos + coefficients * spacing * costs.lift)};
  }
  return transform.nanos < plain.nanos ? transform : plain;
}

}  // namespace listdec
