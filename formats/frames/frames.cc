#include "listdec/frames.h"

#include <algorithm>
#include <bit>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "common/printable.h"
#include "common/status_macros.h"

namespace listdec {
namespace {

using Verdict = DecodedFrame::Verdict;

// Units of `size` bytes go to the words in turn. A unit that is cut off is dropped.
std::vector<std::string> Deal(std::string_view bytes, size_t size, size_t depth) {
  std::vector<std::string> words(depth);
  for (size_t i = 0; i < bytes.size() / size; ++i) words[i % depth] += bytes.substr(i * size, size);
  return words;
}

std::string Gather(std::span<const std::string> words, size_t size) {
  std::string bytes;
  for (size_t at = 0; at < words[0].size(); at += size) {
    for (const std::string& word : words) bytes.append(word, at, size);
  }
  return bytes;
}

const CyclicReedSolomonSpec* CyclicOf(const CodeInfo& code) {
  return std::get_if<CyclicReedSolomonSpec>(&code.spec.family);
}

// A shortened codeword with zeros after it is a codeword too, so it passes for one that is cut off.
bool EndsInZeros(const Word& word, const Candidate& candidate, const CodeInfo& code) {
  size_t sent = code.length;
  for (auto last = word.erasures.rbegin(); last != word.erasures.rend() && *last + 1 == sent;
       ++last)
    --sent;
  sent *= code.values_per_element;
  return sent < candidate.codeword.size() &&
         std::all_of(
             candidate.codeword.begin() + sent, candidate.codeword.end(),
             [](uint64_t value) { return value == 0; });
}

bool IsOneValue(const std::string& data) {
  return data.find_first_not_of(data[0]) == std::string::npos;
}

// The complement of a cyclic word of 255 bytes is a codeword. So if the signal's sign changes early
// in a frame, it is the bytes before the change that get corrected.
bool StartsInverted(const CodeInfo& code, const Word& word, const Candidate& candidate) {
  constexpr size_t kTellingBytes = 2;
  if (CyclicOf(code) == nullptr || CyclicOf(code)->parity_first || code.length != 255 ||
      code.field_size != "256" || code.message_length < kTellingBytes || !word.erasures.empty())
    return false;
  return std::ranges::equal(
      std::span(word.values).first(kTellingBytes),
      std::span(candidate.message).first(kTellingBytes),
      [](uint64_t received, uint64_t decoded) { return (received ^ decoded) == 0xff; });
}

}  // namespace

absl::StatusOr<FrameCoder> FrameCoder::Make(std::shared_ptr<const WordCoder> words,
                                            FrameOptions options) {
  if (options.depth < 1 || options.depth > FrameOptions::kMaxDepth) {
    return absl::InvalidArgumentError(absl::StrCat(
        "depth is ", options.depth, ", but must be from 1 to ", FrameOptions::kMaxDepth));
  }
  const CodeInfo& code = words->info();
  ASSIGN_OR_RETURN(Alphabet alphabet,
                   Alphabet::Make(code.field_size, code.values_per_element, code.symbol_width));
  if (options.shortened_tail && (CyclicOf(code) == nullptr || options.payload_key)) {
    return absl::InvalidArgumentError(
        "a shortened tail needs a cyclic_reed_solomon code, and no payload");
  }
  std::optional<PayloadFormat> payload;
  if (options.payload_key) {
    ASSIGN_OR_RETURN(payload, PayloadFormat::Of(code));
    if (payload->capacity() == 0) {
      return absl::InvalidArgumentError(
          "a payload needs messages of 10 bytes or more; use a longer code");
    }
  }
  return FrameCoder(std::move(words), std::move(options), std::move(alphabet), payload);
}

FrameCoder::FrameCoder(std::shared_ptr<const WordCoder> words, FrameOptions options,
                       Alphabet alphabet, std::optional<PayloadFormat> payload)
    : words_(std::move(words)),
      options_(std::move(options)),
      alphabet_(std::move(alphabet)),
      payload_(payload) {}

size_t FrameCoder::data_bytes() const {
  return options_.depth * (payload_
                               ? payload_->capacity()
                               : words_->info().message_length * alphabet_.bytes_per_element());
}

size_t FrameCoder::frame_bytes() const {
  return options_.marker.size() +
         options_.depth * words_->info().length * alphabet_.bytes_per_symbol();
}

size_t FrameCoder::Unsent(size_t bytes, size_t full) const {
  const size_t column = options_.depth * alphabet_.bytes_per_symbol();
  const size_t unsent = full - bytes / column;
  return options_.shortened_tail && bytes % column == 0 && unsent < words_->info().message_length
             ? unsent
             : 0;
}

// They are at the message's outer end.
std::string FrameCoder::WithUnsent(const std::string& bytes, size_t unsent) const {
  if (unsent == 0) return bytes;
  const std::string zeros(unsent * alphabet_.bytes_per_symbol(), '\0');
  return CyclicOf(words_->info())->parity_first ? bytes + zeros : zeros + bytes;
}

std::string FrameCoder::WithoutUnsent(const std::string& bytes, size_t unsent) const {
  if (unsent == 0) return bytes;
  const size_t size = unsent * alphabet_.bytes_per_symbol();
  return bytes.substr(CyclicOf(words_->info())->parity_first ? 0 : size, bytes.size() - size);
}

absl::Status FrameCoder::AddMessages(std::string_view data, uint64_t frame,
                                     std::vector<std::vector<uint64_t>>& messages) const {
  if (payload_) {
    const size_t size = payload_->capacity();
    for (size_t i = 0; i < options_.depth; ++i) {
      ASSIGN_OR_RETURN(messages.emplace_back(),
                       payload_->Pack(data.substr(std::min(data.size(), i * size), size),
                                      *options_.payload_key));
    }
    return absl::OkStatus();
  }
  const size_t unsent = Unsent(data.size(), words_->info().message_length);
  if (data.size() < data_bytes() && unsent == 0) {
    return absl::InvalidArgumentError(absl::StrCat(
        "the input ends with ", Counted(data.size(), "byte"), ", but a frame takes ", data_bytes(),
        options_.shortened_tail ? "; a shortened one takes as many symbols for each word"
                                : "; pad it, or use a payload"));
  }
  for (const std::string& bytes : Deal(data, alphabet_.bytes_per_element(), options_.depth)) {
    if (alphabet_.ReadRaw(WithUnsent(bytes, unsent), messages.emplace_back())) continue;
    return absl::InvalidArgumentError(absl::StrCat(
        "frame ", frame, " has a value that is not in the field; for any bytes, use a payload"));
  }
  return absl::OkStatus();
}

absl::StatusOr<std::string> FrameCoder::Encode(std::string_view data, uint64_t first_frame) const {
  std::vector<std::vector<uint64_t>> messages;
  for (size_t at = 0; at < data.size(); at += data_bytes()) {
    RETURN_IF_ERROR(AddMessages(data.substr(at, data_bytes()), first_frame++, messages));
  }
  ASSIGN_OR_RETURN(const auto codewords, words_->Encode(messages));
  std::string frames;
  std::vector<std::string> words;
  for (size_t i = 0; i < codewords.size(); ++i) {
    alphabet_.AppendRaw(codewords[i], words.emplace_back());
    const size_t size = data.substr(i / options_.depth * data_bytes(), data_bytes()).size();
    words.back() = WithoutUnsent(words.back(), Unsent(size, words_->info().message_length));
    if (words.size() < options_.depth) continue;
    frames += options_.marker + Gather(words, alphabet_.bytes_per_symbol());
    words.clear();
  }
  return frames;
}

absl::StatusOr<std::vector<DecodedFrame>> FrameCoder::Decode(std::string_view frames) const {
  std::vector<WordToDecode> words;
  std::vector<DecodedFrame> decoded;
  // Only the last frame may be short.
  size_t unsent = 0;
  const bool may_be_shortened = frames.size() % frame_bytes() != 0 &&
                                CyclicOf(words_->info()) != nullptr && !payload_ &&
                                !options_.shortened_tail;
  for (size_t at = 0; at < frames.size(); at += frame_bytes()) {
    const std::string_view frame = frames.substr(at, frame_bytes());
    decoded.push_back(
        {.verdict = payload_ || HasMarker(frame) ? Verdict::kClean : Verdict::kAmbiguous});
    decoded.back().is_inverted = !decoded.back().good() && HasMarker(frame, 0xff);
    const std::string_view body = frame.substr(std::min(frame.size(), options_.marker.size()));
    unsent = Unsent(body.size(), words_->info().length);
    const bool is_short = frame.size() < frame_bytes();
    if (is_short && options_.shortened_tail && unsent == 0) decoded.back().verdict = Verdict::kLost;
    for (const std::string& bytes : Deal(body, alphabet_.bytes_per_symbol(), options_.depth)) {
      Word word = alphabet_.ReadRawWord(WithUnsent(bytes, unsent), words_->info().length);
      // The radius was chosen for a whole word. A checksum tells the right candidate at any
      // distance.
      const DecodeOptions options = {
          .max_errors = word.erasures.empty() ? options_.max_errors : std::nullopt,
          .algorithm = options_.algorithm,
          .include_codewords = is_short && may_be_shortened,
          .nearest = options_.nearest || !payload_};
      words.push_back({std::move(word), options});
    }
  }
  ASSIGN_OR_RETURN(const auto results, words_->Decode(words));
  for (size_t next = 0; DecodedFrame & frame : decoded) {
    std::vector<std::string> parts;
    for (; parts.size() < options_.depth; ++next) {
      ASSIGN_OR_RETURN(
          DecodedFrame part,
          Judge(words[next].word, &frame == &decoded.back() ? unsent : 0, results[next]));
      frame.verdict = std::max(frame.verdict, part.verdict);
      frame.is_inverted |= part.is_inverted;
      if (const std::optional<double> chance = part.refused_chance) {
        frame.refused_chance = std::min(*chance, frame.refused_chance.value_or(*chance));
      }
      parts.push_back(std::move(part.data));
    }
    frame.may_be_shortened = may_be_shortened && &frame == &decoded.back() && !frame.good();
    if (!frame.good()) continue;
    frame.data = payload_ ? absl::StrJoin(parts, "") : Gather(parts, alphabet_.bytes_per_element());
    frame.is_fill = !payload_ && frame.data.size() > 1 && IsOneValue(frame.data);
  }
  return decoded;
}

// A cyclic code's frame that has slipped by a few bytes decodes well, to the wrong data.
bool FrameCoder::HasMarker(std::string_view frame, uint8_t inversion) const {
  size_t wrong_bits = 0;
  for (size_t i = 0; i < std::min(frame.size(), options_.marker.size()); ++i) {
    wrong_bits += std::popcount(static_cast<uint8_t>(frame[i] ^ options_.marker[i] ^ inversion));
  }
  // One bit in eight.
  return wrong_bits <= options_.marker.size();
}

absl::StatusOr<DecodedFrame> FrameCoder::Judge(const Word& word, size_t unsent,
                                               const absl::StatusOr<DecodeResult>& result) const {
  const bool whole = word.erasures.empty();
  if (absl::IsOutOfRange(result.status()) && !whole) return DecodedFrame{.verdict = Verdict::kLost};
  RETURN_IF_ERROR(result.status());
  DecodedFrame judged = {.verdict = Verdict::kLost};
  size_t errors = 0;
  for (const Candidate& candidate : result->candidates) {
    std::optional<std::string> data = std::string();
    if (payload_) {
      data = payload_->Unpack(candidate.message, *options_.payload_key);
    } else {
      std::string padded;
      alphabet_.AppendRaw(candidate.message, padded);
      data = WithoutUnsent(padded, unsent);
      if (WithUnsent(*data, unsent) != padded) continue;
    }
    if (EndsInZeros(word, candidate, words_->info()))
      return DecodedFrame{.verdict = Verdict::kAmbiguous};
    if (!data) continue;
    if (judged.good()) return DecodedFrame{.verdict = Verdict::kAmbiguous};
    if (!payload_ && unsent == 0 && StartsInverted(words_->info(), word, candidate))
      return DecodedFrame{.verdict = Verdict::kAmbiguous, .is_inverted = true};
    errors = candidate.error_positions.size();
    judged = {.verdict = whole && errors == 0 ? Verdict::kClean : Verdict::kCorrected,
              .data = *std::move(data)};
  }
  if (judged.good() && !payload_ && result->chance_candidates > options_.max_chance &&
      (!whole || errors > words_->info().unique_radius)) {
    return DecodedFrame{.verdict = Verdict::kAmbiguous,
                        .refused_chance = result->chance_candidates};
  }
  return judged;
}

}  // namespace listdec
