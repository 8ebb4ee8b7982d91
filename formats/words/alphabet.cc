#include "listdec/alphabet.h"

#include <algorithm>
#include <bit>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "common/big_integer.h"
#include "common/printable.h"
#include "common/status_macros.h"
#include "listdec/code.h"

namespace listdec {

absl::StatusOr<Alphabet> Alphabet::Make(const std::string& field_size, uint32_t values_per_element,
                                        uint32_t symbol_width) {
  const bool is_number =
      !field_size.empty() && std::ranges::all_of(field_size, absl::ascii_isdigit);
  const mpz_class largest = mpz_class(is_number ? field_size : "0", 10) - 1;
  if (largest < 1 || ValuesNeeded(largest) != values_per_element || symbol_width == 0) {
    return absl::InvalidArgumentError(absl::StrCat("no code has field_size ", Excerpt(field_size),
                                                   ", values_per_element ", values_per_element,
                                                   ", symbol_width ", symbol_width));
  }
  std::vector<uint64_t> values;
  AppendValues(largest, values_per_element, values);
  return Alphabet(std::move(values), symbol_width);
}

absl::StatusOr<Alphabet> Alphabet::Of(const FieldSpec& field) {
  ASSIGN_OR_RETURN(const std::shared_ptr<const Code> code,
                   MakeCode({field, ReedSolomonSpec{.length = 1, .dimension = 1}}));
  return Make(code->info().field_size, code->info().values_per_element, 1);
}

bool Alphabet::Contains(std::span<const uint64_t> element) const {
  return !std::lexicographical_compare(largest_.rbegin(), largest_.rend(), element.rbegin(),
                                       element.rend());
}

size_t Alphabet::bits_per_element() const {
  return 64 * (largest_.size() - 1) + std::bit_width(largest_.back());
}

void Alphabet::AppendRaw(std::span<const uint64_t> values, std::string& bytes) const {
  const size_t size = bytes_per_element();
  for (size_t at = 0; at < values.size(); at += values_per_element()) {
    for (size_t i = 0; i < size; ++i) bytes += static_cast<char>(values[at + i / 8] >> i % 8 * 8);
  }
}

bool Alphabet::ReadRaw(std::string_view bytes, std::vector<uint64_t>& values) const {
  const size_t size = bytes_per_element();
  const size_t limbs = values_per_element();
  size_t at = values.size();
  values.resize(at + bytes.size() / size * limbs);
  bool valid = true;
  for (; at < values.size(); at += limbs, bytes.remove_prefix(size)) {
    const std::span<uint64_t> element(&values[at], limbs);
    for (size_t i = 0; i < size; ++i) {
      element[i / 8] |= uint64_t{static_cast<uint8_t>(bytes[i])} << i % 8 * 8;
    }
    if (Contains(element)) continue;
    std::ranges::fill(element, 0);
    valid = false;
  }
  return valid;
}

Word Alphabet::ReadRawWord(std::string_view bytes, size_t length) const {
  const size_t size = bytes_per_symbol();
  Word word;
  word.values.reserve(length * values_per_symbol());
  for (uint32_t i = 0; i < length; ++i) {
    if (bytes.size() < (i + 1) * size || !ReadRaw(bytes.substr(i * size, size), word.values)) {
      word.erasures.push_back(i);
    }
  }
  word.values.resize(length * values_per_symbol());
  return word;
}

}  // namespace listdec
