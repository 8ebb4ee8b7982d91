// `listdec corrupt`.
#include <ostream>
#include <random>

#include "absl/strings/str_cat.h"
#include "client/cli/command.h"
#include "client/cli/damage.h"
#include "client/cli/input.h"
#include "client/cli/service.h"
#include "client/cli/text/format_word.h"
#include "client/cli/text/parse_word.h"
#include "common/json.h"
#include "common/status_macros.h"

namespace listdec::cli {
namespace {

constexpr Flag kErrorsFlag = {"--errors", "N", "change exactly this many symbols"};
constexpr Flag kErasuresFlag = {"--erasures", "N", "replace this many other symbols by ?"};
constexpr Flag kSeedFlag = {"--seed", "N",
                            "the same seed does the same damage (default: a random seed)"};

absl::StatusOr<DamageOptions> ReadOptions(const Arguments& arguments) {
  ASSIGN_OR_RETURN(const auto errors, arguments.Number<uint32_t>(kErrorsFlag));
  ASSIGN_OR_RETURN(const auto erasures, arguments.Number<uint32_t>(kErasuresFlag));
  ASSIGN_OR_RETURN(const auto seed, arguments.Number<uint64_t>(kSeedFlag));
  if (!errors && !erasures) {
    return absl::InvalidArgumentError("say how much to damage: --errors N, --erasures N or both");
  }
  return DamageOptions{.errors = errors.value_or(0),
                       .erasures = erasures.value_or(0),
                       .seed = seed ? *seed : std::random_device()()};
}

void ReportSeed(uint64_t seed, const Arguments& arguments, const Environment& environment) {
  if (arguments.Has(kSeedFlag)) return;
  environment.err << absl::StrCat("listdec: --seed ", seed, " repeats this damage\n");
}

absl::StatusOr<ExitStatus> CorruptRaw(DamageOptions options, const ChosenCode& code,
                                      const Arguments& arguments, const Environment& environment) {
  for (const Flag& flag : {kErasuresFlag, kJsonFlag, kWordFlag, kHexFlag}) {
    RETURN_IF_ERROR(arguments.CheckAtMostOne({kRawFlag, flag}));
  }
  ASSIGN_OR_RETURN(ByteInput input, ByteInput::Open(arguments, environment));
  ReportSeed(options.seed, arguments, environment);
  const size_t size = code.info.length() * code.alphabet.bytes_per_symbol();
  for (; environment.out.good(); ++options.seed) {
    ASSIGN_OR_RETURN(std::string bytes, input.Read(size));
    if (bytes.empty()) break;
    Word word;
    if (bytes.size() < size || !code.alphabet.ReadRaw(bytes, word.values)) {
      return absl::InvalidArgumentError(absl::StrCat(input.name(), " must hold whole words of ",
                                                     size,
                                                     " bytes, with every element in the field"));
    }
    ASSIGN_OR_RETURN(const DamagedWord damaged, Damage(std::move(word), code.alphabet, options));
    bytes.clear();
    code.alphabet.AppendRaw(damaged.word.values, bytes);
    environment.out << bytes;
  }
  return ExitStatus::kSuccess;
}

absl::StatusOr<ExitStatus> Corrupt(const Arguments& arguments, const Environment& environment) {
  RETURN_IF_ERROR(arguments.CheckAtMostOne({kRawFlag, kBase64Flag}));
  ASSIGN_OR_RETURN(const DamageOptions options, ReadOptions(arguments));
  ASSIGN_OR_RETURN(const ChosenCode code, ChosenCode::Open(arguments, environment));
  if (arguments.Has(kRawFlag)) return CorruptRaw(options, code, arguments, environment);
  ASSIGN_OR_RETURN(const Source source, ReadInput(arguments, kWordFlag, environment));
  ASSIGN_OR_RETURN(const Notation notation, ReadNotation(arguments));
  ASSIGN_OR_RETURN(Word word, ParseWord(source, code.alphabet, notation, code.info.length()));
  ASSIGN_OR_RETURN(const DamagedWord damaged, Damage(std::move(word), code.alphabet, options));

  if (arguments.Has(kJsonFlag)) {
    environment.out << Json::Object({{"word", WordJson(damaged.word, code.alphabet)},
                                     {"error_positions", Json::Array(damaged.error_positions)},
                                     {"erasures", Json::Array(damaged.word.erasures)},
                                     {"seed", absl::StrCat(options.seed)}})
                           .Line();
    return ExitStatus::kSuccess;
  }
  ReportSeed(options.seed, arguments, environment);
  environment.out << FormatWord(damaged.word, code.alphabet, notation.base) << '\n';
  return ExitStatus::kSuccess;
}

}  // namespace

Command CorruptCommand() {
  return {
      .name = "corrupt",
      .summary = "damage a word with random errors and erasures",
      .synopsis = "--code CODE [--errors N] [--erasures N] [FLAG...] [FILE | --word SYMBOLS]",
      .description =
          "Reads a word from FILE or standard input, and prints it with damage at random "
          "positions.\n"
          "Symbols that are already erased stay erased. --json also gives the positions.",
      .examples =
          "listdec encode --code qr-26-9 --text 'Hi there!' |\n"
          "  listdec corrupt --code qr-26-9 --errors 6 --erasures 3 --seed 1",
      .flags = {kCodeFlag, kErrorsFlag, kErasuresFlag, kSeedFlag, kWordFlag, kHexFlag, kDecimalFlag,
                kBase64Flag, kRawFlag},
      .max_operands = 1,
      .run = Corrupt,
  };
}

}  // namespace listdec::cli
