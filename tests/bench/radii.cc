// Prints the table of docs/radii.md, and fails if a theorem promises more than we decode.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <vector>

#include "listdec/code.h"

namespace listdec {
namespace {

struct Sample {
  const char* theorem;
  const char* code;
  const char* parameters;
  double promised;
  CodeSpec spec;
  Algorithm algorithm;
};

// For M polynomials of k coefficients, at multiplicity m.
double ParvareshVardyRadius(double n, double k, int big_m, double m) {
  double product = n;
  for (int i = 1; i <= big_m; ++i) product *= k * (1 + i / m);
  return std::floor(n - std::pow(product, 1.0 / (big_m + 1)) - 1 / m);
}

// For n symbols of m elements, degree d, s variables and multiplicity r.
double GuruswamiRudraRadius(double n, double m, double d, double s, double r) {
  return n -
         std::ceil((1 + s / r) * std::pow(std::pow(d, s) * n * m, 1 / (s + 1)) / (m - s + 1) + 2);
}

// For order s and degree d, with derivatives up to the r-th.
double KoppartyRadius(double n, double s, double d, int r, double epsilon) {
  double product = n;
  for (int j = 0; j <= r; ++j) product *= (d - j) / (s - j);
  return n - std::floor((1 + epsilon) * std::pow(product, 1.0 / (r + 2))) - 1;
}

double GuruswamiWangRadius(double n, double m, double k, double s) {
  return std::floor(s / (s + 1) * (n - k / (m - s + 1)));
}

// The largest radius that is planned within a few seconds, if a word with that many errors decodes.
int DecodedRadius(const Sample& sample) {
  const std::shared_ptr<const Code> code = MakeCode(sample.spec, {.default_seconds = 2}).value();
  const std::vector<uint64_t> message(code->info().message_length, 1);
  std::vector<uint64_t> word = code->Encode(message).value();
  const DecodeOptions options = {.algorithm = sample.algorithm};
  const uint32_t radius = code->Plan(Received::Word(word), options).value().radius;
  uint64_t noise = 1;
  for (size_t i = 0; i < size_t{radius} * code->info().symbol_width; ++i) {
    noise = noise * 48271 % 2147483647;
    word[i] = (word[i] + 1 + noise % 255) % 256;
  }
  const DecodeResult result = code->Decode(Received::Word(word), options).value();
  return std::ranges::count(result.candidates, message, &Candidate::message) == 1
             ? static_cast<int>(radius)
             : -1;
}

int Main() {
  const std::vector<Sample> samples = {{"Parvaresh and Vardy, Theorem 1",
                                        "pv(n=256,k=5,order=2,field=2^8)",
                                        "M = 2, m = 4",
                                        ParvareshVardyRadius(256, 5, 2, 4),
                                        {{"2^8"}, ParvareshVardySpec{256, 5, {}, 2}},
                                        Algorithm::kParvareshVardy},
                                       {"Guruswami and Rudra, Theorem 3.3",
                                        "folded(n=128,k=25,folding=6,field=769)",
                                        "s = 2, r = 8",
                                        GuruswamiRudraRadius(128, 6, 24, 2, 8),
                                        {{"769"}, FoldedReedSolomonSpec{128, 25, 6}},
                                        Algorithm::kGuruswamiRudra},
                                       {"Kopparty, Theorem 9",
                                        "multiplicity(n=101,k=21,order=4,field=babybear)",
                                        "r = 1, ε = 1/4",
                                        KoppartyRadius(101, 4, 20, 1, 0.25),
                                        {{"babybear"}, MultiplicitySpec{101, 21, {}, 4}},
                                        Algorithm::kKopparty},
                                       {"Guruswami and Wang, Theorem 6",
                                        "multiplicity(n=64,k=256,order=16,field=65537)",
                                        "s = 4",
                                        GuruswamiWangRadius(64, 16, 256, 4),
                                        {{"65537"}, MultiplicitySpec{64, 256, {}, 16}},
                                        Algorithm::kGuruswamiWang}};
  std::puts("| Theorem | Code | Parameters | Its radius | Ours |\n| --- | --- | --- | --- | --- |");
  bool kept = true;
  for (const Sample& sample : samples) {
    const int ours = DecodedRadius(sample);
    std::printf("| %s | `%s` | %s | %.0f | %d |\n", sample.theorem, sample.code, sample.parameters,
                sample.promised, ours);
    kept = kept && ours >= sample.promised;
  }
  return kept ? 0 : 1;
}

}  // namespace
}  // namespace listdec

int main() { return listdec::Main(); }
