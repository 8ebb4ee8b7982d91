#include "formats/qr/image_search.h"

#include <algorithm>
#include <deque>
#include <map>
#include <optional>

#include "formats/qr/modules.h"
#include "formats/qr/placement.h"
#include "formats/qr/symbol_reader.h"

namespace listdec::qr {
namespace {

constexpr Tracking kGentle = {.stiffness = 4};
constexpr Tracking kFlat = {.stiffness = 0};
constexpr Tracking kCreased = {.stiffness = 2.2F};
constexpr Tracking kBlurred = {.stiffness = 0, .is_blurred = true};
constexpr Tracking kBentAndBlurred = {.stiffness = 5, .is_blurred = true};
constexpr std::array kTrackings = {kGentle, kBlurred, kFlat, kCreased, kBentAndBlurred};
constexpr std::array<Lighting, 5> kLightings = {
    {{0, false}, {0.3F, false}, {0.8F, false}, {0, true}, {0.3F, true}}};

// A lone finder below this is seldom a real one. Once a symbol is read, the search for others asks
// more.
constexpr float kMinLoneScore = 0.7F;
constexpr float kMinScoreAfterSuccess = 0.85F;
// Of that symbol's. A second one in a shadow keeps more, and the grain of paper has less.
constexpr float kMinContrastAfterSuccess = 0.15F;
// In nats. One finder gives up to 37, so this takes a second one, or much timing and alignment.
constexpr float kSymbolEvidence = 55;

// What may hide modules without being flat.
enum class Suspect : uint8_t { kNothing, kCentre, kLight, kDark };

Plane Suspecting(Plane odds, Suspect suspect) {
  const int size = odds.size();
  for (int y = 0; y < size && suspect != Suspect::kNothing; ++y) {
    for (int x = 0; x < size; ++x) {
      // A logo covers at most the middle half of each side.
      const float distance =
          std::max(std::abs(2 * x + 1.F - size), std::abs(2 * y + 1.F - size)) / size;
      if (suspect == Suspect::kCentre) odds(x, y) *= std::clamp(4 * distance - 1.3F, 0.1F, 1.F);
      if (suspect == (odds(x, y) > 0 ? Suspect::kDark : Suspect::kLight)) odds(x, y) *= 0.35F;
    }
  }
  return odds;
}

std::pair<float, float> PlaceOf(const Anchor& anchor) {
  return {anchor.finder.frame.origin.x, anchor.finder.frame.origin.y};
}

// One way to see a placement's modules.
struct View {
  const Placement* placement;
  const Grid* grid;
  Plane odds;
  float evidence;
  // That, less a penalty for unclear modules.
  float promise;
};

class ImageSearch {
 public:
  ImageSearch(const Pyramid& pyramid, std::string_view prefix, Allowance& allowance)
      : pyramid_(pyramid), prefix_(prefix), allowance_(allowance), decoder_(allowance) {}

  // The stages go from cheap to dear. Each count is about as many as fit in the allowance of the
  // default effort before the next stage would pay more; the allowance, not they, ends the search.
  ScanResult Run(FinderSearch& search) {
    // An easy symbol is the first guess, or the second if its version is off by one.
    PlaceTriples(search.finders(), 2);
    search.Complete([&](const Finder& finder) {
      return std::abs(finder.contrast) > kMinContrastAfterSuccess * read_contrast_ &&
             IsOpen(finder);
    });
    std::vector<Finder> finders = search.finders();
    std::erase_if(finders, [&](const Finder& finder) { return !IsOpen(finder); });
    // Junk makes many triples, so the later ones must not use up the time of the lone finders.
    PlaceTriples(finders, 12);
    // The finders of two or three symbols.
    PlaceLone(finders, kGentle, 8);
    // Two versions of each of two placements, since a version is often off by one.
    Widen(4);
    // Two views of each of three grids; four formats cover a format word with three bits wrong.
    Deepen({.effort = 2, .formats = 4}, 6, {Suspect::kNothing});
    Deepen({.effort = 2, .formats = 2}, 2, {Suspect::kCentre, Suspect::kLight, Suspect::kDark});
    // The finders of one symbol, on paper that the gentle tracking lost.
    PlaceLone(finders, kCreased, 3);
    PlaceLone(finders, kBentAndBlurred, 3);
    Widen(12);
    // Every format, for a symbol that has lost both words.
    Deepen({.effort = 1, .formats = 64}, 3, {Suspect::kNothing});
    for (uint32_t effort = 3; effort < BitOptions::kMaxEffort; ++effort)
      Deepen({.effort = effort, .formats = effort}, 2 * effort,
             {Suspect::kNothing, Suspect::kCentre, Suspect::kLight, Suspect::kDark});
    return Finish();
  }

 private:
  struct Lead {
    Placement placement;
    // By the stiffness of each tracking, and whether it is blurred.
    std::map<std::pair<float, bool>, Grid> grids = {};
    float evidence = 0;
    bool is_widened = false;
  };

  static bool Holds(const QrSymbol& symbol, Point p) {
    int turns = 0;
    for (size_t i = 0; i < 8; i += 2) {
      const Point from = {symbol.corners[i], symbol.corners[i + 1]};
      turns +=
          (Point{symbol.corners[(i + 2) % 8], symbol.corners[(i + 3) % 8]} - from).Cross(p - from) >
                  0
              ? 1
              : -1;
    }
    return std::abs(turns) == 4;
  }

  // A much smaller finder within a symbol may belong to another.
  static bool Explains(const QrSymbol& symbol, const Finder& finder) {
    const float side =
        Point{symbol.corners[2] - symbol.corners[0], symbol.corners[3] - symbol.corners[1]}
            .length();
    return Holds(symbol, finder.frame.origin) &&
           finder.frame.side() * SizeOf(symbol.version) > 0.4F * side;
  }

  bool IsOpen(const Finder& finder) const {
    return std::ranges::none_of(result_.symbols,
                                [&](const QrSymbol& symbol) { return Explains(symbol, finder); });
  }

  bool IsOpen(const Placement& placement) const {
    float best = 0;
    for (const Anchor& anchor : placement.anchors) {
      if (!IsOpen(anchor.finder)) return false;
      best = std::max(best, anchor.finder.score);
    }
    return (result_.symbols.empty() || best > kMinScoreAfterSuccess) && !allowance_.is_spent();
  }

  // Each symbol earns more tries, for a sheet of labels.
  void PlaceTriples(const std::vector<Finder>& finders, int patience) {
    for (Placement& placement : PlaceByThree(pyramid_, finders, allowance_)) {
      const auto is_same = [&](const Lead& lead) {
        return lead.placement.version == placement.version &&
               std::ranges::equal(lead.placement.anchors, placement.anchors, {}, PlaceOf, PlaceOf);
      };
      if (patience == 0 || !IsOpen(placement) || std::ranges::any_of(leads_, is_same)) continue;
      patience += Begin(std::move(placement), kGentle) ? 3 : -1;
    }
  }

  void PlaceLone(const std::vector<Finder>& finders, const Tracking& tracking, int patience) {
    for (const Finder& finder : finders) {
      if (patience == 0 || finder.score < kMinLoneScore) break;
      if (!IsOpen(Placement{1, {{finder, {}}}})) continue;
      bool is_read = false;
      for (Placement& placement : PlaceByOne(pyramid_, finder, tracking, allowance_))
        is_read |= IsOpen(placement) && Begin(std::move(placement), tracking);
      patience -= is_read ? 0 : 1;
    }
  }

  // The first look at a placement. Returns whether that read it.
  bool Begin(Placement placement, const Tracking& tracking) {
    Lead& lead = leads_.emplace_back(Lead{std::move(placement)});
    return Look(lead, tracking, std::span(kLightings).subspan(tracking.is_blurred ? 2 : 0, 1));
  }

  bool Look(Lead& lead, const Tracking& tracking, std::span<const Lighting> lightings) {
    const Layout& layout = Layout::Of(lead.placement.version);
    const auto [entry, is_new] = lead.grids.try_emplace(
        {tracking.stiffness, tracking.is_blurred}, pyramid_, lead.placement.anchors, layout.size);
    Grid& grid = entry->second;
    if (is_new) grid.Track(tracking, true, allowance_);
    const Plane grey = SampleModules(grid, lead.placement.anchors[0].finder.contrast < 0);
    const int area = layout.size * layout.size;
    std::optional<View> best;
    for (const Lighting& lighting : lightings) {
      allowance_.Spend((lighting.sharpening > 0 ? 500.0 : 200.0) * area);
      View view = {&lead.placement, &grid, ReadModules(grey, lighting, &layout.patterns), 0, 0};
      view.evidence = PatternEvidence(view.odds, layout.patterns);
      float clear = 0;
      for (int i = 0; i < area; ++i) clear += std::min(std::abs(view.odds[i]), kMaxOdds) / kMaxOdds;
      view.promise = view.evidence + 150 * clear / area;
      lead.evidence = std::max(lead.evidence, view.evidence);
      if (!best || view.promise > best->promise) best = view;
      views_.push_back(std::move(view));
    }
    return Read(*best, {}, Suspect::kNothing);
  }

  // Every other way to see the best few.
  void Widen(int count) {
    std::vector<Lead*> leads;
    for (Lead& lead : leads_) leads.push_back(&lead);
    std::ranges::stable_sort(leads, std::greater(), &Lead::evidence);
    for (Lead* lead : leads) {
      if (lead->is_widened || !IsOpen(lead->placement)) continue;
      if (count-- == 0) break;
      lead->is_widened = true;
      for (const Tracking& tracking : kTrackings) {
        if (IsOpen(lead->placement) && Look(*lead, tracking, kLightings)) ++count;
      }
    }
  }

  void Deepen(const Depth& depth, size_t count, std::initializer_list<Suspect> suspects) {
    std::ranges::stable_sort(views_, std::greater(), &View::promise);
    // Views of one grid share its faults, so each gets only two turns.
    std::map<const Grid*, int> turns;
    for (const View& view : views_) {
      if (!IsOpen(*view.placement) || view.evidence < kSymbolEvidence / 2 || ++turns[view.grid] > 2)
        continue;
      if (count-- == 0) break;
      if (std::ranges::any_of(suspects,
                              [&](Suspect suspect) { return Read(view, depth, suspect); }))
        ++count;
    }
  }

  bool Read(const View& view, const Depth& depth, Suspect suspect) {
    if (view.evidence < kSymbolEvidence / 2) return false;
    QrSymbol symbol =
        ReadSymbol(Suspecting(view.odds, suspect), depth, prefix_, decoder_, allowance_);
    if (symbol.data.empty()) return false;
    result_.symbols.push_back(Placed(std::move(symbol), view));
    read_contrast_ = std::abs(view.placement->anchors[0].finder.contrast);
    return true;
  }

  static QrSymbol Placed(QrSymbol symbol, const View& view) {
    Locate(symbol, [&](Point place) { return view.grid->At(place); });
    symbol.is_light_on_dark = view.placement->anchors[0].finder.contrast < 0;
    return symbol;
  }

  ScanResult Finish() {
    std::ranges::stable_sort(views_, std::greater(), &View::promise);
    // Describing takes little, and one more try shows which blocks can be had.
    allowance_ = Allowance(Allowance::kDescribingSeconds, allowance_.budget());
    for (const View& view : views_) {
      if (allowance_.is_spent()) break;
      const auto is_explained = [&](const Anchor& anchor) {
        return !IsOpen(anchor.finder) ||
               std::ranges::any_of(result_.unread, [&](const QrSymbol& symbol) {
                 return Explains(symbol, anchor.finder);
               });
      };
      if (view.evidence < kSymbolEvidence ||
          std::ranges::any_of(view.placement->anchors, is_explained))
        continue;
      QrSymbol symbol = Placed(ReadSymbol(view.odds, {}, prefix_, decoder_, allowance_), view);
      allowance_.Spend(200.0 * view.odds.size() * view.odds.size());
      (symbol.data.empty() ? result_.unread : result_.symbols).push_back(std::move(symbol));
    }
    std::ranges::stable_sort(result_.symbols, {}, [](const QrSymbol& symbol) {
      return symbol.corners[1] + symbol.corners[5];
    });
    return std::move(result_);
  }

  const Pyramid& pyramid_;
  std::string_view prefix_;
  Allowance& allowance_;
  BlockDecoder decoder_;
  // Views point into these.
  std::deque<Lead> leads_;
  std::vector<View> views_;
  ScanResult result_;
  // Of the symbol that was read last.
  float read_contrast_ = 0;
};

}  // namespace

ScanResult SearchImage(const GreyImage& image, std::string_view prefix, Allowance& allowance) {
  const Pyramid pyramid(image);
  // Finding has an allowance of its own, so that a texture full of near misses leaves time to read.
  Allowance finding(Allowance::FindingSeconds(image.pixels.size()), allowance.budget());
  FinderSearch finders(pyramid, finding);
  return ImageSearch(pyramid, prefix, allowance).Run(finders);
}

}  // namespace listdec::qr
