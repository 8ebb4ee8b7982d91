#include "core/identify/root_search.h"

#include <array>
#include <cmath>
#include <map>
#include <numeric>
#include <utility>

#include "core/cancellation.h"

namespace listdec::identify {
namespace {

// A window of 2 errors + 2 syndromes, tried at each stride, lies within any run that is as long as
// both together.
struct Window {
  size_t errors;
  size_t stride;
};
constexpr std::array<Window, 5> kWindows = {{{1, 1}, {2, 2}, {3, 3}, {5, 5}, {8, 15}}};
constexpr size_t kLongestWindow = 18;
// For each place, of all the windows; and of a term of a spectrum.
constexpr double kWindowNanos = 110;
constexpr double kTermNanos = 0.9;
// No standard with a gap has more parity, and the search is long enough.
constexpr size_t kMaxParityWithGap = 64;

double StepsOf(uint32_t size) { return size / 2.0; }

}  // namespace

RootSearch::RootSearch(const LogField& field, std::vector<Sample> words, size_t searched,
                       double min_nats)
    : field_(field),
      words_(std::move(words)),
      length_(words_[0].coefficients.size()),
      min_nats_(min_nats),
      recurrence_(field) {
  for (size_t w = 0; w < searched; ++w)
    spectra_.push_back(field.Evaluate(words_[w].coefficients, 0, 1, field.units()));
}

double RootSearch::SpectraNanos(uint32_t size, size_t length, size_t words) {
  return size * (30 + kTermNanos * static_cast<double>(length * words));
}

double RootSearch::UsualNanos(uint32_t size, size_t words) {
  return static_cast<double>(words) * kWindowNanos * (size + 5 * StepsOf(size));
}

double RootSearch::GapNanos(uint32_t size, size_t length, size_t words) {
  return length + 1 >= size ? 0
                            : static_cast<double>(words * length) * (3.0 * size + 8 * kWindowNanos);
}

double RootSearch::UnusualNanos(uint32_t size, size_t words) {
  return static_cast<double>(words) * kWindowNanos * size * StepsOf(size) * 0.6;
}

std::vector<uint32_t> RootSearch::Steps() const {
  std::vector<uint32_t> steps;
  for (uint32_t step = 1; 2 * step <= field_.units(); ++step) {
    if (field_.units() / std::gcd(step, field_.units()) >= length_) steps.push_back(step);
  }
  return steps;
}

Symbols RootSearch::Along(const Symbols& spectrum, uint32_t step, uint32_t first,
                          size_t count) const {
  Symbols values(count);
  uint32_t exponent = first * step % field_.units();
  for (Symbol& value : values) {
    value = spectrum[exponent];
    exponent = std::min(exponent + step, exponent + step - field_.units());
  }
  return values;
}

std::optional<Finding> RootSearch::Usual() {
  for (const Symbols& spectrum : spectra_) {
    if (auto finding = TrySpectrum(spectrum)) return finding;
  }
  for (const Symbols& spectrum : spectra_) {
    if (auto finding = ScanWindows(spectrum, 1, 0, field_.units())) return finding;
    for (const uint32_t step : Steps()) {
      // Backwards too, for words with the parity first.
      for (const uint32_t way : {step, field_.units() - step}) {
        if (auto finding = ScanWindows(spectrum, way, 1, 1)) return finding;
      }
    }
  }
  return std::nullopt;
}

std::optional<Finding> RootSearch::Unusual() {
  for (const Symbols& spectrum : spectra_) {
    for (const uint32_t step : Steps()) {
      if (auto finding = ScanWindows(spectrum, step, 0, field_.units())) return finding;
    }
  }
  return std::nullopt;
}

// Zeros that fill the cycle make the parity a neighbour of the message's other end.
std::optional<Finding> RootSearch::WithGap() {
  while (length_ < field_.units() && rotation_ + 1 < length_) {
    Rotate();
    if (std::min<size_t>(rotation_, length_ - rotation_) > kMaxParityWithGap) continue;
    for (const Symbols& spectrum : spectra_) {
      if (auto finding = TrySpectrum(spectrum)) return finding;
      for (const uint32_t way : {1U, field_.units() - 1}) {
        if (auto finding = ScanWindows(spectrum, way, 1, 1)) return finding;
      }
    }
  }
  return std::nullopt;
}

// Moves the lowest coefficient to the top.
void RootSearch::Rotate() {
  const uint32_t units = field_.units();
  for (size_t w = 0; w < words_.size(); ++w) {
    auto& [coefficients, erasures] = words_[w];
    const Symbol moved = coefficients[0];
    std::ranges::rotate(coefficients, coefficients.begin() + 1);
    for (uint32_t& j : erasures) j = (j + length_ - 1) % length_;
    for (uint32_t e = 0, top = 0; w < spectra_.size() && e < units; ++e) {
      Symbol& value = spectra_[w][e];
      value = field_.Add(field_.Exp(field_.Log(field_.Subtract(value, moved)) + units - e),
                         field_.Exp(field_.Log(moved) + top));
      top = std::min<uint32_t>(top + length_ - 1, top + length_ - 1 - units);
    }
  }
  ++rotation_;
  PollBudget();
}

std::optional<Finding> RootSearch::ScanWindows(const Symbols& spectrum, uint32_t step,
                                               uint32_t first, size_t count) {
  const Symbols values = Along(spectrum, step, first, count + kLongestWindow);
  PollBudget();
  for (const auto [errors, stride] : kWindows) {
    const size_t size = 2 * errors + 2;
    for (size_t i = 0; i < count && size < length_; i += stride) {
      const std::span window(&values[i], size);
      // The first, and most of the windows, need only a determinant.
      if (errors == 1 &&
          field_.Multiply(window[0], window[2]) != field_.Multiply(window[1], window[1]))
        continue;
      if (auto finding = TryWindow(spectrum, step, first + i, window, errors)) return finding;
    }
  }
  return std::nullopt;
}

std::optional<Finding> RootSearch::TryWindow(const Symbols& spectrum, uint32_t step, uint32_t first,
                                             std::span<const Symbol> window, size_t most) {
  if (patience_ <= 0 || !recurrence_.Find(window, most) || recurrence_.length() == 0)
    return std::nullopt;
  const uint32_t units = field_.units();
  const Symbols located = field_.Evaluate(recurrence_.locator(), 0, units - step, length_);
  if (std::cmp_not_equal(std::ranges::count(located, 0), recurrence_.length())) return std::nullopt;
  // The errors' own spectrum, all the way round.
  Symbols expected(window.begin(), window.end());
  while (expected.size() < units) expected.push_back(recurrence_.Next(expected));
  std::vector<bool> is_zero(units);
  for (uint32_t i = 0; i < units; ++i) {
    const uint32_t exponent = (first + i) * step % units;
    is_zero[exponent] = spectrum[exponent] == expected[i];
  }
  return TryZeros(is_zero);
}

std::optional<Finding> RootSearch::TrySpectrum(const Symbols& spectrum) {
  if (std::ranges::count(spectrum, 0) < 2) return std::nullopt;
  std::vector<bool> is_zero(spectrum.size());
  for (size_t e = 0; e < spectrum.size(); ++e) is_zero[e] = spectrum[e] == 0;
  return TryZeros(is_zero);
}

std::optional<Finding> RootSearch::TryZeros(const std::vector<bool>& is_zero) {
  const uint32_t units = field_.units();
  std::vector<uint32_t> zeros;
  for (uint32_t e = 0; e < units; ++e) {
    if (is_zero[e]) zeros.push_back(e);
  }
  // The longest few, by length. A step is the distance between two zeros.
  constexpr size_t kRuns = 3;
  std::multimap<uint32_t, std::pair<uint32_t, uint32_t>> runs;
  for (const uint32_t start : zeros) {
    PollBudget();
    for (const uint32_t second : zeros) {
      const uint32_t step = (second + units - start) % units;
      if (step == 0 || 2 * step > units || is_zero[(start + units - step) % units]) continue;
      uint32_t count = 2;
      while (is_zero[(start + count * step) % units]) ++count;
      const uint32_t common = std::gcd(step, units);
      if (units / common < length_ || start % common != 0 || count >= length_) continue;
      runs.insert({count, {start, step}});
      if (runs.size() > kRuns) runs.erase(runs.begin());
    }
  }
  std::optional<Finding> best;
  for (const auto& [count, run] : runs) {
    const auto [start, step] = run;
    // Even if every word fitted, it could not convince.
    if (static_cast<double>(count * words_.size()) * std::log(field_.size()) < min_nats_) continue;
    uint32_t first = 0;
    while (first * step % units != start) ++first;
    std::optional<Finding> finding = TryRun({step, first, count});
    if (finding && (!best || finding->evidence.nats > best->evidence.nats))
      best = std::move(finding);
  }
  return best;
}

// One word's zeros may go on by chance at either end.
std::optional<Finding> RootSearch::TryRun(const Roots& run) {
  constexpr uint32_t kMaxTrim = 2;
  // A short run is often there by chance, and is quick to weigh from the spectra.
  if (run.count > kLongestWindow && patience_-- <= 0) return std::nullopt;
  std::optional<Finding> best;
  for (uint32_t low = 0; low <= kMaxTrim; ++low) {
    for (uint32_t high = 0; high <= kMaxTrim && low + high + 2 <= run.count; ++high) {
      const Roots roots = {run.step, (run.first + low) % field_.units(), run.count - low - high};
      if (rotation_ != 0 && roots.count != rotation_ && roots.count != length_ - rotation_)
        continue;
      size_t fitting = 0;
      for (size_t w = 0; w < spectra_.size(); ++w) {
        fitting += CountErrors(field_, words_[w], roots.step,
                               Along(spectra_[w], roots.step, roots.first, roots.count),
                               (roots.count - 1) / 2)
                       ? 1
                       : 0;
      }
      if (fitting < std::min<size_t>(2, spectra_.size()) &&
          roots.count * std::log(field_.size()) < min_nats_)
        continue;
      Evidence evidence = Weigh(field_, words_, roots);
      if (evidence.nats > (best ? best->evidence.nats : min_nats_))
        best = {field_.size(), field_.modulus(), false, roots, rotation_, std::move(evidence)};
    }
  }
  return best;
}

}  // namespace listdec::identify
