#include "core/field/ntt.h"

#include <algorithm>
#include <array>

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

Ntt::Ntt(uint32_t prime)
    : field_(prime),
      arrays_(MakeKernels(field_)),
      kernels_(ActiveKernelFactory().MakeNtt(field_)) {}

size_t Ntt::MaxSize(uint32_t prime) {
  return std::min(kMaxSize, size_t{1} << std::countr_zero(prime - 1));
}

std::span<const std::unique_ptr<const Ntt>> Ntt::LiftingPrimes() {
  static std::array<std::once_flag, 3> once;
  // Never destroyed: other threads may still be decoding at exit.
  static auto& primes = *new std::array<std::vector<std::unique_ptr<const Ntt>>, 3>;
  const auto set = static_cast<size_t>(ActiveInstructionSet());
  std::call_once(once[set], [&] {
    for (uint32_t p = (1U << 31) - kMaxSize + 1; p > 1; p -= kMaxSize) {
      if (IsPrime(p)) primes[set].push_back(std::make_unique<Ntt>(p));
    }
  });
  return primes[set];
}

std::shared_ptr<const Ntt::Tables> Ntt::TablesFor(size_t size) const {
  const std::scoped_lock lock(mutex_);
  if (tables_ != nullptr && 2 * tables_->roots.size() >= size) return tables_;
  const uint32_t p = field_.prime();
  uint32_t non_square = 2;
  while (Power(field_, non_square, (p - 1) / 2) == 1) ++non_square;
  const auto fill = [&](uint32_t base, std::vector<uint32_t>& roots,
                        std::vector<uint32_t>& quotients) {
    roots.assign(size / 2, 1);
    for (size_t done = 1; done < roots.size(); done *= 2) {
      arrays_->Scale(&roots[done], roots.data(), Power(field_, base, (p - 1) / (4 * done)), done);
    }
    quotients.reserve(roots.size());
    for (const uint32_t root : roots) quotients.push_back(field_.ShoupQuotient(root));
  };
  auto tables = std::make_shared<Tables>();
  fill(non_square, tables->roots, tables->quotients);
  fill(field_.Inverse(non_square), tables->inverse_roots, tables->inverse_quotients);
  tables_ = std::move(tables);
  return tables_;
}

}  // namespace listdec
