#include "core/identify/neighbours.h"

#include <cmath>
#include <numeric>

#include "core/codes/dual_basis.h"

namespace listdec::identify {
namespace {

// In a longer code, only the likeliest first roots are tried, and in a longer one still no other
// modulus.
constexpr double kMaxSweepNanos = 3e7;

double WeighNanos(const CyclicReedSolomonSpec& spec) {
  const double parity = spec.length - spec.dimension;
  return 500 + parity * (2.0 * spec.length + 3 * parity);
}

// The likeliest come first, since several may have the same codewords.
std::vector<CodeSpec> Neighbours(const FieldInfo& field, const CyclicReedSolomonSpec& given) {
  std::vector<CodeSpec> specs;
  const auto size = static_cast<uint32_t>(field.size[0]);
  const auto add = [&](uint64_t modulus, CyclicReedSolomonSpec spec, uint32_t first_root) {
    spec.first_root = first_root;
    if (modulus != field.spec.modulus) spec.generator = 0;
    spec.dual_basis = spec.dual_basis && modulus == kCcsdsModulus;
    specs.push_back({{field.spec.order, modulus}, spec});
  };
  std::vector<CyclicReedSolomonSpec> layouts = {given};
  const auto vary = [&](const auto& change) {
    for (size_t i = 0, count = layouts.size(); i < count; ++i)
      change(layouts.emplace_back(CyclicReedSolomonSpec(layouts[i])));
  };
  vary([](CyclicReedSolomonSpec& spec) { spec.parity_first = !spec.parity_first; });
  const std::vector<CyclicReedSolomonSpec> orders = layouts;
  if (field.spec.modulus == kCcsdsModulus)
    vary([](CyclicReedSolomonSpec& spec) { spec.dual_basis = !spec.dual_basis; });
  if (given.root_step > 1) vary([](CyclicReedSolomonSpec& spec) { spec.root_step = 1; });
  if (given.length + 1 < size)
    vary([&](CyclicReedSolomonSpec& spec) {
      spec.gap = spec.gap == 0 ? size - 1 - spec.length : 0;
    });
  for (const CyclicReedSolomonSpec& layout : layouts) {
    for (const uint32_t first : {given.first_root, 0U, 1U}) add(field.spec.modulus, layout, first);
  }
  if (size == 256 && (given.length - given.dimension) % 2 == 0) {
    for (const bool is_dual : {false, true}) {
      add(kCcsdsModulus,
          {.length = given.length,
           .dimension = given.dimension,
           .root_step = 11,
           .dual_basis = is_dual},
          128 - (given.length - given.dimension) / 2);
    }
  }
  const std::vector<uint32_t> moduli =
      field.degree > 1 ? LogField::Moduli(size) : std::vector<uint32_t>();
  for (size_t i = 0;
       i < moduli.size() && 6 * WeighNanos(given) * static_cast<double>(i) < kMaxSweepNanos; ++i) {
    for (const CyclicReedSolomonSpec& order : orders) {
      for (const uint32_t first : {given.first_root, 0U, 1U}) add(moduli[i], order, first);
    }
  }
  for (uint32_t first = 2; first + 1 < size && WeighNanos(given) * first < kMaxSweepNanos; ++first)
    add(field.spec.modulus, given, first);
  return specs;
}

// As the polynomials that the spec makes of them.
std::vector<Sample> LaidOut(std::span<const Sample> words, const CyclicReedSolomonSpec& spec) {
  std::vector<Sample> samples = InBasis(words, spec.dual_basis);
  const uint32_t parity = spec.length - spec.dimension;
  for (auto& [coefficients, erasures] : samples) {
    if (spec.parity_first) std::ranges::reverse(coefficients);
    coefficients.insert(coefficients.begin() + parity, spec.gap, 0);
    for (uint32_t& j : erasures) {
      if (spec.parity_first) j = spec.length - 1 - j;
      if (j >= parity) j += spec.gap;
    }
  }
  return samples;
}

}  // namespace

std::vector<Sample> InBasis(std::span<const Sample> words, bool is_dual) {
  std::vector<Sample> samples(words.begin(), words.end());
  for (size_t w = 0; w < samples.size() && is_dual; ++w) {
    for (Symbol& symbol : samples[w].coefficients) symbol = kBasisTables.from_dual[symbol];
  }
  return samples;
}

std::optional<std::pair<CodeSpec, Evidence>> FindNeighbour(std::span<const Sample> words,
                                                           const FieldInfo& field,
                                                           const CyclicReedSolomonSpec& given,
                                                           double max_chance) {
  const std::vector<CodeSpec> specs = Neighbours(field, given);
  const double tries = std::log(specs.size());
  std::optional<std::pair<CodeSpec, Evidence>> best;
  std::optional<LogField> logs;
  for (CodeSpec spec : specs) {
    if (!logs || logs->modulus() != spec.field.modulus)
      logs = LogField::Make(field.size[0], spec.field.modulus);
    auto& cyclic = std::get<CyclicReedSolomonSpec>(spec.family);
    const uint32_t units = logs->units();
    if (cyclic.generator == logs->Exp(1)) cyclic.generator = 0;
    const uint32_t step = uint64_t{cyclic.generator == 0 ? 1 : logs->Log(cyclic.generator)} *
                          std::max(cyclic.root_step, 1U) % units;
    if (units / std::gcd(step, units) < cyclic.length + cyclic.gap) continue;
    Evidence evidence = Weigh(*logs, LaidOut(words, cyclic),
                              {step, cyclic.first_root % units, cyclic.length - cyclic.dimension});
    evidence.nats -= tries;
    if (evidence.nats > (best ? best->second.nats + 1 : -std::log(max_chance)))
      best = {spec, std::move(evidence)};
  }
  return best;
}

double NeighbourNanos(const FieldInfo& field, const CyclicReedSolomonSpec& given, size_t words) {
  const double each = WeighNanos(given);
  const auto size = static_cast<double>(field.size[0]);
  return 40 * size * size / field.degree +
         static_cast<double>(words) * (60 * each + 2 * std::min(kMaxSweepNanos, size * each));
}

}  // namespace listdec::identify
