// What arithmetic costs in a field, for the planner and for choosing between algorithms.
//
// The figures are nanoseconds on the reference processor with its best kernels, from the `Kernel`
// benchmarks. They ignore the processor at hand, so that every replica makes the same plans.
#ifndef LISTDEC_CORE_FIELD_COSTS_H_
#define LISTDEC_CORE_FIELD_COSTS_H_

#include <cstddef>

#include "core/field/field_info.h"

namespace listdec {

// A call through the kernel interface, with its set-up and loop exit.
inline constexpr double kKernelCallNanos = 4;
// Allocating, filling and freeing a short polynomial.
inline constexpr double kAllocationNanos = 25;

// Sizes enter predictions as real numbers.
template <class Integer>
constexpr double Real(Integer size) {
  return static_cast<double>(size);
}

struct FieldCosts {
  // Per element of Kernels::AddScaled, per term of AddCombination and per element of Multiply.
  double scaled_add;
  double term;
  double pointwise;
  // One scalar operation.
  double multiply;
  double inverse;
  size_t element_bytes;
  // Products shorter than this are not worth a step of Karatsuba's method.
  size_t karatsuba_length;

  // In coefficients: the longest additive transform, for GF(2^m) with m <= 16.
  size_t additive_size = 0;

  // Whether long products go through number-theoretic transforms, and if so: the longest that they
  // take in the field itself, the coefficients per element after Kronecker substitution, the bits
  // of the characteristic, and the cost of moving a coefficient to or from one prime.
  bool has_transforms = false;
  size_t own_transform_size = 0;
  size_t spacing = 1;
  double prime_bits = 0;
  double lift = 0;
  // The longest transform in the field itself, even if it is too slow for products.
  size_t subgroup_transform_size = 0;
};

FieldCosts CostsOf(const FieldInfo& field);

}  // namespace listdec

#endif  // LISTDEC_CORE_FIELD_COSTS_H_
