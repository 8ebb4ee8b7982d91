#include "core/identify/describe.h"

#include <bit>
#include <cmath>
#include <map>
#include <numeric>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "listdec/catalog.h"

namespace listdec::identify {
namespace {

// About the bits that it takes to tell this convention from the most usual.
double Oddity(const CyclicReedSolomonSpec& spec, uint32_t order) {
  const uint32_t parity = spec.length - spec.dimension;
  const bool is_symmetric = (2 * spec.first_root + parity - 1) % order == 0;
  return (spec.root_step == 1 ? 0 : 8 + std::log2(spec.root_step)) + (spec.parity_first ? 2 : 0) +
         (spec.first_root <= 1 ? 0
          : is_symmetric       ? 3
                               : 4 + std::log2(spec.first_root));
}

}  // namespace

std::vector<CodeSpec> SpecsOf(const Finding& finding, uint32_t length) {
  const uint32_t units = finding.size - 1;
  const auto [step, first, parity] = finding.roots;
  const uint32_t order = units / std::gcd(step, units);
  const FieldSpec field = {
      finding.modulus == 0 ? absl::StrCat(finding.size) : absl::StrCat("2^", std::bit_width(units)),
      finding.modulus};
  std::multimap<double, CyclicReedSolomonSpec> specs;
  for (const bool parity_first : {false, true}) {
    if (finding.rotation != 0 && finding.rotation != (parity_first ? length - parity : parity))
      continue;
    // The same roots from the other end have the inverse step, and so has the word backwards.
    for (const bool backwards : {false, true}) {
      const CyclicReedSolomonSpec spec = {
          .length = length,
          .dimension = length - parity,
          .first_root = backwards ? (order - (first + parity - 1) % order) % order : first % order,
          .root_step = backwards == parity_first ? step : units - step,
          .dual_basis = finding.is_dual,
          .parity_first = parity_first,
          .gap = finding.rotation == 0 ? 0 : order - length};
      specs.emplace(Oddity(spec, order), spec);
    }
  }
  std::vector<CodeSpec> found;
  for (const auto& [oddity, spec] : specs) {
    if (found.empty() ||
        (found.size() == 1 && spec.parity_first != specs.begin()->second.parity_first))
      found.push_back({field, spec});
  }
  return found;
}

std::vector<std::string> SettingsOf(const CodeSpec& spec, bool all) {
  std::vector<std::string> settings;
  const auto add = [&](const char* key, const absl::AlphaNum& value, bool is_default = false) {
    if (all || !is_default) settings.push_back(absl::StrCat(key, "=", value));
  };
  const auto* const cyclic = std::get_if<CyclicReedSolomonSpec>(&spec.family);
  const auto* const bch = std::get_if<BchSpec>(&spec.family);
  add("n", cyclic != nullptr ? cyclic->length : bch->length);
  add(cyclic != nullptr ? "k" : "t", cyclic != nullptr ? cyclic->dimension : bch->errors);
  add("field", spec.field.order);
  add("modulus", spec.field.modulus, spec.field.modulus == 0);
  if (cyclic == nullptr) return settings;
  if (cyclic->generator != 0) add("generator", cyclic->generator);
  add("first_root", cyclic->first_root);
  add("root_step", std::max(cyclic->root_step, 1U), cyclic->root_step <= 1);
  add("dual_basis", cyclic->dual_basis ? "true" : "false", !cyclic->dual_basis);
  add("parity_first", cyclic->parity_first ? "true" : "false", !cyclic->parity_first);
  add("gap", cyclic->gap, cyclic->gap == 0);
  return settings;
}

std::string DescriptionOf(const CodeSpec& spec) {
  return absl::StrCat(std::holds_alternative<BchSpec>(spec.family) ? "bch(" : "cyclic(",
                      absl::StrJoin(SettingsOf(spec, false), ","), ")");
}

std::string ListedNameOf(const CodeSpec& spec) {
  for (auto& [name, listed] : ListedCodes()) {
    if (listed.family.index() != spec.family.index()) continue;
    // All have the smallest primitive element, which is the default.
    if (auto* const cyclic = std::get_if<CyclicReedSolomonSpec>(&listed.family))
      cyclic->generator = 0;
    if (SettingsOf(listed, true) == SettingsOf(spec, true)) return name;
  }
  return "";
}

}  // namespace listdec::identify
