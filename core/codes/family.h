// What a code family supplies. MakeCodeOf adds everything that the families have in common:
// checking input, planning, trying the unique decoder first, verifying and ordering.
#ifndef LISTDEC_CORE_CODES_FAMILY_H_
#define LISTDEC_CORE_CODES_FAMILY_H_

#include <memory>
#include <string>
#include <vector>

#include "core/decode/observation.h"
#include "core/multivariate/slice.h"
#include "core/solve/bit_columns.h"
#include "listdec/code.h"

namespace listdec {

// The sizes of a code, known from its spec before anything is built.
struct Outline {
  // "RS(255,127)", for messages.
  std::string name;
  uint32_t length;
  uint32_t symbol_width = 1;
  uint32_t message_length;
  // Two codewords agree in fewer positions than this.
  uint32_t determining_positions;
  // Its bytes are those of the finished tables.
  Cost build;
  double encode_nanos;
  bool has_side_information = false;
  // Message elements that the others nearly determine.
  uint32_t dependent_elements = 0;
  // The part of the build that searches for a default modulus.
  double modulus_seconds = 0;
  // In encoding. Transforms take several times the word's own size.
  double scratch_bytes_per_value = 64;
  bool has_bit_checks = false;
};

template <Field F>
class Family {
 public:
  virtual ~Family() = default;

  // For a code in which not every vector is a message.
  virtual absl::Status CheckMessage(View<F> /*message*/) const { return absl::OkStatus(); }

  virtual Vector<F> Encode(View<F> message) const = 0;

  // For a family that knows better once it has seen its points.
  virtual double EncodeNanos(const Outline& outline) const { return outline.encode_nanos; }

  // They may refer to the family. For a subcode they list the whole code's longer messages, which
  // start with the subcode's.
  virtual Decoders<F> MakeDecoders() const = 0;

  // For a family whose outline has side information. `count` is at most the symbol width.
  virtual Vector<F> SideValuesOf(View<F> /*message*/, Element<F> /*point*/,
                                 size_t /*count*/) const {
    return {};
  }

  // For a family whose outline has them.
  virtual BitColumns BitChecks() const { return {0, 1}; }

  // For a family that decodes locally. `self` is the code that holds it.
  virtual std::optional<LocalContext> Local(const Code& /*self*/) const { return std::nullopt; }

  // For a code whose API elements are in another basis than its algebra.
  virtual void FromApiBasis(std::span<Element<F>> /*elements*/) const {}
  virtual void ToApiBasis(std::span<Element<F>> /*elements*/) const {}
};

// `spec` has its defaults filled in. The family may refer to the field.
template <Field F>
std::shared_ptr<const Code> MakeCodeOf(std::shared_ptr<const F> field,
                                       std::unique_ptr<const Family<F>> family, CodeSpec spec,
                                       const Outline& outline, const Limits& limits);

}  // namespace listdec

#endif  // LISTDEC_CORE_CODES_FAMILY_H_
