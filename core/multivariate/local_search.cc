#include "core/multivariate/local_search.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <set>

namespace listdec {
namespace {

using enum LinearSystem::Outcome;

// Slices beyond those that determine a value, all of which must agree with it. Damage can be
// arranged to spoil many of the lines through a point, but hardly any of the planes.
constexpr size_t kConfirmingLines = 2;
constexpr size_t kConfirmingPlanes = 1;
// A slice that corrects fewer errors than this often decodes wrongly, where a larger one would
// fail.
constexpr uint32_t kLeastTrustedRadius = 3;
constexpr size_t kConfirmingWeakSlices = 5;

size_t ConfirmingSlices(const LocalContext& context, size_t dimension) {
  const Code& code = dimension == 1 ? context.lines : *context.planes;
  if (code.info().unique_radius < kLeastTrustedRadius) return kConfirmingWeakSlices;
  return dimension == 1 ? kConfirmingLines : kConfirmingPlanes;
}

Values Difference(const LocalContext& context, uint32_t to, uint32_t from) {
  Values difference = context.shape.PointAt(to);
  context.field.kernels().Subtract(difference.data(), difference.data(),
                                   context.shape.PointAt(from).data(), difference.size());
  return difference;
}

class SymbolSearch final : public LocalSearch {
 public:
  SymbolSearch(const LocalContext& context, size_t dimension, uint32_t position,
               std::vector<size_t> wanted, std::optional<LocalAdvice> advice)
      : context_(context),
        slicer_(context, dimension, context.shape.PointAt(position),
                advice ? Difference(context, advice->position, position) : Values()),
        wanted_(std::move(wanted)),
        advice_(std::move(advice)),
        needed_(slicer_.is_whole() ? 0 : ConfirmingSlices(context, dimension)),
        known_(context.field, context.shape.width()) {}

  std::vector<LocalSlice> NextRound(Random& random) override {
    std::vector<LocalSlice> slices = slicer_.DrawUntilDetermined(known_, 1, wanted_, random);
    for (size_t i = confirmations_; i < needed_; ++i) slices.push_back(slicer_.Draw(random));
    return slices;
  }

  void Learn(const LocalSlice& slice, const std::vector<Candidate>& candidates) override {
    const size_t width = slice.pullback.width();
    Values advised;
    if (advice_) slice.pullback.Append(advice_->symbol, advised);
    std::set<Values> symbols;
    for (const Candidate& candidate : candidates) {
      const uint64_t* const origin = candidate.codeword.data();
      // The advice's position is the slice's second.
      if (std::equal(advised.begin(), advised.end(), origin + width)) {
        symbols.emplace(origin, origin + width);
      }
    }
    if (symbols.size() != 1) return;
    const bool was_determined = DeterminesAll(known_, wanted_);
    const LinearSystem::Outcome outcome = AddEquations(slice.pullback, *symbols.begin(), known_);
    if (outcome == kContradiction) {
      // Nothing says which slice was wrong.
      known_ = LinearSystem(context_.field, context_.shape.width());
      confirmations_ = 0;
    } else if (was_determined || outcome == kRedundant) {
      ++confirmations_;
    }
  }

  void Conclude(LocalResult& result) const override {
    if (confirmations_ < needed_ || !DeterminesAll(known_, wanted_)) return;
    for (const size_t i : wanted_) result.value.push_back(known_.values(i)[0]);
  }

 private:
  const LocalContext& context_;
  Slicer slicer_;
  std::vector<size_t> wanted_;
  std::optional<LocalAdvice> advice_;
  size_t needed_;
  LinearSystem known_;
  size_t confirmations_ = 0;
};

class AdviceSearch final : public LocalSearch {
 public:
  AdviceSearch(const LocalContext& context, Values origin, Values direction)
      : context_(context),
        slicer_(context, 2, std::move(origin), std::move(direction)),
        elements_(context.shape.width()) {
    std::iota(elements_.begin(), elements_.end(), 0);
  }

  std::vector<LocalSlice> NextRound(Random& random) override {
    if (line_.empty()) {
      std::vector<LocalSlice> slices = DrawFor(NewGroup(), random);
      for (size_t i = 0; i < kSparePlanes && !slicer_.is_whole(); ++i) {
        slices.push_back(slicer_.Draw(random));
      }
      line_.assign(slices[0].positions.data(), slices[0].positions.data() + context_.shape.q);
      return slices;
    }
    for (const auto& [on_line, group] : groups_) {
      if (IsConfirmed(group) && !group.symbols.full()) return DrawFor(group, random);
    }
    return {};
  }

  // Candidates of different planes are taken for one codeword if they agree on the line.
  void Learn(const LocalSlice& slice, const std::vector<Candidate>& candidates) override {
    const size_t width = slice.pullback.width();
    const Exponents in_plane(2, context_.shape.order() - 1);
    for (const Candidate& candidate : candidates) {
      const auto symbols = std::span(candidate.codeword).first(line_.size() * width);
      Values on_line;
      for (size_t at = 0; at < symbols.size(); at += width) {
        for (size_t j = 0; j < context_.shape.order(); ++j) {
          on_line.push_back(symbols[at + in_plane.Below(2, j)]);
        }
      }
      Group& group = groups_.try_emplace(std::move(on_line), NewGroup()).first->second;
      LinearSystem extended = group.symbols;
      if (AddEquations(slice.pullback, symbols, extended) == kContradiction) continue;
      group.symbols = std::move(extended);
      ++group.planes;
    }
  }

  void Conclude(LocalResult& result) const override {
    std::vector<const LinearSystem*> found;
    for (const auto& [on_line, group] : groups_) {
      if (IsConfirmed(group) && group.symbols.full()) found.push_back(&group.symbols);
    }
    // Every plane shows a symbol's first element, so that is the one to tell the codewords apart.
    size_t best = 0;
    size_t most = 0;
    for (size_t t = 0; t < line_.size(); ++t) {
      std::set<uint64_t> distinct;
      for (const LinearSystem* symbols : found) distinct.insert(symbols->values(0)[t]);
      if (distinct.size() > most) std::tie(best, most) = std::pair(t, distinct.size());
    }
    for (const LinearSystem* symbols : found) {
      LocalAdvice& advice =
          result.advice.emplace_back(LocalAdvice{line_[best], {}, result.max_errors});
      for (const size_t i : elements_) advice.symbol.push_back(symbols->values(i)[best]);
    }
  }

 private:
  // A codeword may be missing from this many planes of the first round, and still be seen in two.
  static constexpr size_t kSparePlanes = 3;

  struct Group {
    // One right-hand side for each point of the line.
    LinearSystem symbols;
    size_t planes;
  };

  Group NewGroup() const { return {{context_.field, context_.shape.width()}, 0}; }
  bool IsConfirmed(const Group& group) const { return group.planes > 1 || slicer_.is_whole(); }
  std::vector<LocalSlice> DrawFor(const Group& group, Random& random) const {
    return slicer_.DrawUntilDetermined(group.symbols, context_.shape.q, elements_, random);
  }

  const LocalContext& context_;
  Slicer slicer_;
  std::vector<size_t> elements_;
  std::vector<uint32_t> line_;
  std::map<Values, Group> groups_;
};

}  // namespace

std::unique_ptr<LocalSearch> MakeSymbolSearch(const LocalContext& context, size_t dimension,
                                              uint32_t position, std::vector<size_t> wanted,
                                              std::optional<LocalAdvice> advice) {
  return std::make_unique<SymbolSearch>(context, dimension, position, std::move(wanted),
                                        std::move(advice));
}

std::unique_ptr<LocalSearch> MakeAdviceSearch(const LocalContext& context, Random& random) {
  const GridShape& shape = context.shape;
  Values origin = shape.PointAt(random.Next() % shape.length);
  Values direction = shape.PointAt(1 + random.Next() % (shape.length - 1));
  return std::make_unique<AdviceSearch>(context, std::move(origin), std::move(direction));
}

}  // namespace listdec
