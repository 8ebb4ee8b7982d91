#include "listdec/erasure_matrix.h"

#include <algorithm>
#include <vector>

#include "absl/strings/str_cat.h"
#include "common/status_macros.h"
#include "core/field/field.h"
#include "core/field/power.h"
#include "core/poly/cauchy_matrix.h"
#include "core/solve/damage_sieve.h"

namespace listdec {
namespace {

absl::Status CheckCode(const CodeInfo& code) {
  const auto* const cyclic = std::get_if<CyclicReedSolomonSpec>(&code.spec.family);
  const bool linear = cyclic != nullptr ? !cyclic->dual_basis
                                        : std::holds_alternative<ReedSolomonSpec>(code.spec.family);
  if (linear && code.field_size == "256") return absl::OkStatus();
  return absl::InvalidArgumentError(
      "code must be a reed_solomon or cyclic_reed_solomon code over GF(2^8), without dual_basis");
}

absl::Status CheckPositions(const char* name, std::span<const uint32_t> positions,
                            uint32_t length) {
  for (size_t i = 0; i < positions.size(); ++i) {
    if (positions[i] < length) continue;
    return absl::InvalidArgumentError(absl::StrCat(name, "[", i, "] is ", positions[i],
                                                   ", but positions go from 0 to ", length - 1));
  }
  return absl::OkStatus();
}

// For each wanted position, the weight of each known one.
absl::StatusOr<std::vector<uint8_t>> WeightsOf(const Code& code, std::span<const uint32_t> known,
                                               std::span<const uint32_t> wanted) {
  const CodeInfo& info = code.info();
  RETURN_IF_ERROR(CheckCode(info));
  RETURN_IF_ERROR(CheckPositions("known", known, info.length));
  RETURN_IF_ERROR(CheckPositions("wanted", wanted, info.length));
  std::vector<uint32_t> erased;
  for (uint32_t i = 0; i < info.length; ++i) {
    if (std::ranges::count(known, i) == 0) erased.push_back(i);
  }
  if (known.size() != info.message_length || known.size() + erased.size() != info.length) {
    return absl::InvalidArgumentError(
        absl::StrCat("known has ", known.size(), " positions, ", info.length - erased.size(),
                     " of them distinct, but must have ", info.message_length, ", all distinct"));
  }
  std::vector<uint8_t> weights(wanted.size() * known.size());
  // The code is linear, so the weights are the codewords that are 1 at one known position.
  for (size_t i = 0; i < known.size() && !wanted.empty(); ++i) {
    std::vector<uint64_t> unit(info.length);
    unit[known[i]] = 1;
    ASSIGN_OR_RETURN(
        const DecodeResult result,
        code.Decode(Received::Word(unit, erased), {.max_errors = 0, .include_codewords = true}));
    for (size_t r = 0; r < wanted.size(); ++r)
      weights[r * known.size() + i] = result.candidates[0].codeword[wanted[r]];
  }
  return weights;
}

absl::StatusOr<std::vector<const uint8_t*>> StartsOf(std::span<const std::string_view> shards,
                                                     size_t count) {
  if (shards.size() != count ||
      std::cmp_not_equal(std::ranges::count(shards, shards[0].size(), &std::string_view::size),
                         count)) {
    return absl::InvalidArgumentError(absl::StrCat(
        "there are ", shards.size(), " shards, but there must be ", count, ", all of one size"));
  }
  std::vector<const uint8_t*> starts;
  for (const std::string_view shard : shards)
    starts.push_back(reinterpret_cast<const uint8_t*>(shard.data()));
  return starts;
}

// Rows of `columns` bytes.
struct ByteMatrix {
  ByteMatrix(const FieldInfo& info, size_t columns, std::vector<uint8_t> entries)
      : field(info), columns(columns), entries(std::move(entries)) {}

  Binary8Field field;
  size_t columns;
  std::vector<uint8_t> entries;
};

}  // namespace

struct ErasureMatrix::Tables : ByteMatrix {
  using ByteMatrix::ByteMatrix;

  std::optional<CauchyMatrix> quicker;
};

absl::StatusOr<ErasureMatrix> ErasureMatrix::Make(const Code& code, std::span<const uint32_t> known,
                                                  std::span<const uint32_t> wanted) {
  ASSIGN_OR_RETURN(std::vector<uint8_t> weights, WeightsOf(code, known, wanted));
  ASSIGN_OR_RETURN(const FieldInfo field, ResolveField(code.info().spec.field));
  const auto tables = std::make_shared<Tables>(field, known.size(), std::move(weights));
  const Binary8Field& bytes = tables->field;
  const auto* const cyclic = std::get_if<CyclicReedSolomonSpec>(&code.info().spec.family);
  if (cyclic != nullptr && Real(tables->entries.size()) * bytes.costs().term >
                               CauchyMatrix::NanosPerColumn(bytes.costs())) {
    const uint8_t ratio = Power(bytes, static_cast<uint8_t>(cyclic->generator), cyclic->root_step);
    const auto points_of = [&](std::span<const uint32_t> positions) {
      std::vector<uint8_t> points;
      for (const uint32_t i : positions) points.push_back(Power(bytes, ratio, i));
      return points;
    };
    tables->quicker =
        CauchyMatrix::Recognise(bytes, tables->entries, points_of(wanted), points_of(known));
  }
  return ErasureMatrix(tables);
}

absl::Status ErasureMatrix::Rebuild(std::span<const std::string_view> shards,
                                    std::span<char> out) const {
  ASSIGN_OR_RETURN(const auto known, StartsOf(shards, tables_->columns));
  const size_t size = shards[0].size();
  std::vector<uint8_t*> wanted(tables_->entries.size() / known.size());
  if (out.size() != size * wanted.size()) {
    return absl::InvalidArgumentError(absl::StrCat(
        "out has ", out.size(), " bytes, but the wanted shards take ", size * wanted.size()));
  }
  for (size_t r = 0; r < wanted.size(); ++r)
    wanted[r] = reinterpret_cast<uint8_t*>(out.data()) + r * size;
  constexpr size_t kBytesWorthATransform = 512;
  if (tables_->quicker && size >= kBytesWorthATransform) {
    tables_->quicker->Multiply(wanted, known, size);
  } else {
    tables_->field.kernels().MultiplyMatrix(wanted, tables_->entries.data(), known, size);
  }
  return absl::OkStatus();
}

struct DamageSample::Tables : ByteMatrix {
  using ByteMatrix::ByteMatrix;
};

absl::StatusOr<DamageSample> DamageSample::Make(const Code& code,
                                                std::span<const uint32_t> present) {
  const size_t k = std::min<size_t>(code.info().message_length, present.size());
  const std::span<const uint32_t> spare = present.subspan(k);
  ASSIGN_OR_RETURN(const std::vector<uint8_t> weights, WeightsOf(code, present.first(k), spare));
  std::vector<uint8_t> checks(spare.size() * present.size());
  for (size_t r = 0; r < spare.size(); ++r) {
    std::copy_n(&weights[r * k], k, &checks[r * present.size()]);
    checks[r * present.size() + k + r] = 1;
  }
  ASSIGN_OR_RETURN(const FieldInfo field, ResolveField(code.info().spec.field));
  return DamageSample(std::make_shared<Tables>(field, present.size(), std::move(checks)));
}

DamageSample::DamageSample(std::shared_ptr<const Tables> tables)
    : tables_(std::move(tables)), checks_(tables_->entries) {}

void DamageSample::Clear() {
  checks_ = tables_->entries;
  words_.clear();
}

absl::Status DamageSample::Add(std::span<const std::string_view> shards) {
  ASSIGN_OR_RETURN(std::vector<const uint8_t*> starts, StartsOf(shards, tables_->columns));
  DamageSieve<Binary8Field> sieve(tables_->field, std::move(checks_), shards.size());
  for (const size_t j : sieve.Sift(std::move(starts), shards[0].size())) {
    std::string& word = words_.emplace_back();
    for (const std::string_view shard : shards) word += shard[j];
  }
  checks_ = std::move(sieve).checks();
  return absl::OkStatus();
}

}  // namespace listdec
