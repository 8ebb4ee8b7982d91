#include "fit_lines.h"

#include <cstdint>
#include <sstream>
#include <vector>

#include "listdec/code.h"

std::string FitLines() {
  const auto code = listdec::MakeCode({
      .field = {.order = "13"},
      .family = listdec::ReedSolomonSpec{.length = 8, .dimension = 2},
  });
  if (!code.ok()) return code.status().ToString();

  const std::vector<uint64_t> word = {1, 2, 3, 4, 8, 10, 12, 1};
  const auto result = (*code)->Decode(listdec::Received::Word(word), {.max_errors = 4});
  if (!result.ok()) return result.status().ToString();

  std::ostringstream lines;
  for (const listdec::Candidate& candidate : result->candidates) {
    lines << candidate.message[0] << "+" << candidate.message[1] << "x;";
  }
  return lines.str();
}
