// Arithmetic on arrays of field elements: the only place where instruction sets differ.
#ifndef LISTDEC_CORE_FIELD_KERNELS_H_
#define LISTDEC_CORE_FIELD_KERNELS_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

namespace listdec {

// Of the 16 bytes that have only a low nibble, and then of those that have only a high one.
using NibbleImages = std::array<uint8_t, 32>;

// No alignment is required. `out` may equal an input, or lie before it in the same array.
// Thread-safe.
template <class E>
class Kernels {
 public:
  virtual ~Kernels() = default;

  // out[i] = a[i] + b[i], a[i] - b[i] and a[i] b[i].
  virtual void Add(E* out, const E* a, const E* b, size_t n) const = 0;
  virtual void Subtract(E* out, const E* a, const E* b, size_t n) const = 0;
  virtual void Multiply(E* out, const E* a, const E* b, size_t n) const = 0;

  // Modulo a prime below 2^31, an array that these three multiply need not be reduced.
  // out[i] = c a[i].
  virtual void Scale(E* out, const E* a, E c, size_t n) const = 0;
  // out[i] = a[i] + c b[i].
  virtual void AddScaled(E* out, const E* a, const E* b, E c, size_t n) const = 0;
  // out[i] = c a[i] + d b[i].
  virtual void Combine(E* out, const E* a, E c, const E* b, E d, size_t n) const = 0;
  // values[i] = values[i] x[i] + c: one step of Horner's rule at many points.
  virtual void HornerStep(E* values, const E* x, E c, size_t n) const = 0;

  virtual E Dot(const E* a, const E* b, size_t n) const = 0;

  // For elements of up to 64 bits: from integers, returning the largest of them, and back.
  virtual uint64_t Narrow(E* out, const uint64_t* values, size_t n) const = 0;
  virtual void Widen(uint64_t* out, const E* a, size_t n) const = 0;

  // For elements of one byte: applies a map that is linear over GF(2).
  virtual void MapNibbles(E* data, const NibbleImages& images, size_t n) const = 0;

  // Write the i with a[i] = 0, or with a[i] != b[i], ascending, and return how many there are.
  virtual size_t FindZeros(uint32_t* places, const E* a, size_t n) const = 0;
  virtual size_t FindDifferences(uint32_t* places, const E* a, const E* b, size_t n) const = 0;

  // rows[r][i] += factors[r] source[i], for r < count and begin <= i < end.
  virtual void AddToRows(E* const* rows, const E* factors, size_t count, const E* source,
                         size_t begin, size_t end) const = 0;

  // out[i] += the sum over r < count of weights[r] matrix[r stride + i]. With a stride of -1 this
  // is a convolution.
  virtual void AddCombination(E* out, const E* weights, size_t count, const E* matrix,
                              ptrdiff_t stride, size_t n) const = 0;

  // out[r][i] = the sum over j of weights[r in.size() + j] in[j][i], for i < n. No output is an
  // input.
  virtual void MultiplyMatrix(std::span<E* const> out, const E* weights,
                              std::span<const E* const> in, size_t n) const = 0;
  // The same, but it adds to `out`, and the rows of weights are `stride` apart.
  virtual void AddMatrixProduct(std::span<E* const> out, const E* weights, size_t stride,
                                std::span<const E* const> in, size_t n) const = 0;

  // out[i] = (nodes[i] - root) values[i] + links[i] values[i - 1], which multiplies by X - root in
  // a Taylor or Newton basis. Links are 0 or 1, values[-1] is read, and `out` is a separate array.
  virtual void MultiplyByLinear(E* out, const E* values, const E* nodes, const E* links, E root,
                                size_t n) const = 0;
};

// Roots of unity in bit-reversed order, as NttKernels::Prepare leaves them.
template <class E>
struct Twiddles {
  const E* roots;
  const E* quotients;
};

inline constexpr size_t kMinTransformSize = 32;

// Number-theoretic transforms modulo an odd prime. Thread-safe.
template <class E>
class NttKernels {
 public:
  // Wider elements have no use for them.
  static constexpr bool kHasQuotients = sizeof(E) <= sizeof(uint64_t);

  virtual ~NttKernels() = default;

  // Puts plain roots in the form that spares a product by them its division.
  virtual void Prepare(E* roots, E* quotients, size_t n) const = 0;
  // From coefficients to values in bit-reversed order. n is a power of two, at least
  // kMinTransformSize.
  virtual void Forward(E* data, size_t n, Twiddles<E> twiddles) const = 0;
  // The second half of a transform of twice the size, from a residue modulo X^n + 1.
  virtual void ForwardNegacyclic(E* data, size_t n, Twiddles<E> twiddles) const = 0;
  // The way back, times n. Takes the inverse roots.
  virtual void Inverse(E* data, size_t n, Twiddles<E> twiddles) const = 0;
  // out[i] = scale times the sum over t < count of a[t][i] b[t][i], for begin <= i < end. Both
  // bounds are multiples of kMinTransformSize.
  virtual void SumOfProducts(E* out, const E* const* a, const E* const* b, size_t count, E scale,
                             size_t begin, size_t end) const = 0;
};

}  // namespace listdec

#endif  // LISTDEC_CORE_FIELD_KERNELS_H_
