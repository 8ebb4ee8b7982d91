#include <iostream>

#include "fit_lines.h"

int main() { std::cout << FitLines() << "\n"; }
