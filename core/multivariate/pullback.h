// The chain rule: from the derivatives of Q at a to those of Q(a + g(T)) at T = 0.
#ifndef LISTDEC_CORE_MULTIVARIATE_PULLBACK_H_
#define LISTDEC_CORE_MULTIVARIATE_PULLBACK_H_

#include <vector>

#include "core/multivariate/linear_system.h"
#include "core/poly/exponents.h"

namespace listdec {

// With more elements in a symbol, the linear algebra on them would outweigh the decoding.
inline constexpr size_t kMaxPullbackWidth = 512;

// g(T) is a sum of these: T[variable]^power times a vector.
struct CurveTerm {
  size_t variable;
  uint32_t power;
  Values direction;
};

// The field must outlive it.
class Pullback {
 public:
  // The derivatives are of the same order on both sides.
  Pullback(const WordField& field, const Exponents& from, const Exponents& to,
           std::span<const CurveTerm> terms);

  size_t width() const { return width_; }

  void Append(std::span<const uint64_t> symbol, Values& out) const;

  // The weight of each of Q's derivatives in element j of the result.
  Values Weights(size_t j) const;

 private:
  const WordField* field_;
  size_t width_;
  // Row i is g(T)^i.
  Values powers_;
};

}  // namespace listdec

#endif  // LISTDEC_CORE_MULTIVARIATE_PULLBACK_H_
