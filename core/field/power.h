// Powers and inverses in any arithmetic.
#ifndef LISTDEC_CORE_FIELD_POWER_H_
#define LISTDEC_CORE_FIELD_POWER_H_

#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "core/cancellation.h"

namespace listdec {

template <class A>
typename A::Element Power(const A& field, typename A::Element base, uint64_t exponent) {
  typename A::Element result{1};
  for (; exponent != 0; exponent >>= 1) {
    if ((exponent & 1) != 0) result = field.Multiply(result, base);
    base = field.Multiply(base, base);
  }
  return result;
}

// base^((size - 1) / order), for a field of that size and an order of 2, 4, 8, ... that divides
// size - 1. If base is no square, the result has that order.
template <class A>
typename A::Element PowerToOrder(const A& field, typename A::Element base,
                                 std::span<const uint64_t> size, uint64_t order) {
  typename A::Element root{1};
  for (int bit = 64 * std::ssize(size); bit-- > std::countr_zero(order);) {
    root = field.Multiply(root, root);
    if ((size[bit / 64] >> bit % 64 & 1) != 0) root = field.Multiply(root, base);
  }
  return root;
}

// 1, base, base^2, ...
template <class A>
std::vector<typename A::Element> Powers(const A& field, typename A::Element base, size_t count) {
  std::vector<typename A::Element> powers(count, typename A::Element{1});
  PollMeter meter;
  for (size_t i = 1; i < count; ++i) {
    powers[i] = field.Multiply(powers[i - 1], base);
    meter.Spend(1);
  }
  return powers;
}

// Inverts every value, none of them zero, at the price of one inversion.
template <class A>
void InvertAll(const A& field, std::span<typename A::Element> values) {
  using E = typename A::Element;
  if constexpr (A::kCheapInverse) {
    for (E& value : values) value = field.Inverse(value);
  } else {
    if constexpr (requires { field.kernels(); }) {
      // The same three products for each value, but in lanes.
      constexpr size_t kMinLanes = 16;
      if (const size_t half = values.size() / 2;
          half >= kMinLanes && sizeof(E) <= sizeof(uint64_t)) {
        E* const low = values.data();
        E* const high = low + half;
        std::vector<E> products(values.size() - half, values.back());
        field.kernels().Multiply(products.data(), low, high, half);
        InvertAll(field, std::span(products));
        if (products.size() > half) values.back() = products.back();
        const std::vector<E> lows(low, high);
        field.kernels().Multiply(low, high, products.data(), half);
        field.kernels().Multiply(high, lows.data(), products.data(), half);
        return;
      }
    }
    std::vector<E> before(values.size());
    E product{1};
    PollMeter meter;
    for (size_t i = 0; i < values.size(); ++i) {
      before[i] = product;
      product = field.Multiply(product, values[i]);
      meter.Spend(1);
    }
    E inverse = field.Inverse(product);
    for (size_t i = values.size(); i-- > 0;) {
      const E value = values[i];
      values[i] = field.Multiply(inverse, before[i]);
      inverse = field.Multiply(inverse, value);
      meter.Spend(2);
    }
  }
}

}  // namespace listdec

#endif  // LISTDEC_CORE_FIELD_POWER_H_
