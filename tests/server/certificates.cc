#include "tests/server/certificates.h"

#include <openssl/evp.h>
#include <openssl/pem.h>
#include <openssl/x509v3.h>

#include <initializer_list>
#include <memory>
#include <stdexcept>
#include <utility>

namespace listdec {
namespace {

constexpr int kSecondsPerDay = 24 * 60 * 60;

struct Signed {
  std::shared_ptr<EVP_PKEY> key;
  std::shared_ptr<X509> certificate;
};

void Require(bool succeeded) {
  if (!succeeded) throw std::runtime_error("OpenSSL could not make a test certificate");
}

// Without an issuer the certificate signs itself.
Signed Issue(const char* name, int serial, const Signed* issuer,
             std::initializer_list<std::pair<int, const char*>> extensions) {
  Signed made = {{EVP_PKEY_Q_keygen(nullptr, nullptr, "EC", "P-256"), EVP_PKEY_free},
                 {X509_new(), X509_free}};
  Require(made.key != nullptr && made.certificate != nullptr);
  if (issuer == nullptr) issuer = &made;
  X509* const certificate = made.certificate.get();
  X509_set_version(certificate, X509_VERSION_3);
  ASN1_INTEGER_set(X509_get_serialNumber(certificate), serial);
  X509_gmtime_adj(X509_getm_notBefore(certificate), -kSecondsPerDay);
  X509_gmtime_adj(X509_getm_notAfter(certificate), kSecondsPerDay);
  X509_set_pubkey(certificate, made.key.get());
  X509_NAME_add_entry_by_txt(X509_get_subject_name(certificate), "CN", MBSTRING_ASC,
                             reinterpret_cast<const unsigned char*>(name), -1, -1, 0);
  X509_set_issuer_name(certificate, X509_get_subject_name(issuer->certificate.get()));
  for (const auto& [id, value] : extensions) {
    const std::shared_ptr<X509_EXTENSION> extension(
        X509V3_EXT_conf_nid(nullptr, nullptr, id, value), X509_EXTENSION_free);
    Require(extension != nullptr && X509_add_ext(certificate, extension.get(), -1) == 1);
  }
  Require(X509_sign(certificate, issuer->key.get(), EVP_sha256()) > 0);
  return made;
}

template <typename Write>
std::string Written(const Write& write) {
  const std::shared_ptr<BIO> memory(BIO_new(BIO_s_mem()), BIO_free);
  Require(write(memory.get()) == 1);
  std::string text(BIO_ctrl_pending(memory.get()), '\0');
  BIO_read(memory.get(), text.data(), static_cast<int>(text.size()));
  return text;
}

TestIdentity ToPem(const Signed& made) {
  return {.certificate =
              Written([&](BIO* out) { return PEM_write_bio_X509(out, made.certificate.get()); }),
          .key = Written([&](BIO* out) {
            return PEM_write_bio_PrivateKey(out, made.key.get(), nullptr, nullptr, 0, nullptr,
                                            nullptr);
          })};
}

}  // namespace

TestCertificates MakeTestCertificates() {
  const Signed authority =
      Issue("listdec test authority", 1, nullptr,
            {{NID_basic_constraints, "critical,CA:TRUE"}, {NID_key_usage, "keyCertSign"}});
  return {.authority = ToPem(authority).certificate,
          .server = ToPem(Issue("localhost", 2, &authority,
                                {{NID_subject_alt_name, "DNS:localhost,IP:127.0.0.1,IP:::1"},
                                 {NID_ext_key_usage, "serverAuth"}})),
          .client = ToPem(
              Issue("listdec test client", 3, &authority, {{NID_ext_key_usage, "clientAuth"}}))};
}

}  // namespace listdec
