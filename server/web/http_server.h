// HTTP/1.1 on Boost.Beast, whose heavy headers stay behind this one.
#ifndef LISTDEC_SERVER_WEB_HTTP_SERVER_H_
#define LISTDEC_SERVER_WEB_HTTP_SERVER_H_

#include <memory>
#include <optional>
#include <string>

#include "server/transport/door.h"
#include "server/web/http.h"

namespace listdec::server {

// `address` is as for Resolve. Its connections count towards the service's, under the same limits.
absl::StatusOr<std::unique_ptr<Door>> OpenHttpServer(const std::string& address, Router router,
                                                     Service& service,
                                                     const std::optional<TlsCredentials>& tls);

}  // namespace listdec::server

#endif  // LISTDEC_SERVER_WEB_HTTP_SERVER_H_
