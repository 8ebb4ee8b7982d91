// Feeds arbitrary bytes to every reader of text. What is accepted must print and read back the
// same, and every refusal must name its source.
#include <cstdio>
#include <cstdlib>

#include "client/cli/text/code_description.h"
#include "client/cli/text/format_word.h"
#include "client/cli/text/parse_samples.h"
#include "client/cli/text/parse_shares.h"
#include "client/cli/text/parse_word.h"
#include "common/text_file.h"
#include "google/protobuf/stubs/logging.h"

namespace listdec::cli {
namespace {

void Require(bool condition, const std::string& complaint) {
  if (condition) return;
  std::fprintf(stderr, "%s\n", complaint.c_str());
  std::abort();
}

template <typename T>
bool Accepted(const absl::StatusOr<T>& result) {
  Require(result.ok() || std::string(result.status().message()).starts_with("in:"),
          "no place is named: " + result.status().ToString());
  return result.ok();
}

void Read(uint8_t choice, std::string_view bytes) {
  const absl::StatusOr<std::string> text = DecodeText(bytes, "in");
  if (!Accepted(text)) return;
  const Source source = {"in", *text};
  const uint32_t width = 1 + choice % 2;
  const Alphabet alphabet = (choice / 2 % 2 == 0 ? Alphabet::Make("256", 1, width)
                                                 : Alphabet::Make("18446744073709551629", 2, width))
                                .value();
  const auto base = static_cast<Base>(choice / 4 % 3);
  const size_t length = 1 + choice / 12 % 4;
  const Notation notation = {
      base, choice / 48 == 3,
      choice / 48 == 4 ? std::optional(BitOrder::kHighestFirst) : std::nullopt};
  if (const auto word = ParseWord(source, alphabet, notation, length); Accepted(word)) {
    const auto again =
        ParseWord({"in", FormatWord(*word, alphabet, base)}, alphabet, {base}, length);
    Require(again.ok() && again->values == word->values && again->erasures == word->erasures,
            "a word does not read back");
  }
  Accepted(ParseMessage(source, alphabet, notation, length));
  Accepted(ParseSamples(source, *Alphabet::Make("256", 1, 1), notation,
                        choice % 2 == 0 ? std::nullopt : std::optional(length)));
  Accepted(ParsePairs(source, alphabet, base));
  Accepted(ParseVaultShares(source));
  Accepted(ParseLists(source, alphabet, base, length));
  if (const auto lists = ParseWeights(source, alphabet, base, length); Accepted(lists)) {
    for (const WeightedList& list : *lists) {
      Require(list.symbols.size() == list.weights.size() * alphabet.values_per_symbol(),
              "symbols and weights do not pair up");
    }
  }
  if (const auto spec = ParseCodeDescription(source); Accepted(spec)) {
    const auto again = ParseCodeDescription({"in", FormatCodeDescription(*spec)});
    Require(again.ok() && again->SerializeAsString() == spec->SerializeAsString(),
            "a code does not read back");
  }
}

}  // namespace
}  // namespace listdec::cli

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const google::protobuf::LogSilencer silence;
  if (size > 0) listdec::cli::Read(data[0], {reinterpret_cast<const char*>(data + 1), size - 1});
  return 0;
}
