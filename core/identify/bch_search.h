// Finds a binary BCH code. Another choice of roots is the same as another modulus.
#ifndef LISTDEC_CORE_IDENTIFY_BCH_SEARCH_H_
#define LISTDEC_CORE_IDENTIFY_BCH_SEARCH_H_

#include <optional>

#include "core/identify/evidence.h"
#include "listdec/code_spec.h"

namespace listdec::identify {

struct BchFinding {
  CodeSpec spec;
  Evidence evidence;
};

// Among the fields of `size` elements. With `errors`, only the code for that many.
std::optional<BchFinding> FindBch(std::span<const Sample> words, uint32_t size,
                                  std::optional<uint32_t> errors, double min_nats);

double BchNanos(uint32_t size, size_t length, size_t words, std::optional<uint32_t> errors);

}  // namespace listdec::identify

#endif  // LISTDEC_CORE_IDENTIFY_BCH_SEARCH_H_
