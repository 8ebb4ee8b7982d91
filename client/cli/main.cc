#include <unistd.h>

#include <cstdlib>
#include <iostream>
#include <string>
#include <vector>

#include "client/cli/cli.h"

int main(int argc, char** argv) {
  // Without this, std::cin reports a read error as the end of the input.
  std::ios::sync_with_stdio(false);
  const char* server = std::getenv("LISTDEC_SERVER");
  const listdec::cli::Environment environment = {.in = std::cin,
                                                 .out = std::cout,
                                                 .err = std::cerr,
                                                 .in_is_terminal = isatty(STDIN_FILENO) == 1,
                                                 .server = server == nullptr ? "" : server};
  const std::vector<std::string> words(argv + 1, argv + argc);
  return static_cast<int>(listdec::cli::Run(words, environment));
}
