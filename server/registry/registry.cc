#include "server/registry/registry.h"

#include <algorithm>
#include <cstdint>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "common/code_names.h"
#include "common/status_macros.h"
#include "listdec/catalog.h"
#include "listdec/code.h"

namespace listdec::server {
namespace {

constexpr CacheLimits kUnbounded = {.max_entries = UINT32_MAX, .max_bytes = UINT64_MAX};

// A configured code is built once, before any caller waits for it.
Limits ForListed(Limits limits) {
  limits.max_modulus_seconds = limits.max_seconds;
  return limits;
}

// A configuration may take a name that came after the first release, so that it stays valid: those
// of the BCH codes, and the other spellings of QR blocks.
bool IsReserved(const std::string& name) {
  const absl::StatusOr<CodeSpec> spec = SpecOfName(name);
  if (!spec.ok() || std::holds_alternative<BchSpec>(spec->family)) return false;
  return !absl::StartsWithIgnoreCase(name, "qr-") ||
         (name.starts_with("qr-") && absl::ascii_isdigit(name.back()));
}

absl::Status AtOrigin(const ConfiguredCode& code, const absl::Status& status) {
  return {status.code(),
          absl::StrCat(code.origin, ": code ", QuotedName(code.name), ": ", status.message())};
}

}  // namespace

Registry::Registry(const Config& config)
    : limits_(config.limits),
      max_batch_items_(config.max_batch_items),
      listed_codes_(kUnbounded),
      other_codes_(config.cache) {
  for (NamedSpec& code : ListedCodes()) {
    specs_.emplace(std::move(code.name), std::move(code.spec));
  }
}

absl::StatusOr<std::unique_ptr<Registry>> Registry::Create(const Config& config) {
  std::unique_ptr<Registry> registry(new Registry(config));
  std::unordered_map<std::string, std::string> origins;
  for (const ConfiguredCode& code : config.codes) {
    const auto [first, is_new] = origins.emplace(code.name, code.origin);
    const absl::Status status =
        is_new ? registry->AddConfigured(code)
               : absl::InvalidArgumentError("the name is already used at " + first->second);
    if (!status.ok()) return AtOrigin(code, status);
  }
  for (const auto& [name, spec] : registry->specs_) registry->names_.push_back(name);
  std::ranges::sort(registry->names_, NameLess);
  return registry;
}

absl::Status Registry::AddConfigured(const ConfiguredCode& code) {
  if (!IsValidName(code.name)) {
    return absl::InvalidArgumentError(
        absl::StrCat("name must be 1 to ", kMaxNameLength,
                     " letters, digits, '-', '_' and '.', starting with a letter or a digit"));
  }
  if (IsReserved(code.name)) {
    return absl::InvalidArgumentError("a built-in code has this name; choose another");
  }
  specs_.insert_or_assign(code.name, code.spec);
  configured_names_.push_back(code.name);
  return FindByName(code.name, Budget()).status();
}

absl::StatusOr<CodeSpec> Registry::UnlistedSpec(const std::string& name) const {
  // Reading one is not charged for, so it must stay short.
  constexpr size_t kMaxDescriptionBytes = 64 << 10;
  if (!IsShortDescription(std::string_view(name).substr(0, kMaxDescriptionBytes)))
    return SpecOfName(name, configured_names_);
  if (name.size() > kMaxDescriptionBytes) {
    return absl::InvalidArgumentError(absl::StrCat("code.name has ", name.size(),
                                                   " bytes, but a description may have at most ",
                                                   kMaxDescriptionBytes, "; use code.spec"));
  }
  return ParseShortDescription(name, "code.name");
}

CodeOrError Registry::FindByName(const std::string& name, const Budget& budget) {
  if (const auto listed = specs_.find(name); listed != specs_.end()) {
    return listed_codes_.Get(
        name, [&] { return MakeCode(listed->second, ForListed(limits_), budget); }, budget);
  }
  ASSIGN_OR_RETURN(const CodeSpec spec, UnlistedSpec(name));
  return other_codes_.Get("name:" + name, [&] { return MakeCode(spec, limits_, budget); }, budget);
}

CodeOrError Registry::FindBySpec(const std::string& key,
                                 const std::function<absl::StatusOr<CodeSpec>()>& spec,
                                 const Budget& budget) {
  const auto build = [&]() -> CodeOrError {
    ASSIGN_OR_RETURN(const CodeSpec described, spec());
    return MakeCode(described, limits_, budget);
  };
  return other_codes_.Get("spec:" + key, build, budget);
}

std::shared_ptr<const Code> Registry::PeekByName(const std::string& name) {
  return specs_.contains(name) ? listed_codes_.Peek(name) : other_codes_.Peek("name:" + name);
}

std::shared_ptr<const Code> Registry::PeekBySpec(const std::string& key) {
  return other_codes_.Peek("spec:" + key);
}

absl::StatusOr<Cost> Registry::BuildCostByName(const std::string& name) const {
  if (const auto listed = specs_.find(name); listed != specs_.end()) {
    return BuildCost(listed->second, ForListed(limits_));
  }
  ASSIGN_OR_RETURN(const CodeSpec spec, UnlistedSpec(name));
  return BuildCost(spec, limits_);
}

}  // namespace listdec::server
