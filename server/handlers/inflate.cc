#include "server/handlers/inflate.h"

#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <array>
#include <utility>

#include "absl/strings/str_cat.h"
#include "common/status_macros.h"

namespace listdec::server {
namespace {

// Real requests rarely shrink further, so most take one pass.
constexpr size_t kUsualRatio = 16;
// The most that deflate allows.
constexpr size_t kMaxRatio = 1032;
// Counting the items of a refused batch holds up a network thread.
constexpr size_t kMaxRefusedBytes = 1 << 20;
constexpr double kSecondsPerByte = 2e-9;
// Takes the header of either gzip or zlib.
constexpr int kAnyHeader = MAX_WBITS + 32;

// The inflated size, or nothing once that passes `most`. Keeps the bytes only if `out` is given.
absl::StatusOr<std::optional<size_t>> Scan(const Message& message, size_t most, std::string* out,
                                           const Budget& budget) {
  z_stream stream = {};
  if (inflateInit2(&stream, kAnyHeader) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_streamp)> release(&stream, inflateEnd);
  std::array<char, 1 << 15> block;
  auto piece = message.pieces.begin();
  for (int result = Z_OK; result != Z_STREAM_END;) {
    RETURN_IF_ERROR(budget.Check());
    for (; stream.avail_in == 0 && piece != message.pieces.end(); ++piece) {
      stream.next_in = reinterpret_cast<const Bytef*>(piece->data());
      stream.avail_in = piece->size();
    }
    stream.next_out = reinterpret_cast<Bytef*>(block.data());
    stream.avail_out = block.size();
    result = inflate(&stream, Z_NO_FLUSH);
    if (result != Z_OK && result != Z_STREAM_END) break;
    if (stream.total_out > most) return std::nullopt;
    if (out != nullptr) out->append(block.data(), block.size() - stream.avail_out);
    if (result == Z_STREAM_END && stream.total_in == message.size()) return stream.total_out;
  }
  return absl::InvalidArgumentError(
      "the request is marked as compressed, but is not one whole gzip or deflate stream");
}

absl::Status TooLarge(size_t max_bytes) {
  return absl::ResourceExhaustedError(
      absl::StrCat("the request inflates to more than the limit of ", max_bytes, " bytes"));
}

// A message that passes the usual ratio is measured before it gets any more memory.
class InflatingHandler final : public Handler {
 public:
  InflatingHandler(std::unique_ptr<Handler> inner, size_t max_bytes)
      : inner_(std::move(inner)), max_bytes_(max_bytes) {}

  Demand Hear(std::optional<Message> message) override {
    if (!message.has_value() || !message->is_compressed) return inner_->Hear(std::move(message));
    compressed_ = std::move(message);
    return Plan(kUsualRatio * compressed_->size(), /*keeps=*/true);
  }

  Next Step(const Budget& budget) override {
    if (!compressed_.has_value()) return inner_->Step(budget);
    std::string bytes;
    if (keeps_) bytes.reserve(most_);
    ASSIGN_OR_RETURN(const std::optional<size_t> size,
                     Scan(*compressed_, most_, keeps_ ? &bytes : nullptr, budget));
    if (!size.has_value()) {
      if (most_ == max_bytes_) return TooLarge(max_bytes_);
      return Plan(kMaxRatio * compressed_->size(), /*keeps=*/false);
    }
    if (!keeps_) return Plan(*size, /*keeps=*/true);
    compressed_.reset();
    return inner_->Hear(Message::Owning(std::move(bytes)));
  }

  std::optional<Reply> NextReply() override { return inner_->NextReply(); }

  std::optional<Reply> RefuseItems(const absl::Status& status) const override {
    if (compressed_.has_value()) {
      absl::StatusOr<Message> message =
          Inflate(*compressed_, std::min(max_bytes_, kMaxRefusedBytes), Budget());
      if (!message.ok()) return std::nullopt;
      inner_->Hear(*std::move(message));
    }
    return inner_->RefuseItems(status);
  }

  bool is_over() const override { return inner_->is_over(); }
  double held_bytes() const override { return inner_->held_bytes(); }

 private:
  Demand Plan(size_t bytes, bool keeps) {
    most_ = std::min(bytes, max_bytes_);
    keeps_ = keeps;
    const auto read = static_cast<double>(compressed_->size());
    return {.seconds = kSecondsPerByte * (read + static_cast<double>(most_)),
            .scratch_bytes = read + (keeps ? static_cast<double>(most_) : 0)};
  }

  const std::unique_ptr<Handler> inner_;
  const size_t max_bytes_;
  std::optional<Message> compressed_;
  // For the next pass.
  size_t most_ = 0;
  bool keeps_ = false;
};

}  // namespace

absl::StatusOr<Message> Inflate(const Message& message, size_t max_bytes, const Budget& budget) {
  std::string bytes;
  ASSIGN_OR_RETURN(const std::optional<size_t> size, Scan(message, max_bytes, &bytes, budget));
  if (!size.has_value()) return TooLarge(max_bytes);
  return Message::Owning(std::move(bytes));
}

std::unique_ptr<Handler> WithInflation(std::unique_ptr<Handler> handler, size_t max_bytes) {
  return std::make_unique<InflatingHandler>(std::move(handler), max_bytes);
}

}  // namespace listdec::server
