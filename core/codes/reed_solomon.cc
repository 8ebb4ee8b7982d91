// Reed-Solomon codes in evaluation form.
#include <algorithm>

#include "core/codes/families.h"
#include "core/codes/grs_family.h"
#include "core/field/wire.h"

namespace listdec {
namespace {

template <class F>
class ReedSolomon final : public Family<F> {
 public:
  static absl::StatusOr<std::unique_ptr<const Family<F>>> Make(const F& field,
                                                               const ReedSolomonSpec& spec) {
    ASSIGN_OR_RETURN(Vector<F> points, MakePoints(field, spec.points, spec.length));
    ASSIGN_OR_RETURN(Vector<F> multipliers, FromWire(field, "multipliers", spec.multipliers));
    if (const auto zero = std::ranges::find(multipliers, Element<F>{}); zero != multipliers.end()) {
      return absl::InvalidArgumentError(absl::StrCat("multipliers has 0 for position ",
                                                     zero - multipliers.begin(),
                                                     ", but each must be nonzero"));
    }
    return std::make_unique<ReedSolomon>(Grs<F>(field, PointSet<F>::Make(field, std::move(points)),
                                                spec.dimension, std::move(multipliers), false));
  }

  explicit ReedSolomon(Grs<F> code) : code_(std::move(code)) {}

  Vector<F> Encode(View<F> message) const override { return code_.Codeword(message); }
  Decoders<F> MakeDecoders() const override { return MakeGrsDecoders(code_); }

 private:
  Grs<F> code_;
};

}  // namespace

absl::StatusOr<Outline> OutlineOf(const ReedSolomonSpec& spec, const FieldInfo& field) {
  RETURN_IF_ERROR(CheckPointCount(field, spec.points, spec.length));
  if (!spec.multipliers.empty()) {
    RETURN_IF_ERROR(
        CheckCount(field, "multipliers", spec.multipliers.size(), spec.length, "one per position"));
  }
  return GrsOutline(field, spec.length, spec.dimension, spec.points.powers_of != 0);
}

BuiltCode Build(ReedSolomonSpec spec, const BuildContext& context) {
  return BuildFamily<ReedSolomon>(std::move(spec), context);
}

}  // namespace listdec
