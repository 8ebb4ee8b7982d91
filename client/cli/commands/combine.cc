// `listdec combine`.
#include <ostream>

#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "client/cli/command.h"
#include "client/cli/input.h"
#include "client/cli/text/parse_shares.h"
#include "common/json.h"
#include "common/printable.h"
#include "common/status_macros.h"

namespace listdec::cli {
namespace {

constexpr Flag kThresholdFlag = {"--threshold", "K", "how many true shares it takes"};
constexpr Flag kFieldFlag = {"--field", "F", "for pairs: the prime or the field, such as 2^127-1"};
constexpr Flag kFormatFlag = {"--format", "pairs|vault",
                              "x and y as numbers (the default), or the keys of HashiCorp Vault"};

// That of AES.
constexpr uint64_t kVaultModulus = 0x11b;
constexpr double kNotableChance = 1e-3;

std::string Caution(const Combined& combined, size_t given, uint32_t threshold) {
  if (combined.points < threshold) {
    return absl::StrCat("only ", Counted(combined.points, "share"),
                        " with different x can be used, but the threshold is ", threshold,
                        combined.shares < given
                            ? "; the others are repeated, of another length or outside the field"
                            : "");
  }
  if (combined.secrets.empty()) {
    return absl::StrCat("no secret has ", combined.agreement, " true shares of these ",
                        combined.shares,
                        ", which it takes to tell it from the lies; check the threshold and the "
                        "field, or get more shares");
  }
  if (combined.agreement == threshold)
    return "these are too few shares to notice a lie: a false one would give another secret in "
           "silence";
  if (combined.chance_secrets > kNotableChance)
    return absl::StrFormat("random shares would give %.2g secrets like this, on average",
                           combined.chance_secrets);
  return combined.secrets.size() > 1
             ? "several secrets fit, and the shares cannot show which one is yours"
             : "";
}

absl::StatusOr<ExitStatus> Combine(const Arguments& arguments, const Environment& environment) {
  ASSIGN_OR_RETURN(const std::string format, arguments.Choice(kFormatFlag, {"pairs", "vault"}));
  const bool is_vault = format == "vault";
  if (!arguments.Has(kThresholdFlag))
    return absl::InvalidArgumentError(
        "--threshold is missing; give the number of shares that it takes");
  ASSIGN_OR_RETURN(
      const uint32_t threshold,
      ParseNumber(kThresholdFlag.name, *arguments.Value(kThresholdFlag), 1, UINT32_MAX));
  if (arguments.Has(kFieldFlag) == is_vault) {
    return absl::InvalidArgumentError(
        is_vault ? "--format vault has a field of its own; leave out --field"
                 : "--field is missing; give the prime, such as 2^127-1, or add --format vault");
  }
  const FieldSpec field =
      is_vault ? FieldSpec{"2^8", kVaultModulus} : FieldSpec{*arguments.Value(kFieldFlag)};
  ASSIGN_OR_RETURN(const Alphabet alphabet, Alphabet::Of(field));
  ASSIGN_OR_RETURN(const Source source, ReadInput(arguments, kWordFlag, environment));
  ASSIGN_OR_RETURN(const ShareLines read, is_vault
                                              ? ParseVaultShares(source)
                                              : ParsePairs(source, alphabet, BaseOf(arguments)));
  ASSIGN_OR_RETURN(const Combined combined, CombineShares(read.shares, threshold, field));

  const bool is_json = arguments.Has(kJsonFlag);
  Json secrets = Json::Array();
  for (const Secret& secret : combined.secrets) {
    const std::string value =
        is_vault
            ? absl::BytesToHexString(std::string(secret.value.begin(), secret.value.end()))
            : FormatElement(secret.value, alphabet, is_json ? Base::kDecimal : BaseOf(arguments));
    std::vector<uint64_t> lines;
    for (const size_t share : secret.false_shares) lines.push_back(read.lines[share]);
    secrets.Append(Json::Object({{"secret", value}, {"false_shares", Json::Array(lines)}}));
    if (is_json) continue;
    environment.out << "secret " << value << '\n';
    if (!lines.empty())
      environment.out << "  false shares on " << (lines.size() == 1 ? "line " : "lines ")
                      << absl::StrJoin(lines, " ") << '\n';
  }
  if (is_json) {
    environment.out << Json::Object({{"secrets", secrets},
                                     {"shares", combined.shares},
                                     {"agreement", combined.agreement},
                                     {"checked", Json::Boolean(combined.agreement > threshold)},
                                     {"chance_secrets", combined.chance_secrets}})
                           .Line();
  }
  if (const std::string caution = Caution(combined, read.shares.size(), threshold);
      !caution.empty())
    environment.err << "listdec: " << caution << '\n';
  return combined.secrets.empty() ? ExitStatus::kNoneFound : ExitStatus::kSuccess;
}

}  // namespace

Command CombineCommand() {
  return {
      .name = "combine",
      .summary = "get a secret from Shamir shares, some of them false",
      .synopsis = "--threshold K [--field F | --format vault] [FLAG...] [FILE]",
      .description =
          "Prints each secret that enough shares agree on, with the lines of the false shares. "
          "FILE or\n"
          "standard input has one share on each line. It calls no server. Exits with 1 if there is "
          "no\n"
          "such secret.",
      .examples =
          "printf '1 49\\n2 56\\n3 99\\n4 70\\n' | listdec combine --threshold 2 --field 2^127-1",
      .flags = {kThresholdFlag, kFieldFlag, kFormatFlag, kHexFlag, kDecimalFlag},
      .max_operands = 1,
      .run = Combine,
  };
}

}  // namespace listdec::cli
