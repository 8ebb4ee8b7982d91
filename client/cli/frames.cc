#include "client/cli/frames.h"

#include <algorithm>
#include <array>
#include <ostream>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "client/cli/input.h"
#include "client/cli/progress.h"
#include "client/cli/service_coder.h"
#include "client/cli/text/parse_word.h"
#include "common/json.h"
#include "common/printable.h"
#include "common/status_macros.h"
#include "listdec/frames.h"

namespace listdec::cli {
namespace {

constexpr size_t kWordsPerBatch = 1024;
constexpr size_t kBytesPerBatch = 1 << 20;
constexpr size_t kMaxFramesNamed = 20;

absl::StatusOr<FrameOptions> ReadFrameOptions(const Arguments& arguments) {
  FrameOptions options = {.shortened_tail = arguments.Has(kShortenedTailFlag)};
  ASSIGN_OR_RETURN(options.depth,
                   ParseNumber(kInterleaveFlag.name, arguments.Value(kInterleaveFlag).value_or("1"),
                               1, FrameOptions::kMaxDepth));
  std::string hex = arguments.Value(kMarkerFlag).value_or("");
  if (hex.starts_with("0x")) hex.erase(0, 2);
  if (hex.size() % 2 != 0 || !std::ranges::all_of(hex, absl::ascii_isxdigit)) {
    return absl::InvalidArgumentError("--marker is " + Excerpt(hex) +
                                      ", but must be whole bytes in hexadecimal, such as 1acffc1d");
  }
  // Abseil has no conversion that every supported version offers without a warning.
  for (size_t at = 0; at < hex.size(); at += 2) {
    options.marker.push_back(static_cast<char>(std::stoi(hex.substr(at, 2), nullptr, 16)));
  }
  if (const std::optional<std::string> text = arguments.Value(kMaxChanceFlag)) {
    options.max_chance = ParseReal(*text).value_or(-1);
    if (options.max_chance < 0) {
      return absl::InvalidArgumentError("--max-chance is " + Excerpt(*text) +
                                        ", but must be a number such as 0.02");
    }
  }
  return options;
}

// Gives frames in raw form, as many as have arrived, so that a slow pipe is answered at once.
class FrameInput {
 public:
  FrameInput(ByteInput input, size_t frame_bytes, size_t depth, std::optional<Packing> packing)
      : input_(std::move(input)),
        size_(frame_bytes),
        most_(
            std::max(frame_bytes, std::min(kWordsPerBatch / depth * frame_bytes, kBytesPerBatch))),
        packing_(std::move(packing)) {}

  // Only the last may be short. Empty at the end.
  absl::StatusOr<std::string> Next() {
    while (!has_ended_ && pending_.size() < size_) {
      ASSIGN_OR_RETURN(const std::string bytes, input_.ReadSome(most_));
      pending_ += packing_ ? packing_->Unpack(bytes) : bytes;
      has_ended_ = bytes.empty();
      if (has_ended_ && packing_) pending_.resize(pending_.size() - packing_->spare_bytes());
    }
    const std::string frames =
        pending_.substr(0, has_ended_ ? size_ : std::min(pending_.size(), most_) / size_ * size_);
    pending_.erase(0, frames.size());
    return frames;
  }

 private:
  ByteInput input_;
  size_t size_;
  size_t most_;
  std::optional<Packing> packing_;
  std::string pending_;
  bool has_ended_ = false;
};

// For frames, or else for their data, which with a payload is plain bytes.
absl::StatusOr<std::optional<Packing>> ReadPacking(const Arguments& arguments,
                                                   const ChosenCode& code,
                                                   const FrameOptions& options, bool of_frames) {
  ASSIGN_OR_RETURN(const Notation notation, ReadNotation(arguments));
  if (!notation.packed || (!of_frames && options.payload_key)) return std::nullopt;
  return Packing(code.alphabet, *notation.packed, of_frames ? options.marker.size() : 0,
                 options.depth * (of_frames ? size_t{code.info.length()} * code.info.symbol_width()
                                            : code.info.message_length()));
}

class FrameTally {
 public:
  void Add(const DecodedFrame& frame) {
    ++counts_[static_cast<size_t>(frame.verdict)];
    if (!frame.good() && ++left_out_ <= kMaxFramesNamed) named_.push_back(frames_);
    if (const std::optional<double> chance = frame.refused_chance) {
      least_refused_chance_ = std::min(*chance, least_refused_chance_.value_or(*chance));
    }
    fill_ += frame.is_fill ? 1 : 0;
    inverted_ += frame.is_inverted ? 1 : 0;
    may_be_shortened_ = frame.may_be_shortened;
    ++frames_;
  }

  uint64_t frames() const { return frames_; }
  bool all_good() const { return left_out_ == 0; }

  std::string Summary(bool json) const {
    Json object = Json::Object();
    std::vector<std::string> parts;
    for (size_t verdict = 0; verdict < counts_.size(); ++verdict) {
      object.Set(kVerdictNames[verdict], counts_[verdict]);
      parts.push_back(absl::StrCat(counts_[verdict], " ", kVerdictNames[verdict]));
    }
    object.Set("dropped", Json::Array(named_));
    if (fill_ > 0) object.Set("fill", fill_);
    if (inverted_ > 0) object.Set("inverted", inverted_);
    if (may_be_shortened_) object.Set("try", kShortenedTailFlag.name);
    if (json) return object.Line();
    std::string text = absl::StrCat("listdec: ", Counted(frames_, "frame"), ": ",
                                    absl::StrJoin(parts, ", "), "\n");
    if (fill_ > 0)
      absl::StrAppend(&text, "listdec: one byte value throughout, as idle fill is, but written: ",
                      Counted(fill_, "frame"), "\n");
    if (inverted_ > 0)
      absl::StrAppend(&text, "listdec: inverted, as a whole or from early on: ",
                      Counted(inverted_, "frame"), "\n");
    if (all_good()) return text;
    absl::StrAppend(&text, "listdec: left out, counting from 0: ", absl::StrJoin(named_, " "),
                    left_out_ > named_.size() ? " ...\n" : "\n");
    if (may_be_shortened_)
      text +=
          "listdec: the last frame is short; if it is a shortened codeword and not cut off, add "
          "--shortened-tail\n";
    if (!least_refused_chance_) return text;
    return absl::StrCat(text, "listdec: a --max-chance above ", *least_refused_chance_,
                        " would pass more, some perhaps wrongly\n");
  }

 private:
  static constexpr std::array kVerdictNames = {"clean", "corrected", "ambiguous", "lost"};

  uint64_t frames_ = 0;
  uint64_t left_out_ = 0;
  uint64_t fill_ = 0;
  uint64_t inverted_ = 0;
  bool may_be_shortened_ = false;
  std::array<uint64_t, kVerdictNames.size()> counts_ = {};
  std::vector<uint64_t> named_;
  std::optional<double> least_refused_chance_;
};

}  // namespace

absl::Status CheckFrameFlags(const Arguments& arguments) {
  for (const Flag& flag : {kInterleaveFlag, kMarkerFlag, kMaxChanceFlag, kShortenedTailFlag}) {
    if (arguments.Has(flag) && !arguments.Has(kRawFlag)) {
      return absl::InvalidArgumentError(
          absl::StrCat(flag.name, " is for binary frames; add --raw"));
    }
  }
  for (const char* name :
       {"--hex", "--decimal", "--base64", "--word", "--message", "--text", "--codewords",
        "--side-information", "--write-side-information", "--output"}) {
    RETURN_IF_ERROR(arguments.CheckAtMostOne({kRawFlag, {name, "", ""}}));
  }
  return absl::OkStatus();
}

absl::StatusOr<ExitStatus> EncodeFrames(const ChosenCode& code, const Arguments& arguments,
                                        const Environment& environment) {
  ASSIGN_OR_RETURN(FrameOptions options, ReadFrameOptions(arguments));
  ASSIGN_OR_RETURN(options.payload_key, ReadPayloadKey(arguments));
  ASSIGN_OR_RETURN(const FrameCoder coder, FrameCoder::Make(MakeServiceCoder(code), options));
  ASSIGN_OR_RETURN(ByteInput stream, ByteInput::Open(arguments, environment));
  ASSIGN_OR_RETURN(const std::optional<Packing> unpacking,
                   ReadPacking(arguments, code, options, false));
  ASSIGN_OR_RETURN(std::optional<Packing> packing, ReadPacking(arguments, code, options, true));
  FrameInput input(std::move(stream), coder.data_bytes(), options.depth, unpacking);
  Progress progress(environment, "frames encoded");
  for (size_t done = 0; environment.out.flush(); progress.Set(done)) {
    ASSIGN_OR_RETURN(const std::string data, input.Next());
    if (data.empty()) break;
    const absl::StatusOr<std::string> frames = coder.Encode(data, done);
    if (absl::IsInvalidArgument(frames.status()) && !options.payload_key) {
      return absl::InvalidArgumentError(absl::StrCat(frames.status().message(), ": add --payload",
                                                     code.info.spec().has_cyclic_reed_solomon() &&
                                                             !options.shortened_tail &&
                                                             data.size() < coder.data_bytes()
                                                         ? ", or --shortened-tail"
                                                         : ""));
    }
    RETURN_IF_ERROR(frames.status());
    environment.out << (packing ? packing->Pack(*frames) : *frames);
    done += frames->size() / coder.frame_bytes();
  }
  if (packing) environment.out << packing->Finish();
  return ExitStatus::kSuccess;
}

absl::StatusOr<ExitStatus> DecodeFrames(const ChosenCode& code, const v1::DecodeOptions& decoding,
                                        const Arguments& arguments,
                                        const Environment& environment) {
  ASSIGN_OR_RETURN(FrameOptions options, ReadFrameOptions(arguments));
  if (decoding.has_payload()) options.payload_key = decoding.payload().key();
  if (decoding.has_max_errors()) options.max_errors = decoding.max_errors();
  options.algorithm = static_cast<Algorithm>(decoding.algorithm());
  options.nearest = decoding.nearest();
  ASSIGN_OR_RETURN(const FrameCoder coder, FrameCoder::Make(MakeServiceCoder(code), options));
  ASSIGN_OR_RETURN(ByteInput stream, ByteInput::Open(arguments, environment));
  ASSIGN_OR_RETURN(const std::optional<Packing> unpacking,
                   ReadPacking(arguments, code, options, true));
  ASSIGN_OR_RETURN(std::optional<Packing> packing, ReadPacking(arguments, code, options, false));
  FrameInput input(std::move(stream), coder.frame_bytes(), options.depth, unpacking);
  FrameTally tally;
  for (Progress progress(environment, "frames decoded"); environment.out.flush();
       progress.Set(tally.frames())) {
    ASSIGN_OR_RETURN(const std::string bytes, input.Next());
    if (bytes.empty()) break;
    ASSIGN_OR_RETURN(const std::vector<DecodedFrame> frames, coder.Decode(bytes));
    for (const DecodedFrame& frame : frames) {
      tally.Add(frame);
      environment.out << (packing ? packing->Pack(frame.data) : frame.data);
    }
  }
  if (packing) environment.out << packing->Finish();
  environment.err << tally.Summary(arguments.Has(kJsonFlag));
  return tally.all_good() ? ExitStatus::kSuccess : ExitStatus::kDataLost;
}

}  // namespace listdec::cli
