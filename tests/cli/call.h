// Runs the command in this process.
#ifndef LISTDEC_TESTS_CLI_CALL_H_
#define LISTDEC_TESTS_CLI_CALL_H_

#include <map>
#include <sstream>
#include <string>
#include <vector>

#include "client/cli/cli.h"

namespace listdec::cli {

using Words = std::vector<std::string>;
using Variables = std::map<std::string, std::string>;

struct Outcome {
  int status = 0;
  std::string out = {};
  std::string err = {};
};

inline Outcome CallWith(const Variables& variables, const Words& words,
                        const std::string& input = "", bool terminal = false) {
  std::istringstream in(input);
  std::ostringstream out;
  std::ostringstream err;
  const ExitStatus status =
      Run(words,
          {.in = in, .out = out, .err = err, .err_is_terminal = terminal, .variables = variables});
  return {static_cast<int>(status), out.str(), err.str()};
}

inline Outcome Call(const Words& words, const std::string& input = "",
                    const std::string& server = "") {
  return CallWith({{"LISTDEC_SERVER", server}}, words, input);
}

}  // namespace listdec::cli

#endif  // LISTDEC_TESTS_CLI_CALL_H_
