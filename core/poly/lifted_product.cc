// Products in fields that lack the roots of unity for a transform. Coefficients become integers,
// the product is taken modulo enough transform primes to determine it, and Garner's algorithm
// brings it back. An element of GF(p^d) becomes its d digits followed by d - 1 zeros.
#include <cmath>
#include <type_traits>

#include "core/cancellation.h"
#include "core/poly/product_methods.h"

namespace listdec {
namespace {

using Residues = std::vector<uint32_t>;
using Primes = std::span<const std::unique_ptr<const Ntt>>;

// Of a sum of products of 64-bit numbers.
constexpr double kMaxBits = 192;

Residues Reduce(const SmallPrimeField& /*field*/, View<SmallPrimeField> p, const Ntt& prime) {
  Residues residues(p.size());
  prime.arrays().Scale(residues.data(), p.data(), 1, p.size());
  return residues;
}

Residues Reduce(const WordField& field, View<WordField> p, const Ntt& prime) {
  if (field.degree() == 1) {
    Residues low(p.size());
    Residues high(p.size());
    for (size_t i = 0; i < p.size(); ++i) {
      low[i] = static_cast<uint32_t>(p[i]);
      high[i] = static_cast<uint32_t>(p[i] >> 32);
    }
    prime.arrays().Combine(low.data(), low.data(), 1, high.data(),
                           prime.field().FromInteger(uint64_t{1} << 32), p.size());
    return low;
  }
  const size_t spacing = field.costs().spacing;
  const size_t degree = field.degree();
  Residues residues(p.empty() ? 0 : (p.size() - 1) * spacing + degree);
  std::vector<uint64_t> digits(degree);
  PollMeter meter;
  for (size_t i = 0; i < p.size(); ++i) {
    field.Split(p[i], digits.data());
    for (size_t d = 0; d < degree; ++d)
      residues[i * spacing + d] = prime.field().FromInteger(digits[d]);
    meter.Spend(degree);
  }
  return residues;
}

// In each Recombine, the integer is the sum over t of digits[t] times the product of the first t
// primes, and places[t] is that product in the field.
Poly<SmallPrimeField> Recombine(const SmallPrimeField& field, const std::vector<Residues>& digits,
                                View<SmallPrimeField> places) {
  Residues sum(digits[0].size());
  for (size_t t = 0; t < digits.size(); ++t) {
    field.kernels().AddScaled(sum.data(), sum.data(), digits[t].data(), places[t], sum.size());
  }
  return sum;
}

Poly<WordField> Recombine(const WordField& field, const std::vector<Residues>& digits,
                          View<WordField> places) {
  if (field.degree() == 1) {
    Poly<WordField> sum(digits[0].size());
    Poly<WordField> digit;
    for (size_t t = 0; t < digits.size(); ++t) {
      digit.assign(digits[t].begin(), digits[t].end());
      field.kernels().AddScaled(sum.data(), sum.data(), digit.data(), places[t], sum.size());
      PollBudget();
    }
    return sum;
  }
  const WordPrimeArithmetic& prime = field.prime_field();
  const size_t spacing = field.costs().spacing;
  Poly<WordField> result(digits[0].size() / spacing);
  std::vector<uint64_t> sums(spacing);
  PollMeter meter;
  for (size_t i = 0; i < result.size(); ++i) {
    for (size_t d = 0; d < spacing; ++d) {
      sums[d] = 0;
      for (size_t t = 0; t < digits.size(); ++t) {
        sums[d] = prime.Add(sums[d], prime.Multiply(places[t], digits[t][i * spacing + d]));
      }
    }
    result[i] = field.Reduce(sums.data());
    meter.Spend(spacing);
  }
  return result;
}

// inverses[t][s] is the inverse of prime s modulo prime t, for s < t.
const std::vector<Residues>& GarnerInverses() {
  static const auto& inverses = *new std::vector<Residues>([] {
    const Primes primes = LiftingPrimes(kMaxBits);
    std::vector<Residues> table(primes.size());
    for (size_t t = 0; t < primes.size(); ++t) {
      const SmallPrimeArithmetic& field = primes[t]->field();
      for (size_t s = 0; s < t; ++s) {
        table[t].push_back(field.Inverse(field.FromInteger(primes[s]->field().prime())));
      }
    }
    return table;
  }());
  return inverses;
}

void ToMixedRadix(Primes primes, std::vector<Residues>& residues) {
  for (size_t t = 1; t < residues.size(); ++t) {
    uint32_t* const digit = residues[t].data();
    for (size_t s = 0; s < t; ++s) {
      const uint32_t inverse = GarnerInverses()[t][s];
      primes[t]->arrays().Combine(digit, digit, inverse, residues[s].data(),
                                  primes[t]->field().Negate(inverse), residues[t].size());
    }
    PollBudget();
  }
}

}  // namespace

template <Field F>
std::vector<Poly<F>> LiftedProduct(const F& field, const MatrixProduct<Element<F>>& product) {
  const size_t spacing = field.costs().spacing;
  const auto terms = static_cast<double>(product.inner * product.LengthOfA() * field.info().degree);
  // The margin covers rounding in the logarithms.
  const Primes primes = LiftingPrimes(2 * field.costs().prime_bits + std::log2(terms) + 0.01);

  std::vector<std::vector<Residues>> residues(product.rows * product.columns());
  for (const std::unique_ptr<const Ntt>& prime : primes) {
    std::vector<Residues> storage;
    storage.reserve(product.a.size() + product.b.size());
    MatrixProduct<uint32_t> image = {product.rows, product.inner, {}, {}, product.windows};
    for (const View<F> p : product.a)
      image.a.emplace_back(storage.emplace_back(Reduce(field, p, *prime)));
    for (const View<F> p : product.b)
      image.b.emplace_back(storage.emplace_back(Reduce(field, p, *prime)));
    for (Window& window : image.windows) window = {window.begin * spacing, window.count * spacing};
    std::vector<Residues> entries = TransformProduct(*prime, image);
    for (size_t e = 0; e < entries.size(); ++e) residues[e].push_back(std::move(entries[e]));
  }

  Vector<F> places = {Element<F>{1}};
  for (const std::unique_ptr<const Ntt>& prime : primes) {
    places.push_back(field.Multiply(places.back(), field.FromInteger(prime->field().prime())));
  }
  std::vector<Poly<F>> result;
  result.reserve(residues.size());
  for (std::vector<Residues>& entry : residues) {
    ToMixedRadix(primes, entry);
    result.push_back(Recombine(field, entry, places));
    entry.clear();
  }
  return result;
}

#define INSTANTIATE(F) \
  template std::vector<Poly<F>> LiftedProduct(const F&, const MatrixProduct<Element<F>>&)
INSTANTIATE(SmallPrimeField);
INSTANTIATE(WordField);

}  // namespace listdec
