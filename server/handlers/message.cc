#include "server/handlers/message.h"

#include <utility>

#include "absl/strings/str_cat.h"
#include "common/status_macros.h"
#include "google/protobuf/arena.h"
#include "google/protobuf/io/coded_stream.h"
#include "google/protobuf/message_lite.h"
#include "google/protobuf/wire_format_lite.h"
#include "server/handlers/message_stream.h"

namespace listdec::server {
namespace {

namespace pb = google::protobuf;

// Room for the fields that a batch has beside its items.
constexpr uint64_t kOtherFields = 16;

}  // namespace

size_t Message::size() const {
  size_t bytes = 0;
  for (const std::string_view piece : pieces) bytes += piece.size();
  return bytes;
}

absl::Status Parse(const Message& message, const Budget& budget, uint64_t max_bytes,
                   pb::MessageLite& parsed) {
  MessageStream stream(message, [&] {
    if (parsed.GetArena() != nullptr && parsed.GetArena()->SpaceAllocated() > max_bytes) {
      return absl::InvalidArgumentError(
          absl::StrCat("the request of ", message.size(), " bytes takes more than the limit of ",
                       max_bytes, " bytes once it is parsed; send less at a time"));
    }
    return budget.Check();
  });
  const bool valid = parsed.ParseFromZeroCopyStream(&stream);
  RETURN_IF_ERROR(stream.status());
  if (valid) return absl::OkStatus();
  return absl::InvalidArgumentError(absl::StrCat("the request does not parse as a ",
                                                 parsed.GetTypeName(), "; strings must be UTF-8"));
}

std::optional<uint32_t> CountField(const Message& message, int number, uint32_t most) {
  using Wire = pb::internal::WireFormatLite;
  MessageStream stream(message, absl::OkStatus);
  pb::io::CodedInputStream input(&stream);
  uint32_t count = 0;
  for (uint64_t fields = 0; fields <= most + kOtherFields; ++fields) {
    const uint32_t tag = input.ReadTag();
    if (tag == 0) return input.ConsumedEntireMessage() ? std::optional(count) : std::nullopt;
    // Skipping a group would take time in proportion to its size.
    if (Wire::GetTagWireType(tag) == Wire::WIRETYPE_START_GROUP) break;
    if (!Wire::SkipField(&input, tag)) break;
    if (Wire::GetTagFieldNumber(tag) == number) ++count;
  }
  return std::nullopt;
}

}  // namespace listdec::server
