// Binary BCH codes.
#include <algorithm>
#include <cmath>
#include <cstring>

#include "absl/strings/str_cat.h"
#include "common/status_macros.h"
#include "core/codes/families.h"
#include "core/codes/spec_checks.h"
#include "core/decode/bch.h"
#include "core/field/power.h"
#include "core/poly/arithmetic.h"
#include "core/poly/point_set.h"

namespace listdec {
namespace {

constexpr int kMaxDegree = 16;

// The exponents j for which every codeword vanishes at g^j. With each root comes its square.
struct Roots {
  explicit Roots(const FieldInfo& field) : is_root(field.size[0] - 1) {}

  void Add(size_t j) {
    for (; !is_root[j]; j = 2 * j % is_root.size()) {
      is_root[j] = true;
      ++count;
    }
  }

  std::vector<bool> is_root;
  size_t count = 0;
};

absl::StatusOr<Roots> RootsOf(const BchSpec& spec, const FieldInfo& field) {
  if (field.characteristic != 2 || field.degree < 2 || field.degree > kMaxDegree) {
    return absl::InvalidArgumentError(
        absl::StrCat("field is ", field.name,
                     ", but the roots of a bch code lie in GF(2^m), for m from 2 to ", kMaxDegree));
  }
  RETURN_IF_ERROR(CheckRange("length", spec.length, field.size[0] - 1,
                             absl::StrCat("one position per nonzero element of ", field.name)));
  if (spec.errors == 0) return absl::InvalidArgumentError("errors is 0, but must be at least 1");
  Roots roots(field);
  for (size_t t = 0; t < spec.errors; ++t) {
    roots.Add((2 * t + 1) % roots.is_root.size());
    if (roots.count < spec.length) continue;
    return absl::InvalidArgumentError(absl::StrCat(
        "errors is ", spec.errors, ", but the parity for more than ", t, " leaves no message in ",
        spec.length, " bits over ", field.name, "; lower errors, or raise length"));
  }
  return roots;
}

// The squares may continue the run of roots past what was asked for.
BchShape ShapeOf(const BchSpec& spec, const Roots& roots) {
  size_t errors = spec.errors;
  while (2 * errors + 1 < roots.is_root.size() && roots.is_root[2 * errors + 1]) ++errors;
  return {.length = spec.length, .dimension = spec.length - roots.count, .errors = errors};
}

// Divides by the generator a byte at a time, as a CRC does. A remainder starts at the highest bit
// of its first block.
class BinaryEncoder {
 public:
  // Lowest degree first.
  explicit BinaryEncoder(const Bits& generator)
      : parity_(generator.size() - 1), blocks_((parity_ + 63) / 64), table_(256 * blocks_) {
    for (size_t i = 0; i < parity_; ++i)
      Row(1)[i / 64] |= uint64_t{generator[parity_ - 1 - i]} << (63 - i % 64);
    for (size_t byte = 2; byte < 256; ++byte) {
      const uint64_t* const half = Row(byte / 2);
      ShiftAndAdd(Row(byte), half, 1, Row((byte ^ half[0] >> 63) & 1));
    }
  }

  Bits Encode(View<Binary8Field> message) const {
    std::vector<uint64_t> remainder(blocks_);
    const auto feed = [&](uint64_t byte) {
      ShiftAndAdd(remainder.data(), remainder.data(), 8,
                  &table_[(remainder[0] >> 56 ^ byte) * blocks_]);
    };
    size_t at = 0;
    uint64_t bits = 0;
    for (; at < message.size() % 8; ++at) bits = 2 * bits + message[at];
    feed(bits);
    for (; at < message.size(); at += 8) {
      std::memcpy(&bits, &message[at], 8);
      feed(GatherBits(bits));
    }
    Bits word(message.size() + parity_);
    CopyTo(message, word.data());
    for (size_t i = 0; i < parity_; ++i)
      word[message.size() + i] = remainder[i / 64] >> (63 - i % 64) & 1;
    return word;
  }

  // The remainder of each position's power of X.
  BitColumns Checks(size_t length) const {
    BitColumns checks(length, 64 * blocks_);
    checks[length - 1][blocks_ - 1] = uint64_t{1} << (64 * blocks_ - parity_);
    for (size_t i = length - 1; i > 0; --i)
      ShiftAndAdd(checks[i - 1], checks[i], 1, &table_[(checks[i][0] >> 63) * blocks_]);
    return checks;
  }

 private:
  uint64_t* Row(size_t byte) { return &table_[byte * blocks_]; }

  void ShiftAndAdd(uint64_t* out, const uint64_t* in, int shift, const uint64_t* added) const {
    for (size_t b = 0; b < blocks_; ++b)
      out[b] = (in[b] << shift | (b + 1 < blocks_ ? in[b + 1] >> (64 - shift) : 0)) ^ added[b];
  }

  size_t parity_;
  size_t blocks_;
  // The remainder of each byte times X^parity.
  std::vector<uint64_t> table_;
};

template <Field F>
class Bch final : public Family<Binary8Field> {
 public:
  Bch(const FieldInfo& field, uint64_t primitive, const BchSpec& spec, const Roots& roots)
      : field_(std::make_shared<const F>(field)),
        primitive_(primitive),
        shape_(ShapeOf(spec, roots)),
        encoder_(Generator(roots)) {}

  Bits Encode(View<Binary8Field> message) const override { return encoder_.Encode(message); }

  Decoders<Binary8Field> MakeDecoders() const override {
    Decoders<Binary8Field> decoders = MakeBchDecoders(field_, primitive_, shape_);
    decoders.push_back(MakeBinaryEnumeration(
        shape_, [this](View<Binary8Field> message) { return Encode(message); }));
    return decoders;
  }

  BitColumns BitChecks() const override { return encoder_.Checks(shape_.length); }

 private:
  Bits Generator(const Roots& roots) const {
    Vector<F> points;
    for (size_t j = 0; j < roots.is_root.size(); ++j) {
      if (roots.is_root[j]) points.push_back(Power(*field_, primitive_, j));
    }
    const Poly<F> generator = Vanishing(*field_, points);
    return {generator.begin(), generator.end()};
  }

  std::shared_ptr<const F> field_;
  Element<F> primitive_;
  BchShape shape_;
  BinaryEncoder encoder_;
};

}  // namespace

absl::StatusOr<Outline> OutlineOf(const BchSpec& spec, const FieldInfo& field) {
  ASSIGN_OR_RETURN(const Roots roots, RootsOf(spec, field));
  const BchShape shape = ShapeOf(spec, roots);
  const Cost points = PredictPointSet(CostsOf(field), spec.length, true).build;
  const double blocks = std::ceil(Real(roots.count) / 64);
  return Outline{.name = absl::StrCat("BCH(", shape.length, ",", shape.dimension, ")"),
                 .length = spec.length,
                 .message_length = static_cast<uint32_t>(shape.dimension),
                 .determining_positions = static_cast<uint32_t>(shape.length - 2 * shape.errors),
                 .build = points + Cost{points.seconds, 2048 * blocks + 4 * Real(spec.length)},
                 .encode_nanos = Real(shape.dimension) / 8 * (2 + blocks) + 2 * kAllocationNanos,
                 .has_bit_checks = true};
}

BuiltCode Build(BchSpec spec, const BuildContext& context) {
  const FieldInfo& field = context.field;
  ASSIGN_OR_RETURN(const Roots roots, RootsOf(spec, field));
  ASSIGN_OR_RETURN(const uint64_t primitive, SmallestPrimitiveElement(field));
  ASSIGN_OR_RETURN(const FieldInfo bits, ResolveField({.order = "2"}));
  std::unique_ptr<const Family<Binary8Field>> family;
  if (field.kind == FieldKind::kBinary8) {
    family = std::make_unique<Bch<Binary8Field>>(field, primitive, spec, roots);
  } else {
    family = std::make_unique<Bch<Binary16Field>>(field, primitive, spec, roots);
  }
  return MakeCodeOf(std::make_shared<const Binary8Field>(bits), std::move(family),
                    {field.spec, spec}, context.outline, context.limits);
}

}  // namespace listdec
