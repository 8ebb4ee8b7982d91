// Subspace-evasive subcodes (Guruswami and Wang, "Optimal rate list decoding via derivative codes",
// section 4.1), in a form that can be encoded. docs/codes.md gives the guarantee.
#ifndef LISTDEC_CORE_CODES_EVASIVE_H_
#define LISTDEC_CORE_CODES_EVASIVE_H_

#include "absl/status/statusor.h"
#include "core/poly/poly.h"
#include "listdec/budget.h"
#include "listdec/code_spec.h"

namespace listdec {

// Reads a message as an element of an extension field and evaluates a seeded random polynomial
// there. The checks are the first coordinates of the value. The field must outlive it.
template <Field F>
class EvasiveChecks {
 public:
  // `spec` has passed CheckEvasive and has its defaults.
  EvasiveChecks(const F& field, const SubspaceEvasiveSpec& spec, size_t message_length);

  // The message followed by its checks.
  Poly<F> Append(View<F> message) const;

 private:
  const F& field_;
  size_t checks_;
  // The extension is by X^(2 half_) + middle_ X^half_ + constant_.
  size_t half_;
  Element<F> middle_;
  Element<F> constant_;
  std::vector<Poly<F>> coefficients_;
};

struct EvasiveCosts {
  Cost build;
  double encode_nanos;
};

absl::StatusOr<EvasiveCosts> CheckEvasive(const SubspaceEvasiveSpec& spec, const FieldInfo& field,
                                          uint32_t dimension);

void FillDefaults(SubspaceEvasiveSpec& spec);

}  // namespace listdec

#endif  // LISTDEC_CORE_CODES_EVASIVE_H_
