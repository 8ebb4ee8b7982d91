// The shortest linear recurrence of a sequence, by Berlekamp and Massey's method. That of a word's
// syndromes locates its errors.
#ifndef LISTDEC_CORE_IDENTIFY_RECURRENCE_H_
#define LISTDEC_CORE_IDENTIFY_RECURRENCE_H_

#include <algorithm>

#include "core/identify/log_field.h"

namespace listdec::identify {

// It keeps its memory between runs, which come by the million.
class Recurrence {
 public:
  explicit Recurrence(const LogField& field) : field_(field) {}

  // False, and soon, if it is longer than `most`.
  bool Find(std::span<const Symbol> sequence, size_t most) {
    for (Symbols* const each : {&taps_, &before_, &spare_}) each->assign(most + 1, 0);
    taps_[0] = before_[0] = 1;
    length_ = 0;
    Symbol last_miss = 1;
    for (size_t n = 0, shift = 1; n < sequence.size(); ++n, ++shift) {
      const Symbol miss = field_.Subtract(sequence[n], Next(sequence.first(n)));
      if (miss == 0) continue;
      const bool grows = 2 * length_ <= n;
      if (grows && n + 1 - length_ > most) return false;
      if (grows) std::ranges::copy(taps_, spare_.begin());
      length_ = grows ? n + 1 - length_ : length_;
      const Symbol factor = field_.Divide(miss, last_miss);
      for (size_t i = shift; i <= length_; ++i)
        taps_[i] = field_.Subtract(taps_[i], field_.Multiply(factor, before_[i - shift]));
      if (!grows) continue;
      before_.swap(spare_);
      last_miss = miss;
      shift = 0;
    }
    return true;
  }

  size_t length() const { return length_; }
  // The product of 1 - a X over the points a of the errors.
  std::span<const Symbol> locator() const { return std::span(taps_).first(length_ + 1); }

  // What follows `sequence`, which has at least length() terms.
  Symbol Next(std::span<const Symbol> sequence) const {
    Symbol sum = 0;
    for (size_t i = 1; i <= length_; ++i)
      sum = field_.Subtract(sum, field_.Multiply(taps_[i], sequence[sequence.size() - i]));
    return sum;
  }

 private:
  const LogField& field_;
  size_t length_ = 0;
  Symbols taps_;
  Symbols before_;
  Symbols spare_;
};

}  // namespace listdec::identify

#endif  // LISTDEC_CORE_IDENTIFY_RECURRENCE_H_
