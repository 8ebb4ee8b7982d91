#include "core/interpolate/engine_cost.h"

#include <algorithm>
#include <bit>

#include "core/field/kernels.h"
#include "core/poly/product_cost.h"

namespace listdec {
namespace {

// `width` is the mean length of a row's residues and coefficients, in units of the conditions.
double LeafNanos(const FieldCosts& costs, double rows, double conditions, double width,
                 bool at_zero = false) {
  // Past the L2 cache the leaf runs at the speed of memory.
  const double bytes = rows * conditions * static_cast<double>(costs.element_bytes);
  const double scaled_add =
      std::max(costs.scaled_add, bytes > 5e5 ? 0.02 * static_cast<double>(costs.element_bytes) : 0);
  const double per_row = kKernelCallNanos + costs.multiply + width * conditions * scaled_add;
  return rows * rows * kAllocationNanos +
         conditions * (rows * per_row + (at_zero ? 0 : conditions / 2 * costs.pointwise) +
                       costs.inverse + 2 * kKernelCallNanos);
}

// Each order takes one small elimination, and one product of the other rows by the pivots.
double BlockedLeafNanos(const FieldCosts& costs, double rows, double columns, double conditions) {
  const double others = std::max(1.0, rows - columns);
  return rows * rows * kAllocationNanos +
         conditions * (others * (conditions * costs.term + 1) +
                       conditions * Real(costs.element_bytes) * 0.01 +
                       columns * (kKernelCallNanos / 2 + rows * costs.scaled_add) + costs.inverse +
                       6 * kKernelCallNanos);
}

double RecursionNanos(const FieldCosts& costs, const InterpolationShape& shape, bool at_zero) {
  const double rows = shape.rows;
  const double columns = shape.blocks_per_point;
  const auto leaf = static_cast<double>(LeafConditions(costs, static_cast<size_t>(rows)));
  double nanos = 0;
  double nodes = 1;
  double conditions = shape.conditions;
  for (; conditions > leaf && nodes < shape.points; conditions /= 2, nodes *= 2) {
    const double degree = conditions / rows / 2 + 1;
    const double tail = conditions / columns;
    double node =
        ProductNanos(costs,
                     {.rows = rows, .inner = rows, .columns = rows, .a = degree, .b = degree}) +
        ProductNanos(costs, {.rows = rows,
                             .inner = rows,
                             .columns = columns,
                             .a = degree,
                             .b = tail / 2 + degree,
                             .wanted = tail / 2});
    if (!at_zero)
      node += 4 * columns *
              ProductNanos(costs,
                           {.rows = 1, .inner = 1, .columns = rows, .a = tail / 2, .b = tail / 2});
    nanos += nodes * node;
  }
  // Residues are summed into fractions on the way up, and written in a Newton basis on the way
  // down.
  const double conversions =
      at_zero ? 0
              : shape.conditions *
                    (rows * (2.5 * conditions / columns * costs.scaled_add + 2 * kKernelCallNanos));
  if (at_zero && columns > 1)
    return nanos + nodes * BlockedLeafNanos(costs, rows, columns, conditions);
  return nanos + conversions +
         nodes * LeafNanos(costs, rows, conditions, at_zero ? 1 : 1.3, at_zero);
}

double OneLeafNanos(const FieldCosts& costs, const InterpolationShape& shape) {
  return LeafNanos(costs, shape.rows, shape.conditions, 1.5);
}

double Bytes(const FieldCosts& costs, double rows, double conditions) {
  // The residues, their tails, two bases and their product. Transforms are padded and hold both
  // factors, and lifted products keep the result modulo every prime.
  const auto element = static_cast<double>(costs.element_bytes);
  const double primes = costs.own_transform_size > 0 ? 3 : 1 + costs.prime_bits / 15;
  const double transforms =
      costs.has_transforms ? static_cast<double>(costs.spacing) * (24 + 4 * primes) : 3 * element;
  return rows * conditions * (8 * element + transforms) + 200 * rows * rows;
}

}  // namespace

size_t LeafConditions(const FieldCosts& costs, size_t rows) {
  // The degree at which a product first beats the leaf, from the `Decode` benchmarks.
  if (costs.element_bytes == 1) return std::max<size_t>(2048, 192 * rows);
  if (costs.element_bytes == 2) return std::max<size_t>(1024, 96 * rows);
  if (costs.element_bytes == 4)
    return std::max<size_t>(128, (costs.own_transform_size >= 1024 ? 32 : 96) * rows);
  if (costs.element_bytes > 8) return std::max<size_t>(40, 8 * rows);
  return std::max<size_t>(64, 12 * rows) * (costs.scaled_add < 1 ? 3 : 1);
}

size_t PairLeafOrder(const FieldCosts& costs) {
  return costs.own_transform_size >= 1024 ? 64 : LeafConditions(costs, 2);
}

bool PairSuitsTransforms(const FieldCosts& costs, size_t order) {
  return costs.element_bytes <= 8 && std::has_single_bit(order) && order >= 2 * kMinTransformSize &&
         order / 2 <= costs.own_transform_size;
}

bool PrefersOneLeaf(const FieldCosts& costs, const InterpolationShape& shape) {
  return shape.conditions <=
             static_cast<double>(LeafConditions(costs, static_cast<size_t>(shape.rows))) ||
         OneLeafNanos(costs, shape) <= RecursionNanos(costs, shape, false);
}

Cost PredictInterpolate(const FieldCosts& costs, const InterpolationShape& shape) {
  const double nanos = PrefersOneLeaf(costs, shape) ? OneLeafNanos(costs, shape)
                                                    : RecursionNanos(costs, shape, false);
  return {1e-9 * nanos, Bytes(costs, shape.rows, shape.conditions)};
}

Cost PredictApproximate(const FieldCosts& costs, double rows, double columns, double order) {
  return {1e-9 * RecursionNanos(costs,
                                {.rows = rows,
                                 .conditions = columns * order,
                                 .points = order,
                                 .blocks_per_point = columns},
                                true),
          Bytes(costs, rows, columns * order)};
}

}  // namespace listdec
