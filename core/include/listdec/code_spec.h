// Descriptions of codes. Each struct mirrors the message of the same name in listdec.proto, which
// defines its meaning; zero or empty selects the default there.
#ifndef LISTDEC_CODE_SPEC_H_
#define LISTDEC_CODE_SPEC_H_

#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace listdec {

struct FieldSpec {
  // "65537", "256", "2^8", "3^5", or a name such as "babybear".
  std::string order = {};
  uint64_t modulus = 0;
};

// With neither member set: the elements 0, 1, 2, ...
struct PointsSpec {
  std::vector<uint64_t> elements = {};
  uint64_t powers_of = 0;
};

struct ReedSolomonSpec {
  uint32_t length = 0;
  uint32_t dimension = 0;
  PointsSpec points = {};
  std::vector<uint64_t> multipliers = {};
};

struct CyclicReedSolomonSpec {
  uint32_t length = 0;
  uint32_t dimension = 0;
  uint64_t generator = 0;
  uint32_t first_root = 0;
  uint32_t root_step = 0;
  bool dual_basis = false;
};

struct InterleavedReedSolomonSpec {
  uint32_t length = 0;
  uint32_t dimension = 0;
  PointsSpec points = {};
  uint32_t rows = 0;
};

struct SubspaceEvasiveSpec {
  uint32_t checks = 0;
  uint64_t seed = 0;
  uint32_t degree = 0;
};

struct FoldedReedSolomonSpec {
  uint32_t length = 0;
  uint32_t dimension = 0;
  uint32_t folding = 0;
  uint64_t generator = 0;
  std::optional<SubspaceEvasiveSpec> subspace_evasive = {};
};

struct MultiplicitySpec {
  uint32_t length = 0;
  uint32_t dimension = 0;
  PointsSpec points = {};
  uint32_t order = 0;
  bool formal_derivatives = false;
  std::optional<SubspaceEvasiveSpec> subspace_evasive = {};
};

struct EncoderTermSpec {
  uint32_t y_degree = 0;
  uint32_t z_degree = 0;
  std::vector<uint64_t> coefficient = {};
};

struct ParvareshVardySpec {
  uint32_t length = 0;
  uint32_t dimension = 0;
  PointsSpec points = {};
  uint32_t order = 0;
  std::vector<uint64_t> exponents = {};
  std::vector<uint64_t> modulus = {};
  uint32_t design_multiplicity = 0;
  std::vector<EncoderTermSpec> encoder_polynomial = {};
};

struct MultivariateMultiplicitySpec {
  uint32_t variables = 0;
  uint32_t degree = 0;
  uint32_t order = 0;
  bool systematic = false;
};

// Later releases append alternatives, so give any visitor a catch-all.
using FamilySpec = std::variant<std::monostate, ReedSolomonSpec, CyclicReedSolomonSpec,
                                InterleavedReedSolomonSpec, FoldedReedSolomonSpec, MultiplicitySpec,
                                ParvareshVardySpec, MultivariateMultiplicitySpec>;

struct CodeSpec {
  FieldSpec field = {};
  FamilySpec family = {};
};

}  // namespace listdec

#endif  // LISTDEC_CODE_SPEC_H_
