// Reads the files that prove who the client is, and whom it trusts.
#ifndef LISTDEC_CLIENT_CREDENTIALS_H_
#define LISTDEC_CLIENT_CREDENTIALS_H_

#include <string>

#include "absl/status/statusor.h"
#include "listdec/client_options.h"

namespace listdec::client_internal {

// The contents of the files in TlsOptions; empty where it names none.
struct TlsPems {
  std::string authorities;
  std::string certificate;
  std::string key;
};

absl::StatusOr<TlsPems> ReadTlsPems(const TlsOptions& options);

// No error quotes the file's contents.
absl::StatusOr<std::string> ReadToken(const std::string& path);

}  // namespace listdec::client_internal

#endif  // LISTDEC_CLIENT_CREDENTIALS_H_
