// Seeded random elements. Codes' defaults are drawn from here, so the sequence never changes.
#ifndef LISTDEC_CORE_FIELD_RANDOM_H_
#define LISTDEC_CORE_FIELD_RANDOM_H_

#include <bit>
#include <cstdint>
#include <vector>

#include "core/cancellation.h"
#include "core/field/wire.h"

namespace listdec {

// SplitMix64 (Steele, Lea and Flood). It is not cryptographic.
class Random {
 public:
  explicit Random(uint64_t seed) : state_(seed) {}

  uint64_t Next() {
    uint64_t z = state_ += 0x9e3779b97f4a7c15;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
    z = (z ^ z >> 27) * 0x94d049bb133111eb;
    return z ^ z >> 31;
  }

  // Uniform, by drawing as many bits as the field's size has until they are below it.
  template <Field F>
  Vector<F> Elements(const F& field, size_t count) {
    Vector<F> elements(count);
    std::vector<uint64_t> limbs(field.info().size.size());
    PollMeter meter;
    for (Element<F>& element : elements) {
      do {
        for (uint64_t& limb : limbs) limb = Next();
        limbs.back() >>= std::countl_zero(field.info().size.back());
      } while (ReadElements(field, limbs, &element) == 0);
      meter.Spend(1);
    }
    return elements;
  }

 private:
  uint64_t state_;
};

}  // namespace listdec

#endif  // LISTDEC_CORE_FIELD_RANDOM_H_
