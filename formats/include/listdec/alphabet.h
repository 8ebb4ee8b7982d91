// A code's symbols as numbers, and as bytes in a file.
//
// In *raw* form each element takes the fewest bytes that hold the field, least significant first,
// with nothing between elements.
#ifndef LISTDEC_ALPHABET_H_
#define LISTDEC_ALPHABET_H_

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "listdec/code_spec.h"

namespace listdec {

// Erased symbols hold zeros.
struct Word {
  std::vector<uint64_t> values;
  // Ascending.
  std::vector<uint32_t> erasures = {};
};

// Elements are the integers below the size of the field, in values_per_element() values each.
class Alphabet {
 public:
  // Takes the members of the same names in a CodeInfo.
  static absl::StatusOr<Alphabet> Make(const std::string& field_size, uint32_t values_per_element,
                                       uint32_t symbol_width);

  // With symbols of one element.
  static absl::StatusOr<Alphabet> Of(const FieldSpec& field);

  size_t values_per_element() const { return largest_.size(); }
  size_t symbol_width() const { return symbol_width_; }
  size_t values_per_symbol() const { return symbol_width_ * largest_.size(); }
  size_t bits_per_element() const;
  size_t bytes_per_element() const { return (bits_per_element() + 7) / 8; }
  size_t bytes_per_symbol() const { return symbol_width_ * bytes_per_element(); }
  std::span<const uint64_t> largest_element() const { return largest_; }

  Alphabet WithWidth(size_t symbol_width) const { return {largest_, symbol_width}; }

  bool Contains(std::span<const uint64_t> element) const;

  void AppendRaw(std::span<const uint64_t> values, std::string& bytes) const;
  // Appends the values of whole elements. False if one is not in the field; it then becomes zero.
  bool ReadRaw(std::string_view bytes, std::vector<uint64_t>& values) const;
  // A word of `length` symbols. Those that are cut off, or are not in the field, are erased.
  Word ReadRawWord(std::string_view bytes, size_t length) const;

 private:
  Alphabet(std::vector<uint64_t> largest, size_t symbol_width)
      : largest_(std::move(largest)), symbol_width_(symbol_width) {}

  std::vector<uint64_t> largest_;
  size_t symbol_width_;
};

}  // namespace listdec

#endif  // LISTDEC_ALPHABET_H_
