// Polynomials over a field, and matrices of them.
//
// A polynomial is its coefficients, lowest degree first. Inputs may have leading zeros. Results
// have none, so that zero is empty, unless a function promises an exact length.
#ifndef LISTDEC_CORE_POLY_POLY_H_
#define LISTDEC_CORE_POLY_POLY_H_

#include <algorithm>
#include <cstddef>
#include <limits>
#include <span>
#include <vector>

#include "core/field/field.h"

namespace listdec {

template <class F>
using Poly = Vector<F>;

// The coefficients of a product from degree `begin` on, shifted down to degree 0.
struct Window {
  static constexpr size_t kAll = std::numeric_limits<size_t>::max() / 2;

  size_t end() const { return begin + count; }

  size_t begin = 0;
  size_t count = kAll;
};

template <class E>
void Trim(std::vector<E>& p) {
  size_t size = p.size();
  while (size > 0 && IsZero(p[size - 1])) --size;
  p.resize(size);
}

// The part of `p` within `window`.
template <class Array>
auto Slice(const Array& p, Window window) {
  const std::span all(p);
  const size_t begin = std::min(window.begin, all.size());
  return all.subspan(begin, std::min(window.count, all.size() - begin));
}

template <class E>
std::vector<E> Copy(std::span<const E> view) {
  return {view.begin(), view.end()};
}

// The degree of the lowest term.
template <class E>
int64_t Valuation(const std::vector<E>& p) {
  return std::ranges::find_if_not(p, IsZero<E>) - p.begin();
}

// p X^shift, where p has the zeros that a negative shift removes.
template <class E>
std::vector<E> Shifted(std::vector<E> p, int64_t shift) {
  if (p.empty()) return p;
  p.insert(p.begin(), std::max<int64_t>(0, shift), E{});
  p.erase(p.begin(), p.begin() + std::max<int64_t>(0, -shift));
  return p;
}

template <class F>
struct PolyMatrix {
  PolyMatrix() = default;
  PolyMatrix(size_t rows, size_t columns) : rows(rows), columns(columns), entries(rows * columns) {}

  Poly<F>& at(size_t row, size_t column) { return entries[row * columns + column]; }
  const Poly<F>& at(size_t row, size_t column) const { return entries[row * columns + column]; }
  std::span<const Poly<F>> row(size_t i) const {
    return std::span(entries).subspan(i * columns, columns);
  }

  // The most coefficients in any entry.
  size_t MaxLength() const {
    size_t length = 0;
    for (const Poly<F>& entry : entries) length = std::max(length, entry.size());
    return length;
  }

  size_t rows = 0;
  size_t columns = 0;
  std::vector<Poly<F>> entries;
};

}  // namespace listdec

#endif  // LISTDEC_CORE_POLY_POLY_H_
