// Draws the README's picture. Each point is a word that was really decoded, at the largest radius
// that is predicted to take a second.
#include <algorithm>
#include <cmath>
#include <functional>
#include <iostream>

#include "client/cli/text/svg_chart.h"
#include "tests/bench/workload.h"

namespace listdec::bench {
namespace {

cli::Series Bound(const char* name, double (*fraction)(double rate)) {
  cli::Series series = {name, {}, false};
  for (int i = 0; i <= 60; ++i) {
    const double rate = i * i / 3600.0;
    series.points.emplace_back(rate, fraction(rate));
  }
  return series;
}

cli::Series Measure(const char* name, uint32_t elements,
                    const std::function<CodeSpec(uint32_t dimension)>& spec) {
  cli::Series series = {name, {}};
  for (const double rate : {0.0625, 0.125, 0.1875, 0.25, 0.375, 0.5, 0.625, 0.75, 0.875}) {
    // Lists stay short enough for a checksum to choose from.
    const auto code =
        MakeCode(spec(std::lround(rate * elements)), {.max_seconds = 1, .max_candidates = 20})
            .value();
    const uint32_t radius = code->info().max_radius;
    const DamagedWord word = DamagedWords(*code, radius)[0];
    const DecodeResult result = code->Decode(Received::Word(word.received), {radius}).value();
    if (std::ranges::count(result.candidates, word.message, &Candidate::message) != 1) std::abort();
    series.points.emplace_back(rate, 1.0 * radius / code->info().length);
  }
  return series;
}

cli::Chart Picture() {
  return {"Errors that listdec corrects in about a second, with a complete list",
          "Rate",
          "Fraction of symbols in error",
          {Bound("Capacity", [](double rate) { return 1 - rate; }),
           Bound("Johnson radius", [](double rate) { return 1 - std::sqrt(rate); }),
           Bound("Half the distance", [](double rate) { return (1 - rate) / 2; }),
           Measure("Folded, 256 symbols of 256", 65536,
                   [](uint32_t k) {
                     return CodeSpec{{"babybear"}, FoldedReedSolomonSpec{256, k, 256}};
                   }),
           Measure("Reed-Solomon, length 32", 32, [](uint32_t k) { return Rs("2^8", 32, k); }),
           Measure("Reed-Solomon, length 256", 256, [](uint32_t k) { return Rs("2^8", 256, k); })}};
}

}  // namespace
}  // namespace listdec::bench

int main() { std::cout << listdec::cli::FormatSvg({listdec::bench::Picture()}); }
