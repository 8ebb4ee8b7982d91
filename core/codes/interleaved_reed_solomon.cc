// Interleaved Reed-Solomon codes.
#include "core/codes/families.h"
#include "core/codes/grs_family.h"
#include "core/decode/interleaved.h"

namespace listdec {
namespace {

template <class F>
class InterleavedReedSolomon final : public Family<F> {
 public:
  static absl::StatusOr<std::unique_ptr<const Family<F>>> Make(
      const F& field, const InterleavedReedSolomonSpec& spec) {
    ASSIGN_OR_RETURN(Vector<F> points, MakePoints(field, spec.points, spec.length));
    return std::make_unique<InterleavedReedSolomon>(
        Grs<F>(field, PointSet<F>::Make(field, std::move(points)), spec.dimension, {}, false),
        spec.rows);
  }

  InterleavedReedSolomon(Grs<F> row_code, size_t rows)
      : row_code_(std::move(row_code)), rows_(rows) {}

  Vector<F> Encode(View<F> message) const override {
    return InterleavedCodeword(row_code_, message);
  }

  Decoders<F> MakeDecoders() const override { return MakeInterleavedDecoders(row_code_, rows_); }

 private:
  Grs<F> row_code_;
  size_t rows_;
};

}  // namespace

absl::StatusOr<Outline> OutlineOf(const InterleavedReedSolomonSpec& spec, const FieldInfo& field) {
  RETURN_IF_ERROR(CheckPointCount(field, spec.points, spec.length));
  RETURN_IF_ERROR(
      CheckRange("rows", spec.rows, UINT32_MAX / spec.length, "a word has under 2^32 elements"));
  ASSIGN_OR_RETURN(Outline outline,
                   GrsOutline(field, spec.length, spec.dimension, spec.points.powers_of != 0));
  outline.name = absl::StrCat(spec.rows, " rows of ", outline.name);
  outline.symbol_width = spec.rows;
  outline.message_length *= spec.rows;
  outline.encode_nanos *= spec.rows;
  return outline;
}

BuiltCode Build(InterleavedReedSolomonSpec spec, const BuildContext& context) {
  return BuildFamily<InterleavedReedSolomon>(std::move(spec), context);
}

}  // namespace listdec
