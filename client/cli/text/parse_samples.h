// Reads several words of a code that is not known.
#ifndef LISTDEC_CLIENT_CLI_TEXT_PARSE_SAMPLES_H_
#define LISTDEC_CLIENT_CLI_TEXT_PARSE_SAMPLES_H_

#include "client/cli/text/parse_word.h"

namespace listdec::cli {

// One on each line, in each inner list of a list, or in each paragraph. With `length`, all the
// symbols are instead cut into words of that many.
absl::StatusOr<std::vector<Word>> ParseSamples(const Source& source, const Alphabet& alphabet,
                                               const Notation& notation,
                                               std::optional<size_t> length);

// Of one-value symbols. A part of a word at the end is dropped. `name` is for errors.
absl::StatusOr<std::vector<Word>> CutIntoWords(const std::vector<Word>& pieces, size_t length,
                                               const std::string& name);

}  // namespace listdec::cli

#endif  // LISTDEC_CLIENT_CLI_TEXT_PARSE_SAMPLES_H_
