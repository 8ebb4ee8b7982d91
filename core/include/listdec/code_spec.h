// Descriptions of codes. Each struct mirrors the message of the same name in listdec.proto, which
// defines its meaning; zero or empty selects the default there.
//
// kName and VisitFields give the names that a family and its fields have there, in order. Short
// descriptions and the conversion to and from protobuf are written once on top of them.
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

  static void VisitFields(auto& spec, auto&& visit) {
    visit("order", spec.order);
    visit("modulus", spec.modulus);
  }
};

// With no member set: the elements 0, 1, 2, ...
struct PointsSpec {
  std::vector<uint64_t> elements = {};
  uint64_t powers_of = 0;
  bool bit_reversed = false;

  static void VisitFields(auto& spec, auto&& visit) {
    visit("elements", spec.elements);
    visit("powers_of", spec.powers_of);
    visit("bit_reversed", spec.bit_reversed);
  }
};

struct ReedSolomonSpec {
  uint32_t length = 0;
  uint32_t dimension = 0;
  PointsSpec points = {};
  std::vector<uint64_t> multipliers = {};

  static constexpr const char* kName = "reed_solomon";
  static void VisitFields(auto& spec, auto&& visit) {
    visit("length", spec.length);
    visit("dimension", spec.dimension);
    visit("points", spec.points);
    visit("multipliers", spec.multipliers);
  }
};

struct CyclicReedSolomonSpec {
  uint32_t length = 0;
  uint32_t dimension = 0;
  uint64_t generator = 0;
  uint32_t first_root = 0;
  uint32_t root_step = 0;
  bool dual_basis = false;
  bool parity_first = false;
  uint32_t gap = 0;

  static constexpr const char* kName = "cyclic_reed_solomon";
  static void VisitFields(auto& spec, auto&& visit) {
    visit("length", spec.length);
    visit("dimension", spec.dimension);
    visit("generator", spec.generator);
    visit("first_root", spec.first_root);
    visit("root_step", spec.root_step);
    visit("dual_basis", spec.dual_basis);
    visit("parity_first", spec.parity_first);
    visit("gap", spec.gap);
  }
};

struct InterleavedReedSolomonSpec {
  uint32_t length = 0;
  uint32_t dimension = 0;
  PointsSpec points = {};
  uint32_t rows = 0;
  std::vector<uint64_t> multipliers = {};

  static constexpr const char* kName = "interleaved_reed_solomon";
  static void VisitFields(auto& spec, auto&& visit) {
    visit("length", spec.length);
    visit("dimension", spec.dimension);
    visit("points", spec.points);
    visit("rows", spec.rows);
    visit("multipliers", spec.multipliers);
  }
};

struct SubspaceEvasiveSpec {
  uint32_t checks = 0;
  uint64_t seed = 0;
  uint32_t degree = 0;

  static void VisitFields(auto& spec, auto&& visit) {
    visit("checks", spec.checks);
    visit("seed", spec.seed);
    visit("degree", spec.degree);
  }
};

struct FoldedReedSolomonSpec {
  uint32_t length = 0;
  uint32_t dimension = 0;
  uint32_t folding = 0;
  uint64_t generator = 0;
  std::optional<SubspaceEvasiveSpec> subspace_evasive = {};

  static constexpr const char* kName = "folded_reed_solomon";
  static void VisitFields(auto& spec, auto&& visit) {
    visit("length", spec.length);
    visit("dimension", spec.dimension);
    visit("folding", spec.folding);
    visit("generator", spec.generator);
    visit("subspace_evasive", spec.subspace_evasive);
  }
};

struct MultiplicitySpec {
  uint32_t length = 0;
  uint32_t dimension = 0;
  PointsSpec points = {};
  uint32_t order = 0;
  bool formal_derivatives = false;
  std::optional<SubspaceEvasiveSpec> subspace_evasive = {};

  static constexpr const char* kName = "multiplicity";
  static void VisitFields(auto& spec, auto&& visit) {
    visit("length", spec.length);
    visit("dimension", spec.dimension);
    visit("points", spec.points);
    visit("order", spec.order);
    visit("formal_derivatives", spec.formal_derivatives);
    visit("subspace_evasive", spec.subspace_evasive);
  }
};

struct EncoderTermSpec {
  uint32_t y_degree = 0;
  uint32_t z_degree = 0;
  std::vector<uint64_t> coefficient = {};

  static void VisitFields(auto& spec, auto&& visit) {
    visit("y_degree", spec.y_degree);
    visit("z_degree", spec.z_degree);
    visit("coefficient", spec.coefficient);
  }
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

  static constexpr const char* kName = "parvaresh_vardy";
  static void VisitFields(auto& spec, auto&& visit) {
    visit("length", spec.length);
    visit("dimension", spec.dimension);
    visit("points", spec.points);
    visit("order", spec.order);
    visit("exponents", spec.exponents);
    visit("modulus", spec.modulus);
    visit("design_multiplicity", spec.design_multiplicity);
    visit("encoder_polynomial", spec.encoder_polynomial);
  }
};

struct MultivariateMultiplicitySpec {
  uint32_t variables = 0;
  uint32_t degree = 0;
  uint32_t order = 0;
  bool systematic = false;

  static constexpr const char* kName = "multivariate_multiplicity";
  static void VisitFields(auto& spec, auto&& visit) {
    visit("variables", spec.variables);
    visit("degree", spec.degree);
    visit("order", spec.order);
    visit("systematic", spec.systematic);
  }
};

struct BchSpec {
  uint32_t length = 0;
  uint32_t errors = 0;

  static constexpr const char* kName = "bch";
  static void VisitFields(auto& spec, auto&& visit) {
    visit("length", spec.length);
    visit("errors", spec.errors);
  }
};

// Later releases append alternatives, so give any visitor a catch-all.
using FamilySpec = std::variant<std::monostate, ReedSolomonSpec, CyclicReedSolomonSpec,
                                InterleavedReedSolomonSpec, FoldedReedSolomonSpec, MultiplicitySpec,
                                ParvareshVardySpec, MultivariateMultiplicitySpec, BchSpec>;

// Calls visit(spec) with an empty spec of each family.
template <size_t kIndex = 1>
void ForEachFamily(auto&& visit) {
  visit(std::variant_alternative_t<kIndex, FamilySpec>());
  if constexpr (kIndex + 1 < std::variant_size_v<FamilySpec>) ForEachFamily<kIndex + 1>(visit);
}

struct CodeSpec {
  FieldSpec field = {};
  FamilySpec family = {};
};

}  // namespace listdec

#endif  // LISTDEC_CODE_SPEC_H_
