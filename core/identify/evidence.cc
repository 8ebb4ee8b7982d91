#include "core/identify/evidence.h"

#include <cmath>
#include <numbers>
#include <utility>

#include "core/cancellation.h"

namespace listdec::identify {

void Evidence::Add(std::optional<uint32_t> word_errors, size_t length, double checks,
                   double symbols) {
  // Half of the mean goes to a word that does not fit, a quarter to one without errors, and so on.
  double ratio = -std::numbers::ln2;
  if (word_errors) {
    double fitting = checks * std::log(symbols) - (*word_errors + 2) * std::numbers::ln2;
    for (uint32_t e = 0; e < *word_errors; ++e)
      fitting -= std::log((symbols - 1) * static_cast<double>(length - e) / (e + 1));
    if (fitting <= ratio) word_errors.reset();
    ratio = std::max(ratio, fitting);
  }
  nats += ratio;
  errors.push_back(word_errors);
}

std::optional<uint32_t> CountErrors(const LogField& field, const Sample& word, uint32_t step,
                                    Symbols syndromes, size_t most) {
  if (word.erasures.size() >= syndromes.size()) return std::nullopt;
  // Forney's syndromes, in which the erasures leave no trace.
  for (const uint32_t j : word.erasures) {
    const Symbol point = field.Exp(j * step % field.units());
    for (size_t i = 0; i + 1 < syndromes.size(); ++i)
      syndromes[i] = field.Subtract(syndromes[i + 1], field.Multiply(point, syndromes[i]));
    syndromes.pop_back();
  }
  PollBudget();
  Recurrence recurrence(field);
  if (!recurrence.Find(syndromes, std::min(most, syndromes.size() / 2))) return std::nullopt;
  const size_t length = word.coefficients.size();
  const size_t errors = recurrence.length();
  if (std::cmp_less_equal(length - std::ranges::count(word.coefficients, 0), errors))
    return std::nullopt;
  if (errors == 0) return 0;
  const Symbols values = field.Evaluate(recurrence.locator(), 0, field.units() - step, length);
  return std::cmp_equal(std::ranges::count(values, 0), errors) ? std::optional<uint32_t>(errors)
                                                               : std::nullopt;
}

Evidence Weigh(const LogField& field, std::span<const Sample> words, const Roots& roots) {
  Evidence evidence;
  for (const Sample& word : words) {
    Symbols syndromes = field.Evaluate(word.coefficients, roots.step * roots.first % field.units(),
                                       roots.step, roots.count);
    evidence.Add(CountErrors(field, word, roots.step, std::move(syndromes), roots.count),
                 word.coefficients.size(),
                 static_cast<double>(roots.count) - static_cast<double>(word.erasures.size()),
                 field.size());
  }
  return evidence;
}

}  // namespace listdec::identify
