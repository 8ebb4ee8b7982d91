#include "formats/qr/block_decoder.h"

#include <algorithm>
#include <numbers>

#include "absl/strings/str_cat.h"
#include "listdec/catalog.h"
#include "listdec/qr.h"

namespace listdec::qr {
namespace {

// The odds are a guess, so a codeword is also weighed as if they were smaller or larger.
constexpr std::array kScales = {0.5, 1.0, 2.0};

// Let a word weigh the product of its bits' probabilities. If the signs are noise, all codewords
// together weigh 2^-checks on average, so by Markov's inequality this bounds the chance that one
// weighs as much. It holds for any odds, right or wrong.
double NoiseChance(std::span<const float> odds, const std::string& word, int parity) {
  double least = INFINITY;
  for (const double scale : kScales) {
    double cost = -8 * parity * std::numbers::ln2;
    for (size_t i = 0; i < odds.size(); ++i)
      cost +=
          std::log1p(std::exp(((word[i / 8] >> (7 - i % 8) & 1) != 0 ? -scale : scale) * odds[i]));
    least = std::min(least, cost);
  }
  return kScales.size() * std::exp(least);
}

}  // namespace

float BlockDecoder::Load(std::span<const float> odds, int parity) {
  float bits = 0;
  // Within 0.03 of the entropy.
  for (const float each : odds) bits += 1 / (1 + each * each * (0.18F + 0.022F * each * each));
  return bits / static_cast<float>(8 * parity);
}

const Code& BlockDecoder::CodeOf(size_t length, int parity) {
  std::shared_ptr<const Code>& code = codes_[{length, parity}];
  if (code == nullptr) {
    code = MakeCode(SpecOfName(absl::StrCat("qr-", length, "-", length - parity)).value()).value();
    allowance_.Spend(100e3);
  }
  return *code;
}

std::optional<TrustedWord> BlockDecoder::Decode(std::span<const float> odds, int parity,
                                                uint32_t effort) {
  // Blank bits use up a check each, and trust takes about 20.
  if (std::ranges::count_if(odds, [](float each) { return std::abs(each) < 0.2F; }) >
      8 * parity - 20)
    return std::nullopt;
  const Code& code = CodeOf(odds.size() / 8, parity);
  const BitOptions options = {.effort = effort, .max_candidates = 2, .include_codewords = true};
  ++tries_;
  const absl::StatusOr<std::vector<Candidate>> list =
      code.DecodeBits(odds, options, allowance_.budget());
  std::optional<TrustedWord> word;
  if (list.ok() && !list->empty()) {
    word = {std::string((*list)[0].codeword.begin(), (*list)[0].codeword.end()), 0};
    const double rival = list->size() > 1 ? std::exp((*list)[1].score - (*list)[0].score) : 0;
    word->chance = tries_ * NoiseChance(odds, word->bytes, parity) + rival;
    if (word->chance > QrSymbol::kMaxChance) word.reset();
  }
  // The search ends early when it succeeds.
  allowance_.Spend(word ? 50.0 * odds.size()
                        : 1e9 * code.PlanBits(odds, options).value_or(Cost()).seconds);
  return word;
}

bool BlockDecoder::IsCodeword(const std::string& bytes, int parity) {
  const absl::StatusOr<DecodeResult> result =
      CodeOf(bytes.size(), parity).Decode(Received::Packed(bytes), {.max_errors = 0});
  return result.ok() && !result->candidates.empty();
}

}  // namespace listdec::qr
