// The Connect protocol's rules for a unary call: what its headers mean, and how it fails.
#ifndef LISTDEC_SERVER_WEB_CONNECT_H_
#define LISTDEC_SERVER_WEB_CONNECT_H_

#include <chrono>
#include <optional>

#include "absl/status/statusor.h"
#include "server/handlers/methods.h"
#include "server/web/http.h"

namespace listdec::server {

enum class Codec : uint8_t { kJson, kProto };

// Empty for any other content type.
std::optional<Codec> CodecOf(const HttpHead& head);
const char* ContentTypeOf(Codec codec);

struct ConnectOptions {
  bool is_compressed = false;
  std::optional<std::chrono::milliseconds> timeout = {};
};

absl::StatusOr<ConnectOptions> ReadConnectOptions(const HttpHead& head);

// `method` may be null.
HttpResponse ErrorResponse(const absl::Status& status, const Method* method);

}  // namespace listdec::server

#endif  // LISTDEC_SERVER_WEB_CONNECT_H_
