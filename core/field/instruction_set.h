// Which vector kernels the processor can run.
#ifndef LISTDEC_CORE_FIELD_INSTRUCTION_SET_H_
#define LISTDEC_CORE_FIELD_INSTRUCTION_SET_H_

#include <cstddef>
#include <cstdint>
#include <vector>

namespace listdec {

// kAvx512 means F, BW, VL, DQ and GFNI, and kNeon the vectors of every 64-bit ARM.
enum class InstructionSet : uint8_t { kPortable, kAvx2, kAvx512, kNeon };
inline constexpr size_t kInstructionSets = 4;

const char* NameOf(InstructionSet set);

// Ascending; always holds kPortable.
std::vector<InstructionSet> SupportedInstructionSets();

// The best supported set, or a lesser one that LISTDEC_INSTRUCTION_SET names.
InstructionSet ActiveInstructionSet();

// For tests and benchmarks. A field keeps the kernels that it was made with.
void ForceInstructionSet(InstructionSet set);

}  // namespace listdec

#endif  // LISTDEC_CORE_FIELD_INSTRUCTION_SET_H_
