// Reed-Solomon codes in the systematic form that standards use.
//
// With b = generator^root_step, position i holds the coefficient of X^(n - 1 - i), so its point is
// a = b^(n - 1 - i). The roots then say that the sums of symbol times a^(first_root + j) vanish:
// the code is the generalised Reed-Solomon code whose dual has the multipliers a^first_root. A gap
// raises the message's exponents, and parity_first reverses the positions.
#include <algorithm>
#include <array>

#include "core/codes/dual_basis.h"
#include "core/codes/families.h"
#include "core/codes/grs_family.h"
#include "core/poly/arithmetic.h"

namespace listdec {
namespace {

// Up to this size a table of each message position's parity beats a division.
constexpr size_t kMaxParityTableBytes = 1 << 18;
constexpr uint32_t kMaxGap = 65535;

constexpr NibbleImages ImagesOf(const std::array<uint8_t, 256>& table) {
  NibbleImages images = {};
  for (size_t nibble = 0; nibble < 16; ++nibble) {
    images[nibble] = table[nibble];
    images[16 + nibble] = table[nibble << 4];
  }
  return images;
}
constexpr NibbleImages kFromDual = ImagesOf(kBasisTables.from_dual);
constexpr NibbleImages kToDual = ImagesOf(kBasisTables.to_dual);

template <class F>
class CyclicReedSolomon final : public Family<F> {
  using E = Element<F>;

 public:
  static absl::StatusOr<std::unique_ptr<const Family<F>>> Make(const F& field,
                                                               const CyclicReedSolomonSpec& spec) {
    ASSIGN_OR_RETURN(Vector<F> points, DistinctPowers(field, "generator", spec.generator,
                                                      spec.root_step, spec.length + spec.gap));
    const E step = Power(field, static_cast<E>(spec.generator), spec.root_step);
    const E first_root = Power(field, step, spec.first_root);
    Vector<F> roots(spec.length - spec.dimension);
    field.kernels().Scale(roots.data(), points.data(), first_root, roots.size());

    Vector<F> multipliers = Powers(field, field.Inverse(first_root), points.size());
    for (Vector<F>* const by_exponent : {&points, &multipliers}) {
      by_exponent->erase(by_exponent->begin() + roots.size(),
                         by_exponent->begin() + roots.size() + spec.gap);
      if (!spec.parity_first) std::ranges::reverse(*by_exponent);
    }
    std::unique_ptr<const PointSet<F>> set = PointSet<F>::Make(field, std::move(points));
    field.kernels().Multiply(multipliers.data(), multipliers.data(), set->weights().data(),
                             spec.length);
    return std::make_unique<CyclicReedSolomon>(
        Grs<F>(field, std::move(set), spec.dimension, std::move(multipliers),
               spec.parity_first ? roots.size() : 0),
        Vanishing(field, roots), spec);
  }

  CyclicReedSolomon(Grs<F> code, Poly<F> divisor, const CyclicReedSolomonSpec& spec)
      : code_(std::move(code)),
        divisor_(std::move(divisor)),
        parity_(divisor_.size() - 1),
        spec_(spec) {
    if ((code_.dimension() + spec.gap) * parity_ * sizeof(E) <= kMaxParityTableBytes) {
      FillParityTable();
    } else {
      reciprocal_ = Reciprocal(code_.field(), divisor_, code_.dimension() + spec.gap);
    }
  }

  Vector<F> Encode(View<F> message) const override {
    if (!spec_.parity_first) return EncodeHighestFirst(message);
    Vector<F> word = EncodeHighestFirst(Vector<F>(message.rbegin(), message.rend()));
    std::ranges::reverse(word);
    return word;
  }

  Decoders<F> MakeDecoders() const override { return MakeGrsDecoders(code_); }
  BitColumns BitChecks() const override { return GrsBitChecks(code_, *this); }

  void FromApiBasis(std::span<E> elements) const override { Translate(elements, kFromDual); }
  void ToApiBasis(std::span<E> elements) const override { Translate(elements, kToDual); }

 private:
  Vector<F> EncodeHighestFirst(View<F> message) const {
    const F& field = code_.field();
    if (reciprocal_.empty()) {
      Vector<F> word(code_.length());
      CopyTo(message, word.data());
      field.kernels().AddCombination(word.data() + message.size(), message.data(), message.size(),
                                     parity_table_.data(), static_cast<ptrdiff_t>(parity_),
                                     parity_);
      return word;
    }
    Vector<F> word(code_.length() + spec_.gap);
    std::ranges::copy(message, word.rbegin());
    const Poly<F> remainder = Divide(field, word, divisor_, reciprocal_).remainder;
    word.erase(word.begin(), word.begin() + spec_.gap);
    field.kernels().Subtract(word.data(), word.data(), remainder.data(), remainder.size());
    std::ranges::reverse(word);
    return word;
  }

  // Row i is minus the remainder of X^(n + gap - 1 - i), highest degree first.
  void FillParityTable() {
    if (parity_ == 0) return;
    const F& field = code_.field();
    const Vector<F> last(divisor_.rbegin() + 1, divisor_.rend());
    parity_table_.resize((code_.dimension() + spec_.gap) * parity_);
    E* row = &parity_table_[parity_table_.size() - parity_];
    std::ranges::copy(last, row);
    for (; row != parity_table_.data(); row -= parity_) {
      E* const above = row - parity_;
      std::copy(row + 1, row + parity_, above);
      field.kernels().AddScaled(above, above, last.data(), field.Negate(row[0]), parity_);
    }
  }

  void Translate(std::span<E> elements, const NibbleImages& images) const {
    if (spec_.dual_basis)
      code_.field().kernels().MapNibbles(elements.data(), images, elements.size());
  }

  Grs<F> code_;
  Poly<F> divisor_;
  size_t parity_;
  CyclicReedSolomonSpec spec_;
  // One of these two is empty.
  Vector<F> parity_table_;
  Poly<F> reciprocal_;
};

}  // namespace

absl::StatusOr<Outline> OutlineOf(const CyclicReedSolomonSpec& spec, const FieldInfo& field) {
  RETURN_IF_ERROR(CheckRange("length", spec.length,
                             field.size.size() > 1 ? UINT32_MAX : field.size[0] - 1,
                             absl::StrCat("one position per nonzero element of ", field.name)));
  const uint64_t room = std::min<uint64_t>(
      kMaxGap, field.size.size() > 1 ? kMaxGap : field.size[0] - 1 - spec.length);
  if (spec.gap > room) {
    return absl::InvalidArgumentError(absl::StrCat("gap is ", spec.gap, ", but with a length of ",
                                                   spec.length, " over ", field.name,
                                                   " it must be from 0 to ", room));
  }
  ASSIGN_OR_RETURN(Outline outline, GrsOutline(field, spec.length, spec.dimension, spec.gap == 0));
  if (spec.gap > 0) {
    const PointSetCosts whole =
        PredictPointSet(CostsOf(field), size_t{spec.length} + spec.gap, true);
    outline.build = outline.build + whole.build;
    outline.encode_nanos = std::max(outline.encode_nanos, whole.pass_nanos);
  }
  const double table = (static_cast<double>(spec.dimension) + spec.gap) *
                       (spec.length - spec.dimension) *
                       static_cast<double>(CostsOf(field).element_bytes);
  outline.build.bytes += std::min<double>(table, kMaxParityTableBytes);
  return outline;
}

BuiltCode Build(CyclicReedSolomonSpec spec, const BuildContext& context) {
  const FieldInfo& field = context.field;
  if (spec.dual_basis && (field.size[0] != 256 || field.spec.modulus != kCcsdsModulus)) {
    return absl::InvalidArgumentError(
        absl::StrCat("dual_basis is set, but the CCSDS dual basis needs field.order \"2^8\" with "
                     "modulus 391, not ",
                     field.name, " with modulus ", field.spec.modulus));
  }
  if (spec.root_step == 0) spec.root_step = 1;
  if (spec.generator == 0) {
    ASSIGN_OR_RETURN(spec.generator, SmallestPrimitiveElement(field));
  }
  return BuildFamily<CyclicReedSolomon>(spec, context);
}

}  // namespace listdec
