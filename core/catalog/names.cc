// Finds a code by its name.
#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "common/code_names.h"
#include "core/catalog/standard_codes.h"
#include "listdec/catalog.h"

namespace listdec {
namespace {

// For qr-VERSION-LEVEL in lower case: the listed name of each size of block.
std::vector<std::string> QrBlockNames(const std::string& name) {
  uint32_t version = 0;
  if (name.size() < 6 || !absl::SimpleAtoi(name.substr(3, name.size() - 5), &version) ||
      name != absl::StrCat("qr-", version, "-", name.substr(name.size() - 1)))
    return {};
  std::vector<std::string> names;
  for (const auto [length, dimension] :
       QrBlockSizes(version, std::string_view("lmqh").find(name.back())))
    names.push_back(absl::StrCat("qr-", length, "-", dimension));
  names.erase(std::ranges::unique(names).begin(), names.end());
  return names;
}

}  // namespace

absl::StatusOr<CodeSpec> SpecOfName(std::string_view name,
                                    std::span<const std::string> other_names) {
  static const std::vector<NamedSpec> listed = ListedCodes();
  const std::string lower = absl::AsciiStrToLower(std::string(name.substr(0, kMaxNameLength)));
  const std::vector<std::string> blocks = QrBlockNames(lower);
  if (blocks.size() > 1) {
    return absl::NotFoundError(absl::StrCat(QuotedName(name), " has blocks of two sizes; give ",
                                            blocks[0], " for the first ones, and ", blocks[1],
                                            " for the others"));
  }
  const std::string_view wanted = !blocks.empty()            ? blocks[0]
                                  : lower.starts_with("qr-") ? lower
                                                             : name;
  const auto found = std::ranges::find(listed, wanted, &NamedSpec::name);
  if (found != listed.end()) return found->spec;
  if (std::optional<CodeSpec> spec = StandardCodeByRule(name)) return *std::move(spec);

  std::string advice = DescribeNamingRule(lower);
  if (advice.empty()) {
    std::vector<std::string> names(other_names.begin(), other_names.end());
    for (const NamedSpec& code : listed) names.push_back(code.name);
    const std::vector<std::string> near = NearNames(name, names);
    advice = near.empty() ? "list the codes to see their names"
                          : absl::StrCat("did you mean ", absl::StrJoin(near, " or "), "?");
  }
  return absl::NotFoundError(absl::StrCat("no code is named ", QuotedName(name), "; ", advice));
}

absl::StatusOr<CodeSpec> FindSpec(std::string_view name_or_description) {
  return IsShortDescription(name_or_description) ? ParseShortDescription(name_or_description)
                                                 : SpecOfName(name_or_description);
}

}  // namespace listdec
