// Elements that are packed bit to bit, each in the fewest bits that hold the field.
#ifndef LISTDEC_PACKING_H_
#define LISTDEC_PACKING_H_

#include <cstdint>
#include <string>
#include <string_view>

#include "listdec/alphabet.h"

namespace listdec {

enum class BitOrder : uint8_t {
  // The first element takes the highest bits of the first byte, its own highest first.
  kHighestFirst,
  // Or the lowest, its own lowest first.
  kLowestFirst,
};

// Converts one stream, in one direction, between that and raw form. It may be cut anywhere.
class Packing {
 public:
  // The stream is frames, each of `header_bytes` plain bytes and then `elements`.
  Packing(const Alphabet& alphabet, BitOrder order, size_t header_bytes = 0, size_t elements = 1)
      : bits_(alphabet.bits_per_element()),
        order_(order),
        header_bytes_(header_bytes),
        units_(header_bytes + elements) {}

  std::string Unpack(std::string_view packed);
  // After the last Unpack: how many of the last bytes that it gave came from the spare bits alone.
  size_t spare_bytes() const;

  std::string Pack(std::string_view raw);
  // After the last Pack: the last byte, if one is begun, with its spare bits zero.
  std::string Finish() const;

 private:
  size_t unit_bits() const { return unit_ < header_bytes_ ? 8 : bits_; }
  // Of the next bit, in its unit and in its packed byte.
  size_t place_in_unit() const {
    return order_ == BitOrder::kLowestFirst ? bit_ : unit_bits() - 1 - bit_;
  }
  size_t place_in_byte() const {
    return order_ == BitOrder::kLowestFirst ? count_ % 8 : 7 - count_ % 8;
  }
  // Returns whether that ended a unit.
  bool Advance();

  size_t bits_;
  BitOrder order_;
  size_t header_bytes_;
  size_t units_;
  // The next bit: in the stream, its unit in the frame, and in that unit.
  uint64_t count_ = 0;
  size_t unit_ = 0;
  size_t bit_ = 0;
  // The unit that is not yet whole, in raw form, and the byte.
  std::string raw_;
  uint8_t byte_ = 0;
};

}  // namespace listdec

#endif  // LISTDEC_PACKING_H_
