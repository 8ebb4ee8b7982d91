#include "core/identify/bch_search.h"

#include <bit>

#include "absl/strings/str_cat.h"

namespace listdec::identify {
namespace {

// A word shows its code once there is a syndrome to spare, so this many errors are sought at first.
constexpr uint32_t kFirstErrors = 9;
constexpr size_t kMaxSearched = 6;
// Up to here it is quick to check a locator that no spare syndrome confirms.
constexpr size_t kShortLength = 255;

class BchSearch {
 public:
  BchSearch(const LogField& field, std::span<const Sample> words)
      : field_(field), words_(words), syndromes_(words.size()), is_root_(field.units()) {}

  // For one more error. Empty if that leaves no message.
  std::optional<Evidence> Next() {
    const size_t length = words_[0].coefficients.size();
    const uint32_t odd = 2 * errors_++ + 1;
    for (uint32_t j = odd % field_.units(); !is_root_[j]; j = 2 * j % field_.units()) {
      is_root_[j] = true;
      ++parity_;
    }
    if (parity_ >= length) return std::nullopt;
    Evidence evidence;
    for (size_t w = 0; w < words_.size(); ++w) {
      Symbols& syndromes = syndromes_[w];
      syndromes.push_back(field_.Evaluate(words_[w].coefficients, odd, 0, 1)[0]);
      syndromes.push_back(field_.Multiply(syndromes[errors_ - 1], syndromes[errors_ - 1]));
      evidence.Add(
          CountErrors(field_, words_[w], 1, syndromes,
                      length <= kShortLength ? errors_ : errors_ - 1),
          length,
          static_cast<double>(parity_) -
              static_cast<double>(words_[w].erasures.size() * std::bit_width(field_.units())),
          2);
    }
    return evidence;
  }

  uint32_t errors() const { return errors_; }

 private:
  const LogField& field_;
  std::span<const Sample> words_;
  std::vector<Symbols> syndromes_;
  std::vector<bool> is_root_;
  uint32_t errors_ = 0;
  size_t parity_ = 0;
};

std::optional<BchFinding> FindIn(const LogField& field, std::span<const Sample> words,
                                 std::optional<uint32_t> errors, double min_nats) {
  std::optional<BchFinding> best;
  BchSearch search(field, words);
  for (uint32_t last = errors.value_or(kFirstErrors); search.errors() < last;) {
    std::optional<Evidence> evidence = search.Next();
    if (!evidence) break;
    // The roots of one error may bring those of several more.
    if (!errors && evidence->nats > 0) last = search.errors() + kFirstErrors;
    if (errors.value_or(search.errors()) != search.errors() ||
        evidence->nats < (best ? best->evidence.nats : min_nats))
      continue;
    best = {{{absl::StrCat("2^", std::bit_width(field.units())), field.modulus()},
             BchSpec{static_cast<uint32_t>(words[0].coefficients.size()), search.errors()}},
            *std::move(evidence)};
  }
  return best;
}

}  // namespace

std::optional<BchFinding> FindBch(std::span<const Sample> words, uint32_t size,
                                  std::optional<uint32_t> errors, double min_nats) {
  std::optional<BchFinding> best;
  for (const uint32_t modulus : LogField::Moduli(size)) {
    const LogField field = *LogField::Make(size, modulus);
    if (field.Exp(1) != 2 ||
        !FindIn(field, words.first(std::min(words.size(), kMaxSearched)), errors, 0))
      continue;
    // A code lies within those for fewer errors, which other moduli may describe, so all are tried.
    if (auto found = FindIn(field, words, errors, best ? best->evidence.nats + 1 : min_nats))
      best = std::move(found);
  }
  return best;
}

double BchNanos(uint32_t size, size_t length, size_t words, std::optional<uint32_t> errors) {
  const double moduli = static_cast<double>(size) / std::bit_width(size - 1);
  const double tried = errors.value_or(kFirstErrors);
  return moduli * (40.0 * size + static_cast<double>(std::min(words, kMaxSearched)) * tried *
                                     (6.0 * static_cast<double>(length) + 200 * tried));
}

}  // namespace listdec::identify
