// Reading one symbol of a damaged multivariate codeword, from a small part of the word. The structs
// mirror the messages of the same names in listdec.proto.
#ifndef LISTDEC_LOCAL_H_
#define LISTDEC_LOCAL_H_

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "absl/status/status.h"
#include "listdec/budget.h"

namespace listdec {

// Numbered as in listdec.proto.
enum class Slices : int { kUnspecified = 0, kLines = 1, kPlanes = 2 };

// Names one of the codewords near a word, by one of its symbols.
struct LocalAdvice {
  uint32_t position = 0;
  std::vector<uint64_t> symbol = {};
  uint32_t max_errors = 0;
};

struct LocalQuestion {
  enum class Goal : uint8_t { kSymbol, kMessageElement, kAdvice };

  Goal goal = Goal::kSymbol;
  // The position of the symbol, or the index of the message element.
  uint32_t index = 0;
  // In the whole word.
  std::optional<uint32_t> max_errors = {};
  Slices slices = Slices::kUnspecified;
  // Whoever damages the word must not know it.
  uint64_t seed = 0;
  std::optional<LocalAdvice> advice = {};
};

// Always probabilistic.
struct LocalResult {
  // The symbol or the element. Empty if the damage hid it.
  std::vector<uint64_t> value = {};
  std::vector<LocalAdvice> advice = {};
  // The positions that were read.
  uint32_t queries = 0;
  uint32_t max_errors = 0;
  Slices slices = Slices::kUnspecified;
};

// One question in progress. Not thread-safe. Its code must outlive it.
class LocalDecoder {
 public:
  virtual ~LocalDecoder() = default;

  // The positions to read next, ascending and never repeated. Empty when the result is ready.
  virtual std::span<const uint32_t> queries() const = 0;

  // Predicts the next Answer. Its bytes include all that the decoder holds.
  virtual Cost AnswerCost() const = 0;

  // A symbol for each query, in order; `erasures` has the positions whose symbols are unknown and
  // ignored. After an error the decoder must not be used.
  virtual absl::Status Answer(std::span<const uint64_t> symbols,
                              std::span<const uint32_t> erasures = {},
                              const Budget& budget = {}) = 0;

  virtual const LocalResult& result() const = 0;
};

}  // namespace listdec

#endif  // LISTDEC_LOCAL_H_
