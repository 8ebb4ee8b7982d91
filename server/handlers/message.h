// The bytes of one request, in the pieces in which they arrived.
#ifndef LISTDEC_SERVER_HANDLERS_MESSAGE_H_
#define LISTDEC_SERVER_HANDLERS_MESSAGE_H_

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/status.h"
#include "listdec/budget.h"
#include "server/admission/work.h"

namespace google::protobuf {
class MessageLite;
}  // namespace google::protobuf

namespace listdec::server {

struct Message {
  static Message Owning(std::string bytes) {
    const auto owner = std::make_shared<const std::string>(std::move(bytes));
    return {.pieces = {*owner}, .owner = owner};
  }

  size_t size() const;

  std::vector<std::string_view> pieces = {};
  // Keeps the pieces alive.
  std::shared_ptr<const void> owner = {};
  // With gzip or deflate.
  bool is_compressed = false;
};

// Of parsing and planning, for the worst common case of one byte for each value.
inline Demand ParseDemand(const Message& message) {
  constexpr double kSecondsPerByte = 1e-8;
  // The byte itself, its uint64, and the smaller arrays that the field outgrew.
  constexpr double kMemoryPerByte = 20;
  const auto size = static_cast<double>(message.size());
  return {.seconds = kSecondsPerByte * size, .kept_bytes = kMemoryPerByte * size};
}

// Gives up when `budget` runs out, or when the arena of `parsed`, if any, passes `max_bytes`.
absl::Status Parse(const Message& message, const Budget& budget, uint64_t max_bytes,
                   google::protobuf::MessageLite& parsed);

// How often the field `number` occurs at the top level. Empty if the message is malformed or has
// more than about `most` fields.
std::optional<uint32_t> CountField(const Message& message, int number, uint32_t most);

}  // namespace listdec::server

#endif  // LISTDEC_SERVER_HANDLERS_MESSAGE_H_
