#include "listdec/packing.h"

#include <utility>

namespace listdec {

bool Packing::Advance() {
  ++count_;
  if (++bit_ < unit_bits()) return false;
  bit_ = 0;
  unit_ = (unit_ + 1) % units_;
  return true;
}

std::string Packing::Unpack(std::string_view packed) {
  std::string raw;
  for (const char byte : packed) {
    for (int i = 0; i < 8; ++i) {
      if (bit_ == 0) raw_.assign((unit_bits() + 7) / 8, '\0');
      char& own = raw_[place_in_unit() / 8];
      own = static_cast<char>(own | (byte >> place_in_byte() & 1) << place_in_unit() % 8);
      if (Advance()) raw += raw_;
    }
  }
  return raw;
}

size_t Packing::spare_bytes() const {
  return header_bytes_ == 0 && unit_ * bits_ + bit_ < 8 ? unit_ : 0;
}

std::string Packing::Pack(std::string_view raw) {
  std::string packed;
  for (const char byte : raw) {
    raw_ += byte;
    if (8 * raw_.size() < unit_bits()) continue;
    for (bool is_whole = false; !is_whole;) {
      byte_ |= (raw_[place_in_unit() / 8] >> place_in_unit() % 8 & 1) << place_in_byte();
      is_whole = Advance();
      if (count_ % 8 == 0) packed += static_cast<char>(std::exchange(byte_, 0));
    }
    raw_.clear();
  }
  return packed;
}

std::string Packing::Finish() const {
  return std::string(count_ % 8 == 0 ? 0 : 1, static_cast<char>(byte_));
}

}  // namespace listdec
