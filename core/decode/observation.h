// A decoder's input in field elements.
#ifndef LISTDEC_CORE_DECODE_OBSERVATION_H_
#define LISTDEC_CORE_DECODE_OBSERVATION_H_

#include <algorithm>
#include <cstdint>
#include <vector>

#include "core/decode/method.h"
#include "core/field/field.h"

namespace listdec {

// A list of distinct symbols per position; an empty list is an erasure.
template <Field F>
struct Observation {
  size_t first(size_t position) const { return starts.empty() ? position : starts[position]; }
  size_t count(size_t position) const { return first(position + 1) - first(position); }
  // The index counts symbols over all positions.
  View<F> symbol(size_t index) const { return View<F>(symbols).subspan(index * width, width); }

  bool Lists(size_t position, View<F> wanted) const {
    for (size_t s = first(position); s < first(position + 1); ++s) {
      if (std::ranges::equal(symbol(s), wanted)) return true;
    }
    return false;
  }

  Shape shape() const {
    if (starts.empty()) return Shape::OfWord(static_cast<int64_t>(length));
    Shape shape = {.symbols = starts.back()};
    for (size_t i = 0; i < length; ++i) {
      shape.positions += count(i) > 0 ? 1 : 0;
      shape.longest_list = std::max<int64_t>(shape.longest_list, count(i));
    }
    return shape;
  }

  // The first symbol of each position, and zeros where it is erased.
  Vector<F> Word() const {
    if (starts.empty()) return symbols;
    Vector<F> word(length * width);
    for (size_t i = 0; i < length; ++i) {
      if (count(i) > 0) std::ranges::copy(symbol(first(i)), &word[i * width]);
    }
    return word;
  }

  std::vector<uint32_t> Erasures() const {
    std::vector<uint32_t> erasures;
    for (uint32_t i = 0; i + 1 < starts.size(); ++i) {
      if (count(i) == 0) erasures.push_back(i);
    }
    return erasures;
  }

  size_t length = 0;
  size_t width = 1;
  Vector<F> symbols = {};
  // The index of each position's first symbol, then the total. Empty for one symbol everywhere.
  std::vector<uint32_t> starts = {};
};

template <Field F>
class Decoder : public Method {
 public:
  // Returns messages, among them those of all codewords within recipe.radius. Extra or repeated
  // ones do no harm: the caller verifies.
  virtual std::vector<Vector<F>> Decode(const Observation<F>& input,
                                        const Recipe& recipe) const = 0;
};

}  // namespace listdec

#endif  // LISTDEC_CORE_DECODE_OBSERVATION_H_
