// What to do with decoded slices (Kopparty, "List-decoding multiplicity codes", appendix B).
#ifndef LISTDEC_CORE_MULTIVARIATE_LOCAL_SEARCH_H_
#define LISTDEC_CORE_MULTIVARIATE_LOCAL_SEARCH_H_

#include <memory>
#include <vector>

#include "core/multivariate/slice.h"
#include "listdec/local.h"

namespace listdec {

// Works in rounds. The context must outlive it.
class LocalSearch {
 public:
  virtual ~LocalSearch() = default;

  // None when the search has its answer.
  virtual std::vector<LocalSlice> NextRound(Random& random) = 0;
  // The candidates include their codewords.
  virtual void Learn(const LocalSlice& slice, const std::vector<Candidate>& candidates) = 0;
  // At any time.
  virtual void Conclude(LocalResult& result) const = 0;
};

// Finds the elements `wanted` of one symbol from slices through its position. With advice these are
// planes that also pass through the advice's position, which must be another.
std::unique_ptr<LocalSearch> MakeSymbolSearch(const LocalContext& context, size_t dimension,
                                              uint32_t position, std::vector<size_t> wanted,
                                              std::optional<LocalAdvice> advice);

// Finds advice for each nearby codeword from planes through one random line.
std::unique_ptr<LocalSearch> MakeAdviceSearch(const LocalContext& context, Random& random);

}  // namespace listdec

#endif  // LISTDEC_CORE_MULTIVARIATE_LOCAL_SEARCH_H_
