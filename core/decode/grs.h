// A generalised Reed-Solomon code, as its decoders see it.
#ifndef LISTDEC_CORE_DECODE_GRS_H_
#define LISTDEC_CORE_DECODE_GRS_H_

#include <memory>
#include <optional>
#include <utility>

#include "core/decode/curve_code.h"
#include "core/field/power.h"
#include "core/poly/point_set.h"

namespace listdec {

// Symbol i of the codeword of f, which has `dimension` coefficients, is multiplier i times f at
// point i. The message is f or, in a systematic code, that many symbols of the codeword from
// `message_start`.
template <Field F>
class Grs final : public CurveCode<F> {
 public:
  // No multipliers means all 1.
  Grs(const F& field, std::unique_ptr<const PointSet<F>> points, size_t dimension,
      Vector<F> multipliers, std::optional<size_t> message_start)
      : field_(field),
        points_(std::move(points)),
        dimension_(dimension),
        multipliers_(std::move(multipliers)),
        divisors_(multipliers_),
        message_start_(message_start) {
    InvertAll(field, std::span(divisors_));
    checks_ = Times(points_->weights(), divisors_);
  }

  const F& field() const override { return field_; }
  const PointSet<F>& points() const { return *points_; }
  size_t length() const { return points_->size(); }
  size_t dimension() const override { return dimension_; }
  double pass_nanos() const override { return points_->pass_nanos(); }
  Element<F> multiplier(size_t i) const {
    return multipliers_.empty() ? Element<F>{1} : multipliers_[i];
  }
  Element<F> divisor(size_t i) const { return divisors_.empty() ? Element<F>{1} : divisors_[i]; }
  // The multipliers of the dual code.
  const Vector<F>& checks() const { return checks_; }

  Vector<F> Codeword(View<F> f) const { return Times(points_->Evaluate(f), multipliers_); }

  size_t max_variables() const override { return 1; }
  CurveLayout Layout(size_t /*variables*/) const override {
    return {1, {static_cast<int64_t>(dimension_) - 1}, {1}};
  }
  Element<F> Piece(size_t position, View<F> symbol, size_t /*piece*/,
                   std::span<Poly<F>> series) const override {
    series[0].resize(1);
    series[0][0] = divisors_.empty() ? symbol[0] : field_.Multiply(symbol[0], divisors_[position]);
    return points_->points()[position];
  }

  // The tail of length n - k of the sum of checks[i] word[i] / (X - point i); zero for a codeword.
  Poly<F> Syndromes(Vector<F> word) const {
    return points_->Tail(Times(std::move(word), checks_), length() - dimension_);
  }

  Vector<F> MessageOfCodeword(Vector<F> codeword) const {
    if (!message_start_)
      return points_->Interpolate(Times(std::move(codeword), divisors_), dimension_);
    codeword.erase(codeword.begin(), codeword.begin() + *message_start_);
    codeword.resize(dimension_);
    return codeword;
  }

  Vector<F> MessageOfPolynomial(Poly<F> f) const override {
    return message_start_ ? MessageOfCodeword(Codeword(f)) : std::move(f);
  }

 private:
  Vector<F> Times(Vector<F> values, const Vector<F>& factors) const {
    field_.kernels().Multiply(values.data(), values.data(), factors.data(), factors.size());
    return values;
  }

  const F& field_;
  std::unique_ptr<const PointSet<F>> points_;
  size_t dimension_;
  Vector<F> multipliers_;
  Vector<F> divisors_;
  Vector<F> checks_;
  std::optional<size_t> message_start_;
};

}  // namespace listdec

#endif  // LISTDEC_CORE_DECODE_GRS_H_
