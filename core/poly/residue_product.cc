// Products over a prime above 2^64, modulo some twenty small primes. Their vector transforms take a
// fifth of the time of one in the field itself.
#include "core/field/residue_system.h"
#include "core/poly/product_methods.h"

namespace listdec {
namespace {

using Residues = std::vector<uint32_t>;

std::vector<std::span<const uint32_t>> CutLike(const Residues& all,
                                               std::span<const View<BigPrimeField>> entries) {
  std::vector<std::span<const uint32_t>> parts;
  parts.reserve(entries.size());
  const uint32_t* next = all.data();
  for (const View<BigPrimeField> entry : entries) {
    parts.emplace_back(next, entry.size());
    next += entry.size();
  }
  return parts;
}

}  // namespace

std::vector<Poly<BigPrimeField>> LiftedProduct(const BigPrimeField& field,
                                               MatrixProduct<BigElement> product) {
  // Converting is dear, so what cannot reach a window goes first.
  const size_t reach = product.LengthOfA() - 1;
  for (size_t j = 0; j < product.columns(); ++j) {
    Window& window = product.windows[j];
    const size_t unused = window.begin - std::min(window.begin, reach);
    window.begin -= unused;
    for (size_t l = 0; l < product.inner; ++l) {
      View<BigPrimeField>& entry = product.b[l * product.columns() + j];
      entry = Slice(entry, {unused, window.end()});
    }
  }
  const ResidueSystem& system = *field.residues();
  const Residues a_digits = system.Digits(product.a);
  const Residues b_digits = system.Digits(product.b);
  std::vector<std::vector<Residues>> residues(product.rows * product.columns(),
                                              std::vector<Residues>(system.primes().size()));
  for (size_t t = 0; t < system.primes().size(); ++t) {
    const Residues a = system.Residues(a_digits, t, true);
    const Residues b = system.Residues(b_digits, t, false);
    std::vector<Residues> entries =
        TransformProduct(*system.primes()[t], {product.rows, product.inner, CutLike(a, product.a),
                                               CutLike(b, product.b), product.windows});
    for (size_t e = 0; e < entries.size(); ++e) residues[e][t] = std::move(entries[e]);
  }
  std::vector<Poly<BigPrimeField>> result;
  result.reserve(residues.size());
  for (std::vector<Residues>& entry : residues) {
    result.push_back(system.Recombine(entry));
    entry.clear();
  }
  return result;
}

}  // namespace listdec
