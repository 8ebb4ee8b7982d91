#include "client/cli/text/symbols.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "common/printable.h"
#include "common/status_macros.h"

namespace listdec::cli {
namespace {

using Kind = Token::Kind;

class SymbolReader {
 public:
  SymbolReader(const Source& source, const Alphabet& alphabet, Base base)
      : source_(source), alphabet_(alphabet), base_(base), hex_width_(HexWidth(alphabet)) {}

  absl::StatusOr<Word> Read(std::span<const Token> tokens) && {
    for (const Token& token : tokens) {
      if (token.kind == Kind::kValue) {
        RETURN_IF_ERROR(AddValue(token.text));
      } else if (token.kind == Kind::kByte || token.kind == Kind::kErasedByte) {
        RETURN_IF_ERROR(AddByte(token));
      } else {
        RETURN_IF_ERROR(CheckSymbolEnds(token));
        for (size_t i = 0; i < alphabet_.symbol_width() && token.kind == Kind::kErasure; ++i)
          AddErased();
      }
    }
    if (!tokens.empty()) RETURN_IF_ERROR(CheckSymbolEnds(tokens.back()));
    // Some programs mark an erasure so.
    if (!negative_.empty() && !unsigned_.empty()) {
      return source_.ErrorAt(
          negative_, absl::StrCat(Excerpt(negative_), " is a signed byte, but ", Excerpt(unsigned_),
                                  " is not; write ? for an erasure"));
    }
    for (const uint32_t position : word_.erasures)
      std::fill_n(&word_.values[position * alphabet_.values_per_symbol()],
                  alphabet_.values_per_symbol(), 0);
    return std::move(word_);
  }

 private:
  void AddErased() {
    const size_t position = word_.values.size() / alphabet_.values_per_symbol();
    if (word_.erasures.empty() || word_.erasures.back() != position)
      word_.erasures.push_back(position);
    word_.values.resize(word_.values.size() + alphabet_.values_per_element());
  }

  // In hexadecimal, elements of full width may be run together.
  absl::Status AddValue(std::string_view text) {
    const bool is_run = base_ == Base::kHex && hex_width_ > 1 && text.size() % hex_width_ == 0 &&
                        text.find_first_not_of("0123456789abcdefABCDEF?") == std::string_view::npos;
    for (const size_t size = is_run ? hex_width_ : text.size(); !text.empty();
         text.remove_prefix(size)) {
      const std::string_view element = text.substr(0, size);
      if (element.find_first_not_of('?') == std::string_view::npos) {
        AddErased();
        continue;
      }
      const absl::Status status = ParseElement(element, alphabet_, base_, word_.values);
      if (!status.ok()) return source_.ErrorAt(element, std::string(status.message()));
      if (element[0] == '-') {
        negative_ = element;
      } else if (word_.values.back() > 127 && !element.starts_with("0x")) {
        unsigned_ = element;
      }
    }
    return absl::OkStatus();
  }

  absl::Status AddByte(const Token& token) {
    bytes_ += static_cast<char>(token.byte);
    has_erased_byte_ = has_erased_byte_ || token.kind == Kind::kErasedByte;
    if (bytes_.size() < alphabet_.bytes_per_element()) return absl::OkStatus();
    const std::string bytes = std::exchange(bytes_, "");
    if (std::exchange(has_erased_byte_, false)) {
      AddErased();
    } else if (!alphabet_.ReadRaw(bytes, word_.values)) {
      return source_.ErrorAt(
          token.text,
          absl::StrCat("the ", Counted(bytes.size(), "byte"),
                       " up to here give no element of the field (0 to ",
                       FormatElement(alphabet_.largest_element(), alphabet_, Base::kDecimal),
                       "); for elements that are packed bit to bit, add --packed"));
    }
    return absl::OkStatus();
  }

  absl::Status CheckSymbolEnds(const Token& token) const {
    if (!bytes_.empty())
      return source_.ErrorAt(token.text,
                             absl::StrCat("the bytes stop inside an element, which has ",
                                          alphabet_.bytes_per_element()));
    const size_t elements =
        word_.values.size() % alphabet_.values_per_symbol() / alphabet_.values_per_element();
    if (elements == 0) return absl::OkStatus();
    return source_.ErrorAt(
        token.text,
        absl::StrCat("the symbol stops after ", Counted(elements, "element"), ", but needs ",
                     alphabet_.symbol_width(), " (one ? erases a whole symbol)"));
  }

  const Source& source_;
  const Alphabet& alphabet_;
  Base base_;
  size_t hex_width_;
  Word word_;
  // Of an element that is not yet whole.
  std::string bytes_;
  bool has_erased_byte_ = false;
  // One of each kind that was seen.
  std::string_view negative_;
  std::string_view unsigned_;
};

}  // namespace

absl::StatusOr<Word> ReadSymbols(const Source& source, std::span<const Token> tokens,
                                 const Alphabet& alphabet, Base base) {
  return SymbolReader(source, alphabet, base).Read(tokens);
}

absl::StatusOr<Word> ReadPackedSymbols(const Source& source, std::span<const Token> tokens,
                                       const Alphabet& alphabet, Base base, BitOrder order,
                                       size_t length) {
  ASSIGN_OR_RETURN(const Word bytes,
                   ReadSymbols(source, tokens, *Alphabet::Make("256", 1, 1), base));
  const size_t symbol_bits = alphabet.symbol_width() * alphabet.bits_per_element();
  if (const size_t wanted = (length * symbol_bits + 7) / 8; bytes.values.size() != wanted) {
    return source.Error(absl::StrCat("found ", Counted(bytes.values.size(), "byte"), ", but ",
                                     length, " packed symbols of ", Counted(symbol_bits, "bit"),
                                     " take ", wanted));
  }
  const std::string raw =
      Packing(alphabet, order).Unpack(std::string(bytes.values.begin(), bytes.values.end()));
  Word word = alphabet.ReadRawWord(raw, length);
  for (const size_t byte : bytes.erasures) {
    for (size_t i = 8 * byte / symbol_bits; i < length && i * symbol_bits < 8 * byte + 8; ++i)
      word.erasures.push_back(i);
  }
  std::ranges::sort(word.erasures);
  word.erasures.erase(std::ranges::unique(word.erasures).begin(), word.erasures.end());
  return word;
}

}  // namespace listdec::cli
