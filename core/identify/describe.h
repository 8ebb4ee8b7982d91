// From what a search found to the descriptions that people use.
#ifndef LISTDEC_CORE_IDENTIFY_DESCRIBE_H_
#define LISTDEC_CORE_IDENTIFY_DESCRIBE_H_

#include <string>
#include <vector>

#include "core/identify/evidence.h"
#include "listdec/code_spec.h"

namespace listdec::identify {

// One for each end at which the message may be, the most usual first.
std::vector<CodeSpec> SpecsOf(const Finding& finding, uint32_t length);

// The KEY=VALUE of the short description of a cyclic or BCH code. With `all`, also the defaults.
std::vector<std::string> SettingsOf(const CodeSpec& spec, bool all);
std::string DescriptionOf(const CodeSpec& spec);

// Of a listed code, or empty.
std::string ListedNameOf(const CodeSpec& spec);

}  // namespace listdec::identify

#endif  // LISTDEC_CORE_IDENTIFY_DESCRIBE_H_
