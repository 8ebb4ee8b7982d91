// `listdec protect` and `listdec restore`.
#include <ostream>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "client/cli/command.h"
#include "client/cli/progress.h"
#include "client/cli/text/parse_word.h"
#include "common/json.h"
#include "common/printable.h"
#include "common/status_macros.h"
#include "listdec/protect.h"

namespace listdec::cli {
namespace {

constexpr Flag kRateFlag = {"--rate", "R", "the original's share of the result (default: 0.5)"};

constexpr Flag kCheckFlag = {"--check", "", "report the damage and the margin, and write nothing"};
constexpr Flag kSalvageFlag = {"--salvage", "",
                               "past repair, write what is left, with zeros for the rest"};

constexpr size_t kMaxRangesNamed = 20;

absl::StatusOr<FileInput> InputOf(const Arguments& arguments, const Environment& environment) {
  if (arguments.operands().empty() || !(arguments.Has(kOutputFlag) || arguments.Has(kCheckFlag)))
    return absl::InvalidArgumentError(
        "give the input and the output: IN -o OUT, where - is a pipe");
  if (arguments.operands()[0] != "-") return FileInput{arguments.operands()[0]};
  if (environment.in_is_terminal)
    return absl::InvalidArgumentError("the input is a terminal; give a file or a pipe");
  return FileInput{"<stdin>", &environment.in};
}

FileOutput OutputOf(const Arguments& arguments, const Environment& environment) {
  const std::string path = *arguments.Value(kOutputFlag);
  return {path, path == "-" ? &environment.out : nullptr};
}

// The data may have taken standard output.
std::ostream& ReportStream(const Arguments& arguments, const Environment& environment) {
  const std::string path = arguments.Value(kOutputFlag).value_or("");
  return path == "-" || path == "/dev/stdout" || path == "/dev/fd/1" ? environment.err
                                                                     : environment.out;
}

absl::StatusOr<double> ReadRate(const Arguments& arguments) {
  const std::optional<std::string> text = arguments.Value(kRateFlag);
  const std::optional<double> rate = text ? ParseReal(*text) : ProtectOptions().rate;
  if (rate && *rate >= ProtectOptions::kMinRate && *rate <= ProtectOptions::kMaxRate) return *rate;
  return absl::InvalidArgumentError("--rate is " + Excerpt(*text) +
                                    ", but must be from 0.25 to 0.99");
}

absl::StatusOr<ExitStatus> Protect(const Arguments& arguments, const Environment& environment) {
  ASSIGN_OR_RETURN(const double rate, ReadRate(arguments));
  ASSIGN_OR_RETURN(const FileInput input, InputOf(arguments, environment));
  const FileOutput output = OutputOf(arguments, environment);
  if (output.stream != nullptr && environment.out_is_terminal)
    return absl::InvalidArgumentError("the output is a terminal; give a file or a pipe");
  ASSIGN_OR_RETURN(
      const Protection result,
      ProtectData(input, output,
                  {.rate = rate, .progress = ShowProgress(environment, "protecting")}));
  std::ostream& report = ReportStream(arguments, environment);
  if (arguments.Has(kJsonFlag)) {
    report << Json::Object({{"bytes", result.bytes},
                            {"protected_bytes", result.protected_bytes},
                            {"spans", result.spans}})
                  .Line();
  } else {
    report << absl::StrCat("protected ", Counted(result.bytes, "byte"), " as ",
                           result.protected_bytes, ", in ", Counted(result.spans, "span"), "\n");
  }
  return ExitStatus::kSuccess;
}

Json JsonOf(const Restoration& result) {
  Json lost = Json::Array();
  for (const auto& [begin, end] : result.lost) lost.Append(Json::Array(std::array{begin, end}));
  return Json::Object({{"bytes", result.bytes},
                       {"damaged_shards", result.damaged_shards},
                       {"lost", lost},
                       {"shards", result.shards},
                       {"margin", result.margin},
                       {"scattered", Json::Boolean(result.is_scattered)},
                       {"unreadable_bytes", result.unreadable_bytes},
                       {"version", result.version}});
}

// After a salvage, every range matters.
std::string DescribeLoss(const Restoration& result, bool is_salvaged) {
  std::vector<std::string> ranges;
  uint64_t bytes = 0;
  for (const auto& [begin, end] : result.lost) {
    bytes += end - begin;
    if (is_salvaged || ranges.size() < kMaxRangesNamed)
      ranges.push_back(absl::StrCat(begin, " up to ", end));
  }
  return absl::StrCat(
      "listdec: past repair, so ",
      is_salvaged ? "the output has zeros for what is lost" : "nothing was written",
      !is_salvaged && bytes < result.bytes ? " (--salvage keeps the rest)" : "",
      ". Of the original's ", Counted(result.bytes, "byte"),
      ", these are lost: ", absl::StrJoin(ranges, ", "),
      ranges.size() < result.lost.size() ? absl::StrCat(" and more, ", bytes, " in all\n") : "\n");
}

std::string DescribeRepair(const Restoration& result, bool is_check) {
  std::string text =
      absl::StrCat(is_check ? "can restore " : "restored ", Counted(result.bytes, "byte"), "; ",
                   result.damaged_shards, " of ", result.shards,
                   is_check ? " shards are damaged\n" : " shards were damaged\n");
  if (result.unreadable_bytes > 0)
    absl::StrAppend(&text, "the disk could not read ", result.unreadable_bytes, " bytes\n");
  if (!is_check) return text;
  return absl::StrCat(text, "margin: another ", static_cast<int>(100 * result.margin),
                      result.is_scattered ? "% of the bytes in the worst column may go wrong\n"
                                          : "% of the weakest span may be lost\n");
}

absl::StatusOr<ExitStatus> Restore(const Arguments& arguments, const Environment& environment) {
  for (const Flag& writes : {kOutputFlag, kSalvageFlag})
    RETURN_IF_ERROR(arguments.CheckAtMostOne({kCheckFlag, writes}));
  ASSIGN_OR_RETURN(const FileInput input, InputOf(arguments, environment));
  const bool is_check = arguments.Has(kCheckFlag);
  ASSIGN_OR_RETURN(
      const Restoration result,
      RestoreData(input, is_check ? std::nullopt : std::optional(OutputOf(arguments, environment)),
                  {.salvage = arguments.Has(kSalvageFlag),
                   .progress = ShowProgress(environment, is_check ? "checking" : "restoring")}));
  if (arguments.Has(kJsonFlag)) {
    ReportStream(arguments, environment) << JsonOf(result).Line();
  } else if (result.lost.empty()) {
    ReportStream(arguments, environment) << DescribeRepair(result, is_check);
  } else {
    environment.err << DescribeLoss(result, arguments.Has(kSalvageFlag));
  }
  return result.lost.empty() ? ExitStatus::kSuccess : ExitStatus::kDataLost;
}

}  // namespace

Command ProtectCommand() {
  return {
      .name = "protect",
      .summary = "write a copy of a file that survives heavy damage",
      .synopsis = "IN -o OUT [FLAG...]",
      .description =
          "Writes a file of about twice the size, from which restore repairs any burst over 35% "
          "of\n"
          "it. OUT appears whole or not at all. Either may be - for a pipe. It calls no server.",
      .examples =
          "cd $(mktemp -d) && seq 10000 > numbers\n"
          "listdec protect numbers -o numbers.ldp && rm -r $PWD",
      .flags = {kOutputFlag, kRateFlag},
      .max_operands = 1,
      .run = Protect,
  };
}

Command RestoreCommand() {
  return {
      .name = "restore",
      .summary = "get a file back from its damaged protected copy",
      .synopsis = "IN (-o OUT | --check) [FLAG...]",
      .description =
          "Repairs what protect wrote, and checks the result. If some of it is past repair, it\n"
          "writes nothing, says which bytes are lost and exits with 1. IN and OUT may be - for "
          "a\npipe. It calls no server.",
      .examples =
          "cd $(mktemp -d) && seq 10000 > numbers && listdec protect numbers -o numbers.ldp\n"
          "dd if=/dev/urandom of=numbers.ldp bs=1000 count=35 conv=notrunc status=none\n"
          "listdec restore numbers.ldp -o again && cmp numbers again && rm -r $PWD",
      .flags = {kOutputFlag, kCheckFlag, kSalvageFlag},
      .max_operands = 1,
      .run = Restore,
  };
}

}  // namespace listdec::cli
