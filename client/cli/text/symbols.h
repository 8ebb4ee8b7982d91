// From tokens to symbols.
#ifndef LISTDEC_CLIENT_CLI_TEXT_SYMBOLS_H_
#define LISTDEC_CLIENT_CLI_TEXT_SYMBOLS_H_

#include <optional>
#include <span>

#include "client/cli/text/element.h"
#include "client/cli/text/tokens.h"
#include "listdec/packing.h"

namespace listdec::cli {

// Brackets only group, but may not cut a symbol in two. An element that is ?? erases its symbol.
absl::StatusOr<Word> ReadSymbols(const Source& source, std::span<const Token> tokens,
                                 const Alphabet& alphabet, Base base);

// The same where each token is a byte, and those hold `length` symbols bit to bit.
absl::StatusOr<Word> ReadPackedSymbols(const Source& source, std::span<const Token> tokens,
                                       const Alphabet& alphabet, Base base, BitOrder order,
                                       size_t length);

}  // namespace listdec::cli

#endif  // LISTDEC_CLIENT_CLI_TEXT_SYMBOLS_H_
