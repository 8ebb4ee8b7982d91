#include "core/poly/product.h"

#include <algorithm>
#include <type_traits>

#include "core/cancellation.h"
#include "core/parallel.h"
#include "core/poly/product_cost.h"
#include "core/poly/product_methods.h"

namespace listdec {
namespace {

// Long entries poll by themselves.
constexpr double kNanosWorthPolling = 2e4;
constexpr size_t kEntriesPerPoll = 8;

// The part of `window` in which a product of these lengths can be nonzero.
Window Clip(Window window, size_t a, size_t b) {
  const size_t length = a == 0 || b == 0 ? 0 : a + b - 1;
  return {window.begin, std::min(window.count, length - std::min(length, window.begin))};
}

template <Field F>
std::vector<Poly<F>> EntryByEntry(const F& field, const MatrixProduct<Element<F>>& product,
                                  double nanos) {
  const size_t columns = product.columns();
  std::vector<Poly<F>> result(product.rows * columns);
  ParallelFor(result.size(), nanos, [&](size_t entry, size_t /*thread*/) {
    const size_t j = entry % columns;
    Poly<F>& sum = result[entry];
    sum.resize(product.windows[j].count);
    for (size_t l = 0; l < product.inner; ++l) {
      AddProduct(field, product.a[entry / columns * product.inner + l], product.b[l * columns + j],
                 product.windows[j], sum.data());
    }
    if (nanos > kNanosWorthPolling && entry % kEntriesPerPoll == 0) PollBudget();
  });
  return result;
}

}  // namespace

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
    shape.longest_b = std::max(shape.longest_b, Real(column));
    shape.most_wanted = std::max(shape.most_wanted, Real(product.windows[j].count));
  }
  std::vector<Poly<F>> result;
  const ProductChoice choice = shape.wanted == 0 ? ProductChoice{ProductMethod::kKaratsuba, 0}
                                                 : ChooseProduct(field.costs(), shape);
  const ProductMethod method = choice.method;
  if (method == ProductMethod::kKaratsuba) result = EntryByEntry(field, product, choice.nanos);
  if constexpr (sizeof(Element<F>) <= sizeof(uint32_t)) {
    if (method == ProductMethod::kInterleaved) result = InterleavedProduct(field, product);
  }
  if constexpr (std::is_same_v<F, SmallPrimeField> || std::is_same_v<F, WordField>) {
    if (method == ProductMethod::kTransform) result = TransformProduct(*field.ntt(), product);
  }
  if constexpr (sizeof(Element<F>) > 2) {
    if (method == ProductMethod::kLifted) result = LiftedProduct(field, product);
  } else {
    if (method == ProductMethod::kAdditive) result = AdditiveProduct(field, product, choice.size);
  }
  for (Poly<F>& entry : result) Trim(entry);
  return result;
}

template <Field F>
Poly<F> Multiply(const F& field, View<F> a, View<F> b, Window window) {
  a = Slice(a, {0, window.end()});
  b = Slice(b, {0, window.end()});
  if (a.size() > b.size()) std::swap(a, b);
  // No other method wins on so short a factor, and choosing takes time.
  constexpr size_t kAlwaysPlain = 16;
  Poly<F> result;
  if (a.size() <= (field.costs().has_transforms ? kAlwaysPlain : field.costs().karatsuba_length)) {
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
  template std::vector<Poly<F>> Compute(const F&, MatrixProduct<Element<F>>);           \
  template Poly<F> Multiply(const F&, View<F>, View<F>);                                \
  template Poly<F> Multiply(const F&, View<F>, View<F>, Window);                        \
  template PolyMatrix<F> Multiply(const F&, const PolyMatrix<F>&, const PolyMatrix<F>&, \
                                  std::span<const Window>);                             \
  template std::vector<Poly<F>> MultiplyEach(const F&, View<F>, std::span<const View<F>>, Window)
LISTDEC_FOR_EACH_FIELD(INSTANTIATE);

}  // namespace listdec
