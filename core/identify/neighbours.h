// Tries the conventions next to those of a Reed-Solomon code that does not fit.
#ifndef LISTDEC_CORE_IDENTIFY_NEIGHBOURS_H_
#define LISTDEC_CORE_IDENTIFY_NEIGHBOURS_H_

#include <optional>
#include <utility>

#include "core/field/field_info.h"
#include "core/identify/evidence.h"
#include "listdec/code_spec.h"

namespace listdec::identify {

// Through the dual basis, if asked.
std::vector<Sample> InBasis(std::span<const Sample> words, bool is_dual);

std::optional<std::pair<CodeSpec, Evidence>> FindNeighbour(std::span<const Sample> words,
                                                           const FieldInfo& field,
                                                           const CyclicReedSolomonSpec& given,
                                                           double max_chance);

double NeighbourNanos(const FieldInfo& field, const CyclicReedSolomonSpec& given, size_t words);

}  // namespace listdec::identify

#endif  // LISTDEC_CORE_IDENTIFY_NEIGHBOURS_H_
