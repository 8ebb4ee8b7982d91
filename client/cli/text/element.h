// One element as text.
#ifndef LISTDEC_CLIENT_CLI_TEXT_ELEMENT_H_
#define LISTDEC_CLIENT_CLI_TEXT_ELEMENT_H_

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/status.h"
#include "listdec/alphabet.h"

namespace listdec::cli {

// Only kPaddedDecimal takes a leading zero for decimal.
enum class Base : uint8_t { kDecimal, kHex, kPaddedDecimal };

// The digits of the largest element.
size_t HexWidth(const Alphabet& alphabet);

// Appends the element that `number` spells. A leading 0x overrides `base`.
absl::Status ParseElement(std::string_view number, const Alphabet& alphabet, Base base,
                          std::vector<uint64_t>& values);

// Hexadecimal starts with 0x, so that it cannot be read back as decimal.
std::string FormatElement(std::span<const uint64_t> element, const Alphabet& alphabet, Base base);

}  // namespace listdec::cli

#endif  // LISTDEC_CLIENT_CLI_TEXT_ELEMENT_H_
