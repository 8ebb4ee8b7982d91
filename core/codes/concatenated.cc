#include "listdec/concatenated.h"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "absl/strings/str_cat.h"
#include "common/status_macros.h"
#include "core/cancellation.h"
#include "core/codes/block_search.h"
#include "core/decode/trellis.h"

namespace listdec {
namespace {

// Of a quantised symbol. It leaves room for noise of twice that.
constexpr float kQuantisedAmplitude = 32;

absl::Status CheckInner(const InnerCode& inner) {
  const auto spans_all = [](const InnerCode::Output& output) {
    return (output.taps & 0xc1) == 0x41;
  };
  const std::vector<InnerCode::Output>& outputs = inner.outputs;
  if (outputs.size() == 1 ? outputs[0].taps == 1 && !outputs[0].inverted
                          : outputs.size() == 2 && std::ranges::all_of(outputs, spans_all))
    return absl::OkStatus();
  return absl::InvalidArgumentError(
      "outputs must be the default one, or two whose taps have bits 0 and 6 and not bit 7");
}

}  // namespace

struct ConcatenatedDecoder::Tables {
  absl::Status Check(const BlockSamples& block) const {
    const size_t length = block.depth == 0 || block.scrambler.size() % block.depth != 0
                              ? 0
                              : block.scrambler.size() / block.depth;
    if (length <= outer.parity || length > outer.code->info().length) {
      return absl::InvalidArgumentError(absl::StrCat(
          "scrambler has ", block.scrambler.size(), " bytes, but must have ", outer.parity + 1,
          " to ", outer.code->info().length, " for each of the ", block.depth, " words"));
    }
    if (const size_t least = 8 * rate * (block.header.size() + block.scrambler.size());
        block.samples.size() < least) {
      return absl::InvalidArgumentError(absl::StrCat("there are ", block.samples.size(),
                                                     " samples, but the header and the block take ",
                                                     least));
    }
    if (std::isnormal(block.amplitude) && block.signal_to_noise > 0 && block.signal_to_noise < 1e6)
      return absl::OkStatus();
    return absl::InvalidArgumentError(absl::StrCat(
        "amplitude is ", block.amplitude, " and signal_to_noise is ", block.signal_to_noise,
        ", but the one must not be 0, and the other must lie between 0 and 1e6"));
  }

  // The header and the block as they were sent, by hard decisions.
  std::string Decide(const BlockSamples& block) const {
    const SignalKernels& kernels = SignalKernels::Active();
    std::vector<int16_t> symbols(block.samples.size());
    kernels.Quantise(block.samples, kQuantisedAmplitude / block.amplitude, symbols.data());
    std::vector<uint8_t> bits(symbols.size() / rate);
    if (rate > 1) {
      kernels.Viterbi(branches, symbols, bits.data());
    } else {
      std::ranges::transform(symbols, bits.begin(), [](int16_t symbol) { return symbol > 0; });
    }
    std::string bytes(block.header.size() + block.scrambler.size(), '\0');
    uint64_t line = 0;
    for (size_t i = 0; i < bytes.size(); ++i) {
      uint64_t eight = 0;
      std::memcpy(&eight, &bits[8 * i], 8);
      line = line << 8 | GatherBits(eight);
      bytes[i] = static_cast<char>(branches.differential ? line ^ line >> 1 : line);
    }
    return bytes;
  }

  bool has_trellis() const { return rate > 1 || branches.differential; }

  OuterCode outer;
  Branches branches;
  size_t rate;
};

bool DecodedBlock::is_whole() const {
  return std::ranges::all_of(chances, [](double chance) { return chance < 1; });
}

absl::StatusOr<ConcatenatedDecoder> ConcatenatedDecoder::Make(std::shared_ptr<const Code> code,
                                                              InnerCode inner) {
  const CodeInfo& info = code->info();
  const auto* const cyclic = std::get_if<CyclicReedSolomonSpec>(&info.spec.family);
  if (cyclic == nullptr || cyclic->parity_first || info.field_size != "256" ||
      info.unique_radius == 0) {
    return absl::InvalidArgumentError(
        "code must be a cyclic_reed_solomon code over GF(2^8) that corrects an error, without "
        "parity_first");
  }
  RETURN_IF_ERROR(CheckInner(inner));
  return ConcatenatedDecoder(std::make_shared<const Tables>(
      Tables{OuterCode(std::move(code)), BranchesOf(inner), inner.outputs.size()}));
}

absl::StatusOr<DecodedBlock> ConcatenatedDecoder::DecodeOrdinarily(
    const BlockSamples& block) const {
  RETURN_IF_ERROR(tables_->Check(block));
  return Guarded(Budget(), [&]() -> absl::StatusOr<DecodedBlock> {
    DecodedBlock decoded = {tables_->Decide(block).substr(block.header.size()), {}};
    std::string word(decoded.bytes.size() / block.depth, '\0');
    for (size_t first = 0; first < block.depth; ++first) {
      for (size_t i = 0, at = first; i < word.size(); ++i, at += block.depth)
        word[i] = static_cast<char>(decoded.bytes[at] ^ block.scrambler[at]);
      decoded.chances.push_back(tables_->outer.Correct(word).value_or(1));
      for (size_t i = 0; i < word.size(); ++i) decoded.bytes[i * block.depth + first] = word[i];
    }
    return decoded;
  });
}

absl::StatusOr<DecodedBlock> ConcatenatedDecoder::Search(const BlockSamples& block,
                                                         DecodedBlock start, uint32_t effort,
                                                         const Budget& budget) const {
  RETURN_IF_ERROR(tables_->Check(block));
  if (start.bytes.size() != block.scrambler.size() || start.chances.size() != block.depth) {
    return absl::InvalidArgumentError("start is not what DecodeOrdinarily gave for this block");
  }
  return Guarded(budget, [&]() -> absl::StatusOr<DecodedBlock> {
    SearchBlock(tables_->outer, tables_->has_trellis() ? &tables_->branches : nullptr,
                tables_->rate, block, std::min(effort, BitOptions::kMaxEffort), start);
    return std::move(start);
  });
}

Cost ConcatenatedDecoder::SearchCost(uint32_t depth, uint32_t effort) const {
  return PredictBlockSearch(tables_->outer, tables_->has_trellis(), depth,
                            std::min(effort, BitOptions::kMaxEffort));
}

}  // namespace listdec
