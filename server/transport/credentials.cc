#include "server/transport/credentials.h"

#include <openssl/crypto.h>
#include <openssl/sha.h>

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "common/status_macros.h"
#include "common/text_file.h"
#include "common/token_file.h"
#include "server/transport/address.h"

namespace listdec::server {

absl::StatusOr<TokenSet> TokenSet::Parse(const std::string& text, const std::string& source) {
  ASSIGN_OR_RETURN(const std::vector<NamedToken> lines, ParseTokens(text, source));
  TokenSet tokens;
  for (const NamedToken& line : lines) {
    const bool named = !line.name.empty();
    tokens.entries_.push_back(
        {DigestOf(line.token), named ? line.name : absl::StrCat("token-", line.line)});
    if (named) tokens.names_.push_back(line.name);
    // A failed digest would match every token whose digest fails.
    if (tokens.entries_.back().digest == Digest{})
      return absl::InternalError("OpenSSL lacks SHA-256");
  }
  return tokens;
}

absl::StatusOr<TokenSet> TokenSet::Load(const std::string& path) {
  ASSIGN_OR_RETURN(const std::string text, ReadTextFile(path));
  return Parse(text, path);
}

absl::StatusOr<std::string> TokenSet::Check(std::optional<std::string_view> authorization) const {
  constexpr absl::string_view kScheme = "Bearer ";
  if (!authorization.has_value() ||
      !absl::StartsWithIgnoreCase({authorization->data(), authorization->size()}, kScheme)) {
    return absl::UnauthenticatedError(
        "this server needs a token; send the header \"authorization: Bearer TOKEN\"");
  }
  const Digest given = DigestOf(authorization->substr(kScheme.size()));
  // The number of the entry, counted from 1.
  size_t match = 0;
  for (size_t i = 0; i < entries_.size(); ++i) {
    const bool same = CRYPTO_memcmp(given.data(), entries_[i].digest.data(), given.size()) == 0;
    match = std::max(match, static_cast<size_t>(same) * (i + 1));
  }
  if (match > 0) return entries_[match - 1].caller;
  return absl::UnauthenticatedError("the bearer token is not one that this server accepts");
}

TokenSet::Digest TokenSet::DigestOf(std::string_view token) {
  Digest digest{};
  SHA256(reinterpret_cast<const unsigned char*>(token.data()), token.size(), digest.data());
  return digest;
}

std::string CallerNameOf(std::string_view name) {
  constexpr size_t kMaxNameBytes = 128;
  std::string word(name.substr(0, kMaxNameBytes));
  std::ranges::replace_if(word, [](char c) { return !absl::ascii_isgraph(c); }, '_');
  return word;
}

std::optional<std::string> ExposureWarning(const std::string& address,
                                           const Protection& protection) {
  const bool authenticated = protection.client_certificates || protection.tokens;
  if ((protection.tls && authenticated) || IsLocal(address)) return std::nullopt;
  std::string warning = address + " is reachable beyond this machine";
  if (!protection.tls) warning += "; calls are not encrypted without --tls-cert and --tls-key";
  if (!authenticated) warning += "; anyone may call without --token-file or --tls-client-ca";
  return warning;
}

}  // namespace listdec::server
