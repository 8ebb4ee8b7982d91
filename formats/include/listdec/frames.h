// Streams of binary frames, each a marker and one or more interleaved words in raw form.
// docs/bytes.md describes them, and when a frame is trusted.
#ifndef LISTDEC_FRAMES_H_
#define LISTDEC_FRAMES_H_

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "listdec/payload.h"
#include "listdec/word_coder.h"

namespace listdec {

struct FrameOptions {
  static constexpr size_t kMaxDepth = 255;

  // Words in a frame, symbol by symbol in turn.
  size_t depth = 1;
  // Bytes before each frame.
  std::string marker = {};
  // If set, each word carries a payload under this key, which may be empty.
  std::optional<std::string> payload_key = {};

  // For decoding. A frame that is cut off gets the default radius.
  std::optional<uint32_t> max_errors = {};
  Algorithm algorithm = Algorithm::kUnspecified;
  // With a payload: stop at the nearest codewords. Without one, decoding always does.
  bool nearest = false;
  // The most chance candidates at which a frame without a payload counts as corrected. The default
  // is just above what an ordinary decoder accepts for DVB.
  double max_chance = 1e-5;

  // For a cyclic code without a payload: a short last frame holds shortened codewords, and is not
  // cut off.
  bool shortened_tail = false;
};

struct DecodedFrame {
  // Ascending, so that a frame has the worst of its words'.
  enum class Verdict : uint8_t { kClean, kCorrected, kAmbiguous, kLost };

  bool good() const { return verdict <= Verdict::kCorrected; }

  Verdict verdict = Verdict::kClean;
  // Empty unless it is good.
  std::string data = {};
  // If max_chance refused a word: the least chance among those.
  std::optional<double> refused_chance = {};
  // A good frame that is one byte value throughout, as idle fill and silence are.
  bool is_fill = false;
  // An ambiguous one whose marker, or the start of a word, is the complement of the rest.
  bool is_inverted = false;
  // A short last one that is not good, and may need shortened_tail.
  bool may_be_shortened = false;
};

// Immutable. To stream, pass any whole number of frames at a time; only the last may be short.
class FrameCoder {
 public:
  static absl::StatusOr<FrameCoder> Make(std::shared_ptr<const WordCoder> words,
                                         FrameOptions options = {});
  static absl::StatusOr<FrameCoder> Make(std::shared_ptr<const Code> code,
                                         FrameOptions options = {}) {
    return Make(WordCoder::Of(std::move(code)), std::move(options));
  }

  // What a frame carries, and what it takes with its marker.
  size_t data_bytes() const;
  size_t frame_bytes() const;

  // Without a payload, the data must fill its frames with elements of the field. An error numbers
  // the frames from `first_frame`.
  absl::StatusOr<std::string> Encode(std::string_view data, uint64_t first_frame = 0) const;

  absl::StatusOr<std::vector<DecodedFrame>> Decode(std::string_view frames) const;

 private:
  FrameCoder(std::shared_ptr<const WordCoder> words, FrameOptions options, Alphabet alphabet,
             std::optional<PayloadFormat> payload);

  absl::Status AddMessages(std::string_view data, uint64_t frame,
                           std::vector<std::vector<uint64_t>>& messages) const;
  // The zeros that each word of a frame leaves out, if the frame has that many bytes and a whole
  // word has `full` symbols.
  size_t Unsent(size_t bytes, size_t full) const;
  std::string WithUnsent(const std::string& bytes, size_t unsent) const;
  std::string WithoutUnsent(const std::string& bytes, size_t unsent) const;
  bool HasMarker(std::string_view frame, uint8_t inversion = 0) const;
  // Judges one word as a frame of its own.
  absl::StatusOr<DecodedFrame> Judge(const Word& word, size_t unsent,
                                     const absl::StatusOr<DecodeResult>& result) const;

  std::shared_ptr<const WordCoder> words_;
  FrameOptions options_;
  Alphabet alphabet_;
  std::optional<PayloadFormat> payload_;
};

}  // namespace listdec

#endif  // LISTDEC_FRAMES_H_
