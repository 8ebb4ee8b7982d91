#include "client/cli/text/element.h"

#include <algorithm>
#include <charconv>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "client/cli/text/pattern.h"
#include "common/big_integer.h"
#include "common/printable.h"
#include "common/status_macros.h"

namespace listdec::cli {
namespace {

bool IsNumber(std::string_view digits, Base base) {
  return !digits.empty() && std::ranges::all_of(digits, base == Base::kHex ? absl::ascii_isxdigit
                                                                           : absl::ascii_isdigit);
}

absl::Status NotANumber(std::string_view text, Base base) {
  const char* advice = "write a whole number such as 26 or 0x1a, or start a comment with #";
  if (text == "Z" || text == "0*Z") advice = "in GAP, print integers, as List(word, IntFFE) does";
  if (text.find('^') != std::string_view::npos)
    advice = "in Sage, print integers, as to_integer() does";
  if (text == ".." || text == "...") advice = "write out each element";
  if (base != Base::kHex && IsNumber(text, Base::kHex))
    advice = "for hexadecimal, add --hex, or in a JSON object write 0x";
  return absl::InvalidArgumentError(absl::StrCat(Excerpt(text), " is not a ",
                                                 base == Base::kHex ? "hexadecimal" : "decimal",
                                                 " element; ", advice));
}

// As 3.0 or 1.20e+01. Not if digits were rounded away, or if the point may group thousands.
absl::StatusOr<mpz_class> ParseFloat(std::string_view number, const std::string& whole,
                                     const std::string& fraction, std::string_view exponent_text,
                                     const mpz_class& largest) {
  size_t exponent = 0;
  std::from_chars(exponent_text.begin(), exponent_text.end(), exponent);
  if (exponent > fraction.size() || fraction.find_first_not_of('0', exponent) != std::string::npos)
    return absl::InvalidArgumentError(Excerpt(number) +
                                      " is not a whole number with all its digits");
  mpz_class value(whole + fraction.substr(0, exponent), 10);
  const bool may_be_thousands =
      exponent_text.empty() && fraction.size() == 3 && value > 0 && 1000 * value <= largest;
  if (may_be_thousands || mpz_sizeinbase(value.get_mpz_t(), 2) > 53)
    return absl::InvalidArgumentError(Excerpt(number) +
                                      " could be misread; write it without a point");
  return value;
}

// `digits` is `number` without its sign.
absl::StatusOr<mpz_class> ParseMagnitude(std::string_view number, std::string_view digits,
                                         const mpz_class& largest, Base base) {
  // With the suffixes of C, Java, Rust and JavaScript.
  static const Pattern integer(
      R"((0[xX]|0[bo])?([[:xdigit:]]+(?:_[[:xdigit:]]+)*)(?:_?[iu](?:8|16|32|64|128|size)|[uUlL]{1,3}|n)?)");
  static const Pattern real(R"((0|[1-9]\d*)\.(\d*)(?:[eE]\+?(\d{1,3}))?)");
  int radix = base == Base::kHex ? 16 : 10;
  std::string plain(digits);
  std::string_view prefix;
  std::string_view rest;
  std::string_view exponent;
  if (base != Base::kHex && digits.find('.') != std::string_view::npos &&
      real.Matches(digits, {&prefix, &rest, &exponent}))
    return ParseFloat(number, std::string(prefix), std::string(rest), exponent, largest);
  if (!IsNumber(digits, base)) {
    if (!integer.Matches(digits, {&prefix, &rest}) || (base == Base::kHex && prefix == "0b"))
      return NotANumber(number, digits.starts_with("0x") ? Base::kHex : base);
    radix = prefix.empty() ? radix : prefix == "0b" ? 2 : prefix == "0o" ? 8 : 16;
    plain = rest;
    std::erase(plain, '_');
  }
  mpz_class value;
  if (value.set_str(plain, radix) != 0) return NotANumber(number, base);
  // Often the only sign that a dump such as "10 07 42" is not decimal.
  if (base == Base::kDecimal && radix == 10 && plain.size() > 1 && plain[0] == '0') {
    return absl::InvalidArgumentError(
        Excerpt(number) + " has a leading zero; add --hex or --decimal to say which it is");
  }
  return value;
}

}  // namespace

size_t HexWidth(const Alphabet& alphabet) {
  return mpz_sizeinbase(ToInteger(alphabet.largest_element()).get_mpz_t(), 16);
}

absl::Status ParseElement(std::string_view number, const Alphabet& alphabet, Base base,
                          std::vector<uint64_t>& values) {
  const mpz_class largest = ToInteger(alphabet.largest_element());
  const bool is_negative = number.starts_with('-');
  ASSIGN_OR_RETURN(mpz_class integer,
                   ParseMagnitude(number, number.substr(is_negative ? 1 : 0), largest, base));
  if (is_negative && largest != 255) {
    return absl::InvalidArgumentError(
        Excerpt(number) +
        " is negative, which only a signed byte may be; write each element from 0 to " +
        FormatElement(alphabet.largest_element(), alphabet, base));
  }
  if (integer > (is_negative ? 128 : largest)) {
    return absl::InvalidArgumentError(absl::StrCat(
        Excerpt(number), " is not an element of the field (",
        is_negative ? "a signed byte is -128 to 127" : "0 to ",
        is_negative ? "" : FormatElement(alphabet.largest_element(), alphabet, base), ")"));
  }
  if (is_negative) integer = (256 - integer) % 256;
  AppendValues(integer, alphabet.values_per_element(), values);
  return absl::OkStatus();
}

std::string FormatElement(std::span<const uint64_t> element, const Alphabet& alphabet, Base base) {
  if (base != Base::kHex) {
    return element.size() == 1 ? absl::StrCat(element[0]) : ToInteger(element).get_str();
  }
  const std::string digits = ToInteger(element).get_str(16);
  const size_t width = std::max(digits.size(), HexWidth(alphabet));
  return absl::StrCat("0x", std::string(width - digits.size(), '0'), digits);
}

}  // namespace listdec::cli
