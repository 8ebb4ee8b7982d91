// Throw-away TLS credentials, made when a test runs so that the repository holds no key.
#ifndef LISTDEC_TESTS_SERVER_CERTIFICATES_H_
#define LISTDEC_TESTS_SERVER_CERTIFICATES_H_

#include <string>

namespace listdec {

// In PEM form.
struct TestIdentity {
  std::string certificate;
  std::string key;
};

struct TestCertificates {
  // The certificate that signed the other two, in PEM form.
  std::string authority;
  // For localhost, 127.0.0.1 and ::1.
  TestIdentity server;
  TestIdentity client;
};

// Each call makes a new authority, so a second set serves as the wrong credentials.
TestCertificates MakeTestCertificates();

}  // namespace listdec

#endif  // LISTDEC_TESTS_SERVER_CERTIFICATES_H_
