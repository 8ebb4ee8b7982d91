#include "core/poly/product.h"

#include <algorithm>
#include <type_traits>

#include "core/cancellation.h"
#include "core/poly/product_cost.h"
#include "core/poly/product_methods.h"

namespace listdec {
namespace {

// The part of `window` in which a product of these lengths can be nonzero.
Window Clip(Window window, size_t a, size_t b) {
  const size_t length = a == 0 || b == 0 ? 0 : a + b - 1;
  return {window.begin, std::min(window.count, length - std::min(length, window.begin))};
}

template <Field F>
std::vector<Poly<F>> EntryByEntry(const F& field, const MatrixProduct<Element<F>>& product) {
  const size_t columns = product.columns();
  std::vector<Poly<F>> result(product.rows * columns);
  PollMeter meter;
  for (size_t i = 0; i < product.rows; ++i) {
    for (size_t j = 0; j < columns; ++j) {
      Poly<F>& sum = result[i * columns + j];
      sum.resize(product.windows[j].count);
      for (size_t l = 0; l < product.inner; ++l) {
        const View<F> a = product.a[i * product.inner + l];
        AddProduct(field, a, product.b[l * columns + j], product.windows[j], sum.data());
        meter.Spend(a.size() * sum.size());
      }
    }
  }
  return result;
}

// Clips the windows and runs the cheapest method.
template <Field F>
std::vector<Poly<F>> Compute(const F& field, MatrixProduct<Element<F>> product) {
  const size_t length = product.LengthOfA();
  const auto columns = static_cast<double>(product.columns());
  ProductShape shape = {static_cast<double>(product.rows),
                        static_cast<double>(product.inner),
                        columns,
                        static_cast<double>(length),
                        0,
                        0};
  for (size_t j = 0; j < product.columns(); ++j) {
    const size_t column = product.LengthOfColumn(j);
    product.windows[j] = Clip(product.windows[j], length, column);
    shape.b += static_cast<double>(column) / columns;
    shape.wanted += static_cast<double>(product.windows[j].count) / columns;
  }
  std::vector<Poly<F>> result;
  const ProductMethod method =
      shape.wanted == 0 ? ProductMethod::kKaratsuba : ChooseProduct(field.costs(), shape).method;
  if (method == ProductMethod::kKaratsuba) result = EntryByEntry(field, product);
  if constexpr (std::is_same_v<F, SmallPrimeField>) {
    if (method == ProductMethod::kTransform) result = TransformProduct(*field.ntt(), product);
  }
  if constexpr (sizeof(Element<F>) > 2) {
    if (method == ProductMethod::kLifted) result = LiftedProduct(field, product);
  }
  for (Poly<F>& entry : result) Trim(entry);
  return result;
}

}  // namespace

template <Field F>
Poly<F> Multiply(const F& field, View<F> a, View<F> b, Window window) {
  a = Slice(a, {0, window.end()});
  b = Slice(b, {0, window.end()});
  if (a.size() > b.size()) std::swap(a, b);
  // No other method wins on so short a factor, and choosing takes time.
  constexpr size_t kAlwaysPlain = 16;
  Poly<F> result;
  if (a.size() <= kAlwaysPlain || !field.costs().has_transforms) {
    result.resize(window.count);
    AddProduct(field, a, b, window, result.data());
  } else {
    result = std::move(Compute(field, {1, 1, {a}, {b}, {window}}).front());
    result.resize(window.count);
  }
  return result;
}

template <Field F>
Poly<F> Multiply(const F& field, View<F> a, View<F> b) {
  Poly<F> result = Multiply(field, a, b, Clip({}, a.size(), b.size()));
  Trim(result);
  return result;
}

template <Field F>
PolyMatrix<F> Multiply(const F& field, const PolyMatrix<F>& a, const PolyMatrix<F>& b,
                       std::span<const Window> windows) {
  PolyMatrix<F> result;
  result.rows = a.rows;
  result.columns = b.columns;
  result.entries =
      Compute(field, {a.rows,
                      a.columns,
                      {a.entries.begin(), a.entries.end()},
                      {b.entries.begin(), b.entries.end()},
                      windows.empty() ? std::vector<Window>(b.columns) : Copy(windows)});
  return result;
}

template <Field F>
std::vector<Poly<F>> MultiplyEach(const F& field, View<F> a, std::span<const View<F>> b,
                                  Window window) {
  return Compute(field,
                 {1, 1, {Slice(a, {0, window.end()})}, Copy(b), std::vector(b.size(), window)});
}

#define INSTANTIATE(F)                                                                  \
  template Poly<F> Multiply(const F&, View<F>, View<F>);                                \
  template Poly<F> Multiply(const F&, View<F>, View<F>, Window);                        \
  template PolyMatrix<F> Multiply(const F&, const PolyMatrix<F>&, const PolyMatrix<F>&, \
                                  std::span<const Window>);                             \
  template std::vector<Poly<F>> MultiplyEach(const F&, View<F>, std::span<const View<F>>, Window)
LISTDEC_FOR_EACH_FIELD(INSTANTIATE);

}  // namespace listdec
