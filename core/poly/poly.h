// Polynomials over a field, and matrices of them.
//
// A polynomial is its coefficients, lowest degree first. Inputs may have leading zeros. Results
// have none, so that zero is empty, unless a function promises an exact length.
#ifndef LISTDEC_CORE_POLY_POLY_H_
#define LISTDEC_CORE_POLY_POLY_H_

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstring>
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
std::span<const E> Trimmed(std::span<const E> p) {
  // A fixed size makes the comparison a few instructions.
  constexpr size_t kRun = sizeof(E) <= 4 ? 16 / sizeof(E) : 1;
  constexpr std::array<E, kRun> kZeros = {};
  size_t size = p.size();
  while (size >= kRun && std::memcmp(&p[size - kRun], kZeros.data(), sizeof(kZeros)) == 0)
    size -= kRun;
  while (size > 0 && IsZero(p[size - 1])) --size;
  return p.first(size);
}

template <class E>
void Trim(std::vector<E>& p) {
  if (!p.empty() && IsZero(p.back())) p.resize(Trimmed<E>(p).size());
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

// Returns the end of the copy. GCC 12's ranges::copy moves constant elements one by one.
template <class Array, class E>
E* CopyTo(const Array& from, E* to) {
  return std::copy_n(from.data(), from.size(), to);
}

// The same, with zeros after it up to `size`.
template <class Array, class E>
void CopyPadded(const Array& from, E* to, size_t size) {
  std::fill(CopyTo(from, to), to + size, E{});
}

// To and from elements that are `step` apart.
template <class E>
void Scatter(std::span<const E> from, E* to, ptrdiff_t step) {
  const auto count = std::ssize(from);
  if (step == 1) {
    CopyTo(from, to);
    return;
  }
#pragma GCC unroll 4
  for (ptrdiff_t i = 0; i < count; ++i) to[i * step] = from[i];
}
template <class E>
std::vector<E> Gather(const E* from, size_t step, size_t count) {
  if (step == 1) return {from, from + count};
  std::vector<E> all(count);
  E* const to = all.data();
#pragma GCC unroll 4
  for (size_t i = 0; i < count; ++i) to[i] = from[i * step];
  return all;
}

// The degree of the lowest term.
template <class E>
int64_t Valuation(const std::vector<E>& p) {
  return std::ranges::find_if_not(p, IsZero<E>) - p.begin();
}

// The first `count` coefficients of X^degree p(1 / X), where p has no higher degree.
template <class E>
std::vector<E> Reversed(std::span<const E> p, int64_t degree, size_t count = Window::kAll) {
  const size_t zeros = degree + 1 - p.size();
  if (p.empty() || zeros >= count) return {};
  std::vector<E> reversed(std::min<size_t>(count, degree + 1));
  std::copy_n(p.rbegin(), reversed.size() - zeros, &reversed[zeros]);
  Trim(reversed);
  return reversed;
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
