// Finds elements in a list, by hashing, since a sort of millions could not be cancelled.
#ifndef LISTDEC_CORE_FIELD_ELEMENT_INDEX_H_
#define LISTDEC_CORE_FIELD_ELEMENT_INDEX_H_

#include <array>
#include <bit>
#include <cstring>
#include <optional>
#include <span>
#include <vector>

#include "core/cancellation.h"

namespace listdec {

template <class E>
class ElementIndex {
 public:
  // It holds none of them at first. They must outlive it.
  explicit ElementIndex(std::span<const E> elements)
      : elements_(elements),
        bits_(static_cast<int>(std::bit_width(elements.size())) + 1),
        slots_(size_t{1} << bits_, kEmpty) {}

  // Returns the index of the first equal element that was added, which may be i.
  uint32_t Add(uint32_t i) {
    uint32_t& slot = SlotOf(elements_[i]);
    if (slot == kEmpty) slot = i;
    return slot;
  }

  std::optional<uint32_t> Find(const E& element) {
    const uint32_t slot = SlotOf(element);
    return slot == kEmpty ? std::nullopt : std::optional(slot);
  }

 private:
  static constexpr uint32_t kEmpty = UINT32_MAX;

  uint32_t& SlotOf(const E& element) {
    std::array<uint64_t, (sizeof(E) + 7) / 8> limbs = {};
    std::memcpy(limbs.data(), &element, sizeof(E));
    uint64_t hash = 0;
    for (const uint64_t limb : limbs) hash = (hash ^ limb ^ limb >> 32) * 0x9e3779b97f4a7c15;
    for (size_t slot = hash >> (64 - bits_);; slot = (slot + 1) & (slots_.size() - 1)) {
      meter_.Spend(1);
      if (slots_[slot] == kEmpty || elements_[slots_[slot]] == element) return slots_[slot];
    }
  }

  std::span<const E> elements_;
  int bits_;
  std::vector<uint32_t> slots_;
  PollMeter meter_;
};

}  // namespace listdec

#endif  // LISTDEC_CORE_FIELD_ELEMENT_INDEX_H_
