// The server's TLS identity in OpenSSL's terms.
#ifndef LISTDEC_SERVER_WEB_TLS_CONTEXT_H_
#define LISTDEC_SERVER_WEB_TLS_CONTEXT_H_

#include <openssl/ssl.h>

#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "server/transport/tls.h"

namespace listdec::server {

absl::StatusOr<std::shared_ptr<SSL_CTX>> MakeTlsContext(const TlsCredentials& tls);

// As in Origin, after the handshake.
std::string CertificateNameOf(const SSL& connection);

}  // namespace listdec::server

#endif  // LISTDEC_SERVER_WEB_TLS_CONTEXT_H_
