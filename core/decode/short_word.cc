#include "core/decode/short_word.h"

#include <algorithm>
#include <array>

namespace listdec {

template <Field F>
ShortWordDecoder<F>::ShortWordDecoder(const Grs<F>& code)
    : code_(code),
      syndromes_(code.length() - code.dimension()),
      shares_(code.length() * syndromes_),
      powers_((syndromes_ / 2 + 1) * kMaxLength) {
  const F& field = code.field();
  std::fill_n(powers_.data(), (syndromes_ / 2 + 1) * kMaxLength, 0);
  for (size_t i = 0; i < code.length(); ++i) {
    const Vector<F> powers = Powers(field, code.points().points()[i], syndromes_ + 1);
    field.kernels().Scale(shares_.data() + i * syndromes_, powers.data(), code.checks()[i],
                          syndromes_);
    for (size_t j = 0; j <= syndromes_ / 2; ++j) powers_.data()[j * kMaxLength + i] = powers[j];
  }
}

template <Field F>
std::optional<Vector<F>> ShortWordDecoder<F>::Decode(View<F> word, size_t max_errors) const {
  using E = Element<F>;
  const F& field = code_.field();
  const Kernels<E>& kernels = field.kernels();
  const size_t n = word.size();

  // Berlekamp and Massey's algorithm. A row is a recurrence C, then C times the power sums, so that
  // a step is one pass. The zeros before a row let a load shift it. A row matters only up to a
  // factor, so no step waits for a division.
  constexpr size_t kRow = 3 * kMaxSyndromes;
  alignas(kCacheLine) std::array<E, 3 * kRow> rows = {};
  E* current = &rows[kMaxSyndromes];
  E* previous = current + kRow;
  E* spare = previous + kRow;
  const size_t sums = max_errors + 1;
  const size_t width = AlignedBuffer<E>::RoundUp(sums + syndromes_);
  current[0] = 1;
  kernels.AddCombination(current + sums, word.data(), n, shares_.data(),
                         static_cast<ptrdiff_t>(syndromes_), syndromes_);
  std::copy_n(current, width, previous);
  size_t errors = 0;
  E previous_discrepancy = 1;
  for (size_t r = 0, shift = 1; r < syndromes_; ++r, ++shift) {
    const E discrepancy = current[sums + r];
    if (discrepancy == 0) continue;
    kernels.Combine(spare, current, previous_discrepancy, previous - shift, discrepancy, width);
    std::swap(current, spare);
    if (2 * errors > r) continue;
    errors = r + 1 - errors;
    if (errors > max_errors) return std::nullopt;
    std::swap(previous, spare);
    previous_discrepancy = discrepancy;
    shift = 0;
  }

  Vector<F> codeword = Copy(word);
  if (errors == 0) return code_.MessageOfCodeword(std::move(codeword));
  // The locator and the numerator are the two parts of the row, reversed.
  alignas(kCacheLine) std::array<std::array<E, kMaxLength>, 3> values = {};
  auto& [locator, numerator, slope] = values;
  const auto evaluate = [&](E* out, const E* highest_first, size_t count, size_t degree,
                            ptrdiff_t step) {
    kernels.AddCombination(out, highest_first, count, powers_.data() + degree * kMaxLength,
                           -step * static_cast<ptrdiff_t>(kMaxLength),
                           AlignedBuffer<E>::RoundUp(n));
  };
  evaluate(locator.data(), current, errors + 1, errors, 1);
  std::array<uint32_t, kMaxSyndromes / 2> places;
  if (kernels.FindZeros(places.data(), locator.data(), n) < errors) return std::nullopt;
  evaluate(numerator.data(), current + sums, errors, errors - 1, 1);
  // In characteristic 2 the derivative keeps only the odd terms.
  const size_t odd_terms = (errors + 1) / 2;
  for (size_t t = 0; t < odd_terms; ++t) spare[t] = current[1 - errors % 2 + 2 * t];
  evaluate(slope.data(), spare, odd_terms, 2 * (odd_terms - 1), 2);
  for (const uint32_t i : std::span(places).first(errors)) {
    codeword[i] ^=
        field.Multiply(numerator[i], field.Inverse(field.Multiply(slope[i], code_.checks()[i])));
  }
  return code_.MessageOfCodeword(std::move(codeword));
}

template class ShortWordDecoder<Binary8Field>;

}  // namespace listdec
