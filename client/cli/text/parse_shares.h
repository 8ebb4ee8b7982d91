// Reads Shamir's shares, one on each line.
#ifndef LISTDEC_CLIENT_CLI_TEXT_PARSE_SHARES_H_
#define LISTDEC_CLIENT_CLI_TEXT_PARSE_SHARES_H_

#include <vector>

#include "client/cli/text/element.h"
#include "common/source.h"
#include "listdec/shares.h"

namespace listdec::cli {

struct ShareLines {
  std::vector<Share> shares;
  // Of each, from 1.
  std::vector<uint64_t> lines;
};

// Two numbers, x and then y. One that is not in the field gives an empty share, since a liar may
// write anything.
absl::StatusOr<ShareLines> ParsePairs(const Source& source, const Alphabet& alphabet, Base base);

// As HashiCorp Vault writes them: a byte for each of the secret's and then x, in hexadecimal or
// base 64.
absl::StatusOr<ShareLines> ParseVaultShares(const Source& source);

}  // namespace listdec::cli

#endif  // LISTDEC_CLIENT_CLI_TEXT_PARSE_SHARES_H_
