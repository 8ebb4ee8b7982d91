#ifndef LISTDEC_TESTS_CORE_INSTRUCTION_SETS_H_
#define LISTDEC_TESTS_CORE_INSTRUCTION_SETS_H_

#include <gtest/gtest.h>

#include "core/field/instruction_set.h"

namespace listdec::test {

// Runs `check` once on each set of kernels that this processor has, ending with the best.
template <class Check>
void OnEveryInstructionSet(const Check& check) {
  for (const InstructionSet set : SupportedInstructionSets()) {
    SCOPED_TRACE(NameOf(set));
    ForceInstructionSet(set);
    check();
  }
}

}  // namespace listdec::test

#endif  // LISTDEC_TESTS_CORE_INSTRUCTION_SETS_H_
