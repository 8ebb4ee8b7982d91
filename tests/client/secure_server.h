// A real server that demands mutual TLS and a token, with right and wrong credentials for it.
#ifndef LISTDEC_TESTS_CLIENT_SECURE_SERVER_H_
#define LISTDEC_TESTS_CLIENT_SECURE_SERVER_H_

#include <string>

#include "tests/client/processes.h"
#include "tests/server/certificates.h"
#include "tests/server/test_support.h"

namespace listdec {

struct CredentialFiles {
  explicit CredentialFiles(const std::string& secret) : token(secret + "\n") {}

  TestCertificates pems = MakeTestCertificates();
  TemporaryFile authority{pems.authority};
  TemporaryFile server_cert{pems.server.certificate};
  TemporaryFile server_key{pems.server.key};
  TemporaryFile cert{pems.client.certificate};
  TemporaryFile key{pems.client.key};
  TemporaryFile token;
};

struct SecureServer {
  CredentialFiles right{"the-right-token-0123456789abcdef"};
  CredentialFiles wrong{"the-wrong-token-0123456789abcdef"};
  ServerChild process{
      {"--tls-cert=" + right.server_cert.path(), "--tls-key=" + right.server_key.path(),
       "--tls-client-ca=" + right.authority.path(), "--token-file=" + right.token.path()}};
};

}  // namespace listdec

#endif  // LISTDEC_TESTS_CLIENT_SECURE_SERVER_H_
