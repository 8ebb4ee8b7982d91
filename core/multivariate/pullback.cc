#include "core/multivariate/pullback.h"

#include <algorithm>
#include <numeric>

#include "core/cancellation.h"

namespace listdec {

Pullback::Pullback(const WordField& field, const Exponents& from, const Exponents& to,
                   std::span<const CurveTerm> terms)
    : field_(&field), width_(to.size()), powers_(from.size() * width_) {
  // Where each term moves each monomial in T. Those of high degree, which come last, drop out.
  std::vector<std::vector<size_t>> moves(terms.size());
  for (size_t j = 0; j < width_; ++j) {
    for (size_t t = 0; t < terms.size(); ++t) {
      std::vector<uint32_t> product = to.At(j);
      product[terms[t].variable] += terms[t].power;
      if (std::reduce(product.begin(), product.end()) <= to.max_sum()) {
        moves[t].push_back(to.IndexOf(product));
      }
    }
  }
  powers_[0] = 1;
  for (size_t i = 1; i < from.size(); ++i) {
    std::vector<uint32_t> lower = from.At(i);
    const size_t factor = std::ranges::max_element(lower) - lower.begin();
    --lower[factor];
    const uint64_t* const source = &powers_[from.IndexOf(lower) * width_];
    for (size_t t = 0; t < terms.size(); ++t) {
      for (size_t j = 0; j < moves[t].size(); ++j) {
        uint64_t& target = powers_[i * width_ + moves[t][j]];
        target = field.Add(target, field.Multiply(source[j], terms[t].direction[factor]));
      }
    }
  }
  PollBudget();
}

void Pullback::Append(std::span<const uint64_t> symbol, Values& out) const {
  out.resize(out.size() + width_);
  field_->kernels().AddCombination(&out[out.size() - width_], symbol.data(), symbol.size(),
                                   powers_.data(), static_cast<ptrdiff_t>(width_), width_);
}

Values Pullback::Weights(size_t j) const {
  Values weights;
  for (size_t at = j; at < powers_.size(); at += width_) weights.push_back(powers_[at]);
  return weights;
}

}  // namespace listdec
