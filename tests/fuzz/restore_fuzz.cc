// Damages protected files as the input says, and restores them. Whatever comes back must be the
// original, apart from the ranges that it calls lost.
#include <cstdlib>
#include <fstream>
#include <sstream>

#include "formats/protect/layout.h"
#include "listdec/protect.h"

namespace listdec {
namespace {

std::string Original() {
  std::string text;
  for (int i = 0; i < 100; ++i) text += std::to_string(i) + "\n";
  return text;
}

std::string Stored(int version) {
  std::ostringstream bytes;
  bytes << std::ifstream(LISTDEC_DATA_DIR "/version" + std::to_string(version) + ".ldp").rdbuf();
  return bytes.str();
}

// Returns whether the file now has headers that pass their checksums but were never written.
bool Damage(std::string& file, const uint8_t* step, const std::string& whole) {
  const size_t at = (step[1] << 8 | step[2]) % (file.size() + 1);
  const size_t size = size_t{step[3]} * (1 + step[0] / 8);
  const size_t shard = whole.size() / protect::kShardsPerSpan;
  switch (step[0] % 8) {
    case 0:
      file.erase(at, size);
      break;
    case 1:
      file.insert(at, size, static_cast<char>(step[4]));
      break;
    case 2:
      file.replace(at, size, size, static_cast<char>(step[4]));
      break;
    case 3:
      file.insert(at, whole, step[4] * shard % whole.size(), size);
      break;
    case 4:
      file.replace(at, size, Stored(1 + step[4] % 2), step[4], size);
      break;
    case 5:
      // The same byte of many shards, which reaches the descriptor's vote.
      for (size_t i = at % shard; i < file.size(); i += shard * (1 + step[3] % 3))
        file[i] = static_cast<char>(step[4]);
      break;
    case 6:
      for (size_t i = at; i < file.size(); i += 1 + step[3]) file[i] = static_cast<char>(~file[i]);
      break;
    default:
      const std::optional<protect::Layout> layout = protect::Layout::Parse(file);
      if (!layout || layout->shard_bytes() > file.size()) break;
      const std::string chunk(layout->chunk_bytes(), static_cast<char>(step[4]));
      const std::string digest(layout->SpanDigestIn(file));
      for (size_t i = 0; i < step[3] && at + (i + 1) * layout->shard_bytes() <= file.size(); ++i) {
        file.replace(at + i * layout->shard_bytes(), layout->shard_bytes(),
                     layout->Header(step[4] + i, digest, chunk) + chunk);
      }
      return true;
  }
  return false;
}

void Fuzz(const uint8_t* data, size_t size) {
  constexpr size_t kStepBytes = 5;
  constexpr size_t kMaxSteps = 8;
  static const std::array<std::string, 2> stored = {Stored(1), Stored(2)};
  const std::string& whole = stored[data[0] % 2];
  std::string file = whole;
  bool is_forged = false;
  for (size_t i = 0; i < std::min(kMaxSteps, (size - 1) / kStepBytes); ++i)
    is_forged = Damage(file, &data[1 + i * kStepBytes], whole) || is_forged;
  std::istringstream in(file);
  std::ostringstream out;
  const absl::StatusOr<Restoration> result =
      RestoreData({"in", &in}, FileOutput{"out", &out}, {.salvage = (data[0] & 2) != 0});
  if (!result.ok()) {
    if (!absl::IsDataLoss(result.status()) && !absl::IsInvalidArgument(result.status()) &&
        !absl::IsUnimplemented(result.status()))
      std::abort();
    if (!out.str().empty() || file == whole) std::abort();
    return;
  }
  if (result->lost.empty() && out.str() != Original()) std::abort();
  // A salvage has only the checksums to go by.
  if (out.str().empty() || is_forged || result->bytes != Original().size()) return;
  std::string expected = Original();
  for (const auto [begin, end] : result->lost)
    expected.replace(begin, end - begin, end - begin, '\0');
  if (out.str() != expected) std::abort();
}

}  // namespace
}  // namespace listdec

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  if (size > 0) listdec::Fuzz(data, size);
  return 0;
}
