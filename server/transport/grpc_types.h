// Between gRPC's types and ours.
#ifndef LISTDEC_SERVER_TRANSPORT_GRPC_TYPES_H_
#define LISTDEC_SERVER_TRANSPORT_GRPC_TYPES_H_

#include <optional>
#include <string>
#include <string_view>

#include "grpcpp/server_context.h"
#include "grpcpp/support/byte_buffer.h"
#include "server/transport/service.h"

namespace listdec::server {

// `method` may be null.
grpc::Status ToGrpc(const absl::Status& status, const Method* method);
grpc::ByteBuffer ToBuffer(std::string bytes);
// Empties the buffer, without a copy.
Message TakeMessage(grpc::ByteBuffer& buffer);

Budget::Clock::time_point DeadlineOf(const grpc::ServerContext& context);
std::optional<std::string_view> Header(const grpc::ServerContext& context, const char* name);
size_t HeaderBytes(const grpc::ServerContext& context);
// It refers to the context.
Origin OriginOf(const grpc::ServerContext& context, bool has_certificate);

}  // namespace listdec::server

#endif  // LISTDEC_SERVER_TRANSPORT_GRPC_TYPES_H_
