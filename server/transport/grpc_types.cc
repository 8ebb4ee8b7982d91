#include "server/transport/grpc_types.h"

#include "grpc/grpc_security_constants.h"
#include "server/handlers/errors.h"
#include "server/transport/address.h"

namespace listdec::server {

grpc::Status ToGrpc(const absl::Status& status, const Method* method) {
  if (status.ok()) return {};
  const internal::Status rich =
      RpcStatusOf(status, method != nullptr ? method->request_type() : nullptr);
  // gRPC and Abseil number their status codes alike.
  return {static_cast<grpc::StatusCode>(status.code()), rich.message(),
          rich.details().empty() ? "" : rich.SerializeAsString()};
}

grpc::ByteBuffer ToBuffer(std::string bytes) {
  auto* const owned = new std::string(std::move(bytes));
  const grpc::Slice slice(
      owned->data(), owned->size(), [](void* text) { delete static_cast<std::string*>(text); },
      owned);
  return {&slice, 1};
}

Message TakeMessage(grpc::ByteBuffer& buffer) {
  const auto slices = std::make_shared<std::vector<grpc::Slice>>();
  // Only the C structure says so. gRPC itself relies on a ByteBuffer being just a pointer to that.
  static_assert(sizeof(buffer) == sizeof(grpc_byte_buffer*));
  const grpc_byte_buffer* const inner = *reinterpret_cast<grpc_byte_buffer* const*>(&buffer);
  Message message = {
      .owner = slices,
      .is_compressed = inner != nullptr && inner->data.raw.compression != GRPC_COMPRESS_NONE};
  buffer.Dump(slices.get());
  buffer.Clear();
  message.pieces.reserve(slices->size());
  for (const grpc::Slice& slice : *slices) {
    message.pieces.emplace_back(reinterpret_cast<const char*>(slice.begin()), slice.size());
  }
  return message;
}

Budget::Clock::time_point DeadlineOf(const grpc::ServerContext& context) {
  const auto left = context.deadline() - std::chrono::system_clock::now();
  // No deadline arrives as the end of time, which would overflow another clock.
  if (left > std::chrono::years(1)) return Budget::Clock::time_point::max();
  return Budget::Clock::now() + left;
}

std::optional<std::string_view> Header(const grpc::ServerContext& context, const char* name) {
  const auto found = context.client_metadata().find(name);
  if (found == context.client_metadata().end()) return std::nullopt;
  return std::string_view(found->second.data(), found->second.size());
}

size_t HeaderBytes(const grpc::ServerContext& context) {
  size_t bytes = 0;
  for (const auto& [name, value] : context.client_metadata()) bytes += name.size() + value.size();
  return bytes;
}

Origin OriginOf(const grpc::ServerContext& context, bool has_certificate) {
  Origin origin = {Header(context, "authorization"), "", PeerOf(context.peer())};
  if (!has_certificate) return origin;
  const std::shared_ptr<const grpc::AuthContext> verified = context.auth_context();
  for (const char* property : {GRPC_X509_CN_PROPERTY_NAME, GRPC_X509_SAN_PROPERTY_NAME}) {
    const std::vector<grpc::string_ref> names = verified->FindPropertyValues(property);
    if (names.empty() || names[0].empty()) continue;
    origin.certificate_name = CallerNameOf({names[0].data(), names[0].size()});
    break;
  }
  return origin;
}

}  // namespace listdec::server
