// The bearer tokens that the server accepts. No error quotes a secret.
#ifndef LISTDEC_SERVER_TRANSPORT_CREDENTIALS_H_
#define LISTDEC_SERVER_TRANSPORT_CREDENTIALS_H_

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"

namespace listdec::server {

// Immutable, and never empty.
class TokenSet {
 public:
  // As for ParseTokens.
  static absl::StatusOr<TokenSet> Parse(const std::string& text, const std::string& source);
  static absl::StatusOr<TokenSet> Load(const std::string& path);

  // The caller's name or UNAUTHENTICATED, for the value of an `authorization` header. The time
  // taken does not depend on how much of a token is right, or on which token it is.
  absl::StatusOr<std::string> Check(std::optional<std::string_view> authorization) const;

  // Those that the file gives. Another token's caller is "token-" and the number of its line.
  const std::vector<std::string>& names() const { return names_; }

 private:
  using Digest = std::array<unsigned char, 32>;

  struct Entry {
    // Digests have one length, so comparing them does not give away a token's.
    Digest digest;
    std::string caller;
  };

  TokenSet() = default;

  static Digest DigestOf(std::string_view token);

  std::vector<Entry> entries_;
  std::vector<std::string> names_;
};

// For a name in a certificate: short, and one word in the log.
std::string CallerNameOf(std::string_view name);

struct Protection {
  bool tls = false;
  bool client_certificates = false;
  bool tokens = false;
};

// What is unsafe about listening on `address`, if anything.
std::optional<std::string> ExposureWarning(const std::string& address,
                                           const Protection& protection);

}  // namespace listdec::server

#endif  // LISTDEC_SERVER_TRANSPORT_CREDENTIALS_H_
