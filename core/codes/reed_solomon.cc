// Reed-Solomon codes in evaluation form.

#include "core/codes/families.h"
#include "core/codes/grs_family.h"

namespace listdec {
namespace {

template <class F>
class ReedSolomon final : public Family<F> {
 public:
  static absl::StatusOr<std::unique_ptr<const Family<F>>> Make(const F& field,
                                                               const ReedSolomonSpec& spec) {
    ASSIGN_OR_RETURN(Grs<F> code, MakeEvaluationCode(field, spec));
    return std::make_unique<ReedSolomon>(std::move(code));
  }

  explicit ReedSolomon(Grs<F> code) : code_(std::move(code)) {}

  Vector<F> Encode(View<F> message) const override { return code_.Codeword(message); }
  double EncodeNanos(const Outline& /*outline*/) const override { return code_.pass_nanos(); }
  Decoders<F> MakeDecoders() const override { return MakeGrsDecoders(code_); }
  BitColumns BitChecks() const override { return GrsBitChecks(code_, *this); }

 private:
  Grs<F> code_;
};

}  // namespace

absl::StatusOr<Outline> OutlineOf(const ReedSolomonSpec& spec, const FieldInfo& field) {
  return EvaluationOutline(field, spec);
}

BuiltCode Build(ReedSolomonSpec spec, const BuildContext& context) {
  return BuildFamily<ReedSolomon>(std::move(spec), context);
}

}  // namespace listdec
