// A row of the second factor is one array, by degree and then by column, so that a product by X is
// an offset. The rows of the result are then combinations of such arrays.
#include <algorithm>

#include "core/aligned_buffer.h"
#include "core/cancellation.h"
#include "core/poly/product_methods.h"

namespace listdec {

template <Field F>
std::vector<Poly<F>> InterleavedProduct(const F& field, const MatrixProduct<Element<F>>& product) {
  using E = Element<F>;
  // The outputs of one call: whole tiles, and few enough to skip most of the zeros at both ends.
  constexpr size_t kBlock = 2 * AlignedBuffer<E>::kLine;
  const size_t columns = product.columns();
  const size_t inner = product.inner;
  const size_t length = product.LengthOfA();
  const size_t wanted = std::ranges::max(product.windows, {}, &Window::count).count;
  const size_t width = (wanted * columns + kBlock - 1) / kBlock * kBlock;
  const size_t stride = width + (length - 1) * columns;
  const size_t terms = length * inner;
  const size_t size = product.rows * (width + terms) + inner * stride;
  const AlignedBuffer<E> buffer(size);
  E* const sums = buffer.data();
  E* const weights = sums + product.rows * width;
  E* const inputs = weights + product.rows * terms;
  std::fill_n(sums, size, E{});

  // The columns are shifted so that their windows start together. They fill places [first, last).
  size_t first = Window::kAll;
  size_t last = 0;
  for (size_t e = 0; e < product.b.size(); ++e) {
    const Window window = product.windows[e % columns];
    const size_t unused = window.begin - std::min(window.begin, length - 1);
    const View<F> entry = Slice(product.b[e], {unused, window.end() - unused});
    if (entry.empty() || window.count == 0) continue;
    const size_t place = unused + length - 1 - window.begin;
    Scatter(entry, inputs + e / columns * stride + place * columns + e % columns, columns);
    first = std::min(first, place);
    last = std::max(last, place + entry.size());
  }
  // Term t inner + l has the coefficients of degree length - 1 - t in column l of the first factor.
  for (size_t e = 0; e < product.a.size(); ++e) {
    Scatter(product.a[e], weights + e / inner * terms + (length - 1) * inner + e % inner,
            -static_cast<ptrdiff_t>(inner));
  }
  std::vector<const E*> in(terms);
  std::vector<E*> out(product.rows);
  PollMeter meter;
  for (size_t done = 0; done < width; done += kBlock) {
    const size_t begin = first - std::min(first, (done + kBlock - 1) / columns);
    const size_t end = std::min(length, last - std::min(last, done / columns));
    if (begin >= end) continue;
    const E** next = in.data();
    for (size_t t = begin; t < end; ++t) {
      for (size_t l = 0; l < inner; ++l) *next++ = inputs + l * stride + t * columns + done;
    }
    for (size_t i = 0; i < product.rows; ++i) out[i] = sums + i * width + done;
    field.kernels().AddMatrixProduct(out, weights + begin * inner, terms, {in.data(), next},
                                     kBlock);
    meter.Spend(product.rows * terms);
  }
  std::vector<Poly<F>> result(product.rows * columns);
  for (size_t e = 0; e < result.size(); ++e)
    result[e] = Gather(sums + e / columns * width + e % columns, columns,
                       product.windows[e % columns].count);
  return result;
}

#define INSTANTIATE(F) \
  template std::vector<Poly<F>> InterleavedProduct(const F&, const MatrixProduct<Element<F>>&)
INSTANTIATE(Binary8Field);
INSTANTIATE(Binary16Field);
INSTANTIATE(SmallPrimeField);

}  // namespace listdec
