// Shamir's secret sharing, where some of the shares are false.
#ifndef LISTDEC_SHARES_H_
#define LISTDEC_SHARES_H_

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "listdec/budget.h"
#include "listdec/code_spec.h"

namespace listdec {

// Elements are in the API's form.
struct Share {
  std::vector<uint64_t> x;
  // One element for each of the secret's, which each have a polynomial of their own.
  std::vector<uint64_t> y;
};

struct Secret {
  // Each polynomial at 0.
  std::vector<uint64_t> value;
  // Among those given, ascending.
  std::vector<size_t> false_shares;
};

struct Combined {
  // Fewest false shares first.
  std::vector<Secret> secrets;
  // The different shares that are well formed, and the different x among them.
  size_t shares = 0;
  size_t points = 0;
  // Every secret with this many true shares is listed. It is the Johnson bound, or more if that
  // would take too long. It is above the threshold unless there are no more shares than that.
  size_t agreement = 0;
  // A bound on how many secrets random shares would have, on average.
  double chance_secrets = 0;
};

// Several shares may claim one x. One that is not in the field, or has another length than most, is
// false.
absl::StatusOr<Combined> CombineShares(std::span<const Share> shares, uint32_t threshold,
                                       const FieldSpec& field, const Budget& budget = {});

}  // namespace listdec

#endif  // LISTDEC_SHARES_H_
