#include "core/field/instruction_set.h"

#include <atomic>
#include <cstdlib>
#include <string>
#include <string_view>

#include "listdec/code.h"

namespace listdec {
namespace {

InstructionSet ChooseAtStart() {
  const char* const wanted = std::getenv("LISTDEC_INSTRUCTION_SET");
  const std::vector<InstructionSet> supported = SupportedInstructionSets();
  for (const InstructionSet set : supported) {
    if (wanted != nullptr && std::string_view(wanted) == NameOf(set)) return set;
  }
  return supported.back();
}

std::atomic<InstructionSet>& Active() {
  static std::atomic<InstructionSet> active = ChooseAtStart();
  return active;
}

}  // namespace

const char* NameOf(InstructionSet set) {
  switch (set) {
    case InstructionSet::kAvx512:
      return "avx512";
    case InstructionSet::kAvx2:
      return "avx2";
    case InstructionSet::kNeon:
      return "neon";
    case InstructionSet::kPortable:
      break;
  }
  return "portable";
}

std::vector<InstructionSet> SupportedInstructionSets() {
  std::vector<InstructionSet> sets = {InstructionSet::kPortable};
#ifdef __x86_64__
  __builtin_cpu_init();
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("pclmul")) return sets;
  sets.push_back(InstructionSet::kAvx2);
  if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
      __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq") &&
      __builtin_cpu_supports("gfni")) {
    sets.push_back(InstructionSet::kAvx512);
  }
#elif defined(__aarch64__)
  sets.push_back(InstructionSet::kNeon);
#endif
  return sets;
}

InstructionSet ActiveInstructionSet() { return Active().load(std::memory_order_relaxed); }

void ForceInstructionSet(InstructionSet set) { Active().store(set, std::memory_order_relaxed); }

std::string InstructionSetName() { return NameOf(ActiveInstructionSet()); }

}  // namespace listdec
