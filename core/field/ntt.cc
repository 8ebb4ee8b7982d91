#include "core/field/ntt.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/field/kernels/factories.h"
#include "core/field/power.h"

namespace listdec {
namespace {

bool IsPrime(uint32_t odd) {
  for (uint32_t divisor = 3; divisor * divisor <= odd; divisor += 2) {
    if (odd % divisor == 0) return false;
  }
  return true;
}

}  // namespace

size_t MaxTransformSize(uint64_t lowest_limb) {
  return size_t{1} << std::countr_zero((lowest_limb - 1) | kMaxTransformSize);
}

std::span<const std::unique_ptr<const Ntt>> LiftingPrimes(double bits) {
  static std::array<std::once_flag, kInstructionSets> once;
  // Never destroyed: other threads may still be decoding at exit.
  static auto& primes = *new std::array<std::vector<std::unique_ptr<const Ntt>>, kInstructionSets>;
  const auto set = static_cast<size_t>(ActiveInstructionSet());
  std::call_once(once[set], [&] {
    for (uint64_t p = (1U << 31) - kMaxTransformSize + 1; p > 1; p -= kMaxTransformSize) {
      if (IsPrime(p))
        primes[set].push_back(std::make_unique<Ntt>(SmallPrimeArithmetic(p), std::span(&p, 1)));
    }
  });
  size_t count = 0;
  for (; bits > 0 && count < primes[set].size(); ++count)
    bits -= std::log2(primes[set][count]->field().prime());
  return std::span(primes[set]).first(count);
}

template <class A>
NttOf<A>::NttOf(A field, std::span<const uint64_t> prime)
    : field_(std::move(field)),
      prime_(prime.begin(), prime.end()),
      arrays_(MakeKernels(field_)),
      kernels_(MakeNttKernels(field_)) {}

template <class A>
std::shared_ptr<const typename NttOf<A>::Tables> NttOf<A>::TablesFor(size_t size) const {
  const std::scoped_lock lock(mutex_);
  if (tables_ != nullptr && 2 * tables_->roots.size() >= size) return tables_;
  Element non_square{2};
  while (PowerToOrder(field_, non_square, prime_, 2) == Element{1})
    non_square = field_.Add(non_square, Element{1});
  const auto fill = [&](const Element& root, std::vector<Element>& roots,
                        std::vector<Element>& quotients) {
    roots.assign(size / 2, Element{1});
    for (size_t done = 1; done < roots.size(); done *= 2)
      arrays_->Scale(&roots[done], roots.data(), Power(field_, root, size / (4 * done)), done);
    if (NttKernels<Element>::kHasQuotients) quotients.resize(roots.size());
    kernels_->Prepare(roots.data(), quotients.data(), roots.size());
  };
  auto tables = std::make_shared<Tables>();
  const Element root = PowerToOrder(field_, non_square, prime_, size);
  fill(root, tables->roots, tables->quotients);
  fill(field_.Inverse(root), tables->inverse_roots, tables->inverse_quotients);
  tables_ = std::move(tables);
  return tables_;
}

template class NttOf<SmallPrimeArithmetic>;
template class NttOf<WordPrimeArithmetic>;
template class NttOf<BigPrimeArithmetic>;

}  // namespace listdec
