#include "server/web/tls_context.h"

#include <openssl/err.h>
#include <openssl/x509v3.h>

#include <vector>

#include "server/transport/credentials.h"

namespace listdec::server {
namespace {

std::shared_ptr<BIO> Reading(const std::string& text) {
  return {BIO_new_mem_buf(text.data(), static_cast<int>(text.size())), BIO_free};
}

std::vector<std::shared_ptr<X509>> CertificatesOf(const std::string& pem) {
  std::vector<std::shared_ptr<X509>> all;
  const std::shared_ptr<BIO> input = Reading(pem);
  while (X509* const next = PEM_read_bio_X509(input.get(), nullptr, nullptr, nullptr))
    all.emplace_back(next, X509_free);
  return all;
}

std::string NameOf(const ASN1_STRING* text) {
  unsigned char* bytes = nullptr;
  const int size = ASN1_STRING_to_UTF8(&bytes, text);
  if (size < 0) return "";
  std::string name = CallerNameOf({reinterpret_cast<char*>(bytes), static_cast<size_t>(size)});
  OPENSSL_free(bytes);
  return name;
}

}  // namespace

absl::StatusOr<std::shared_ptr<SSL_CTX>> MakeTlsContext(const TlsCredentials& tls) {
  const std::shared_ptr<SSL_CTX> context(SSL_CTX_new(TLS_server_method()), SSL_CTX_free);
  SSL_CTX* const raw = context.get();
  const auto chain = CertificatesOf(tls.certificate_chain);
  const std::shared_ptr<EVP_PKEY> key(
      PEM_read_bio_PrivateKey(Reading(tls.key).get(), nullptr, nullptr, nullptr), EVP_PKEY_free);
  bool is_good = raw != nullptr && !chain.empty() && key != nullptr &&
                 SSL_CTX_set_min_proto_version(raw, TLS1_2_VERSION) == 1 &&
                 SSL_CTX_use_certificate(raw, chain[0].get()) == 1 &&
                 SSL_CTX_use_PrivateKey(raw, key.get()) == 1;
  for (size_t i = 1; i < chain.size() && is_good; ++i)
    is_good = SSL_CTX_add1_chain_cert(raw, chain[i].get()) == 1;
  for (const auto& authority : CertificatesOf(tls.client_authorities)) {
    is_good = is_good && X509_STORE_add_cert(SSL_CTX_get_cert_store(raw), authority.get()) == 1 &&
              SSL_CTX_add_client_CA(raw, authority.get()) == 1;
  }
  ERR_clear_error();
  if (!is_good)
    return absl::InvalidArgumentError("OpenSSL will not serve HTTP with this certificate and key");
  if (!tls.client_authorities.empty())
    SSL_CTX_set_verify(raw, SSL_VERIFY_PEER | SSL_VERIFY_FAIL_IF_NO_PEER_CERT, nullptr);
  // Without one, a client with a certificate fails when it resumes a session.
  constexpr unsigned char kSessionContext = 1;
  SSL_CTX_set_session_id_context(raw, &kSessionContext, 1);
  SSL_CTX_set_options(raw, SSL_OP_NO_RENEGOTIATION);
  return context;
}

std::string CertificateNameOf(const SSL& connection) {
  const X509* const certificate = SSL_get0_peer_certificate(&connection);
  if (certificate == nullptr) return "";
  const X509_NAME* const subject = X509_get_subject_name(certificate);
  if (const int common = X509_NAME_get_index_by_NID(subject, NID_commonName, -1); common >= 0)
    return NameOf(X509_NAME_ENTRY_get_data(X509_NAME_get_entry(subject, common)));
  const std::shared_ptr<GENERAL_NAMES> others(
      static_cast<GENERAL_NAMES*>(
          X509_get_ext_d2i(certificate, NID_subject_alt_name, nullptr, nullptr)),
      GENERAL_NAMES_free);
  for (int i = 0; i < sk_GENERAL_NAME_num(others.get()); ++i) {
    const GENERAL_NAME* const name = sk_GENERAL_NAME_value(others.get(), i);
    if (name->type == GEN_DNS || name->type == GEN_URI || name->type == GEN_EMAIL)
      return NameOf(name->d.ia5);
  }
  return "";
}

}  // namespace listdec::server
