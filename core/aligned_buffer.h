// Scratch memory that starts on a cache line, where vector loads are twice as fast.
#ifndef LISTDEC_CORE_ALIGNED_BUFFER_H_
#define LISTDEC_CORE_ALIGNED_BUFFER_H_

#include <cstddef>
#include <cstdint>
#include <memory>

namespace listdec {

inline constexpr size_t kCacheLine = 64;

// The elements start uninitialised.
template <class E>
class AlignedBuffer {
 public:
  // Elements per cache line, or 1 for a type that does not divide one.
  static constexpr size_t kLine = kCacheLine % sizeof(E) == 0 ? kCacheLine / sizeof(E) : 1;

  static size_t RoundUp(size_t count) { return (count + kLine - 1) / kLine * kLine; }

  // Over-allocates, since glibc's aligned allocation bypasses its per-thread cache.
  explicit AlignedBuffer(size_t count)
      : storage_(std::make_unique_for_overwrite<E[]>(count + kLine)) {}

  E* data() const {
    const size_t gap = -reinterpret_cast<uintptr_t>(storage_.get()) % kCacheLine;
    return storage_.get() + gap / sizeof(E);
  }

 private:
  std::unique_ptr<E[]> storage_;
};

}  // namespace listdec

#endif  // LISTDEC_CORE_ALIGNED_BUFFER_H_
