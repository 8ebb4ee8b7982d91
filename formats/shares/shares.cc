#include "listdec/shares.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>
#include <utility>

#include "common/status_macros.h"
#include "listdec/alphabet.h"
#include "listdec/code.h"

namespace listdec {
namespace {

using Values = std::vector<uint64_t>;

// A person waits for the answer.
constexpr Limits kLimits = {.max_seconds = 10};

struct Claim {
  size_t position;
  Values y;
  // Among the given shares.
  std::vector<size_t> copies;
};

// A secret's true shares agree in every element. So each element is decoded among the shares that
// the earlier ones have left, and that is nearly always without errors.
class Combiner {
 public:
  Combiner(const Code& code, std::vector<Claim> claims, const Budget& budget)
      : code_(code),
        limbs_(code.info().values_per_element),
        claims_(std::move(claims)),
        budget_(budget) {}

  // Each with its true claims.
  absl::StatusOr<std::vector<std::pair<Values, std::vector<size_t>>>> Run(size_t agreement) const {
    std::vector<std::pair<Values, std::vector<size_t>>> branches(
        1, {{}, std::vector<size_t>(claims_.size())});
    std::iota(branches[0].second.begin(), branches[0].second.end(), 0);
    for (size_t at = 0; at < claims_[0].y.size(); at += limbs_) {
      for (auto& [start, members] : std::exchange(branches, {})) {
        ASSIGN_OR_RETURN(const std::vector<Candidate> list, Decode(members, at, agreement));
        for (const Candidate& candidate : list) {
          auto& [value, left] = branches.emplace_back(start, members);
          value.insert(value.end(), candidate.message.begin(), candidate.message.begin() + limbs_);
          std::erase_if(left, [&](size_t claim) {
            return !std::ranges::equal(
                Element(claim, at),
                std::span(candidate.codeword).subspan(claims_[claim].position * limbs_, limbs_));
          });
        }
      }
    }
    return branches;
  }

 private:
  std::span<const uint64_t> Element(size_t claim, size_t at) const {
    return std::span(claims_[claim].y).subspan(at, limbs_);
  }

  absl::StatusOr<std::vector<Candidate>> Decode(const std::vector<size_t>& members, size_t at,
                                                size_t agreement) const {
    std::set<std::pair<size_t, Values>> points;
    for (const size_t claim : members)
      points.insert(
          {claims_[claim].position, {Element(claim, at).begin(), Element(claim, at).end()}});
    std::vector<Values> lists(code_.info().length);
    for (const auto& [position, y] : points)
      lists[position].insert(lists[position].end(), y.begin(), y.end());
    const std::vector<std::span<const uint64_t>> views(lists.begin(), lists.end());
    const size_t present = lists.size() - std::ranges::count(lists, Values());
    if (present < agreement) return std::vector<Candidate>();
    // If one polynomial has every point, no other has enough.
    if (points.size() == present) {
      ASSIGN_OR_RETURN(DecodeResult all,
                       code_.Decode(Received::Lists(views),
                                    {.max_errors = 0, .include_codewords = true}, budget_));
      if (!all.candidates.empty()) return std::move(all.candidates);
    }
    const DecodeOptions options = {.max_errors = present - agreement, .include_codewords = true};
    ASSIGN_OR_RETURN(const DecodePlan plan, code_.Plan(Received::Lists(views), options, budget_));
    ASSIGN_OR_RETURN(DecodeResult result, code_.Decode(Received::Lists(views), options, budget_));
    if (plan.guarantee != Guarantee::kComplete && result.guarantee != Guarantee::kComplete)
      return absl::OutOfRangeError("the list of secrets may not be complete");
    return std::move(result.candidates);
  }

  const Code& code_;
  size_t limbs_;
  std::vector<Claim> claims_;
  const Budget& budget_;
};

bool IsWellFormed(const Share& share, const Alphabet& alphabet) {
  const size_t limbs = alphabet.values_per_element();
  if (share.x.size() != limbs || share.y.empty() || share.y.size() % limbs != 0 ||
      !alphabet.Contains(share.x))
    return false;
  for (size_t at = 0; at < share.y.size(); at += limbs) {
    if (!alphabet.Contains(std::span(share.y).subspan(at, limbs))) return false;
  }
  return true;
}

// Also gives their different x, one after another.
std::vector<Claim> ClaimsOf(std::span<const Share> shares, const Alphabet& alphabet,
                            Values& points) {
  std::map<size_t, std::map<std::pair<Values, Values>, std::vector<size_t>>> by_length;
  for (size_t i = 0; i < shares.size(); ++i) {
    if (IsWellFormed(shares[i], alphabet))
      by_length[shares[i].y.size()][{shares[i].x, shares[i].y}].push_back(i);
  }
  std::vector<Claim> claims;
  if (by_length.empty()) return claims;
  const Values* last = nullptr;
  for (const auto& [share, copies] : std::ranges::max_element(by_length, {}, [](const auto& entry) {
                                       return entry.second.size();
                                     })->second) {
    if (last == nullptr || *last != share.first)
      points.insert(points.end(), share.first.begin(), share.first.end());
    last = &share.first;
    claims.push_back({points.size() / last->size() - 1, share.second, copies});
  }
  return claims;
}

}  // namespace

absl::StatusOr<Combined> CombineShares(std::span<const Share> shares, uint32_t threshold,
                                       const FieldSpec& field, const Budget& budget) {
  if (threshold == 0) return absl::InvalidArgumentError("threshold is 0, but must be at least 1");
  ASSIGN_OR_RETURN(const Alphabet alphabet, Alphabet::Of(field));
  ReedSolomonSpec spec = {.dimension = threshold};
  const std::vector<Claim> claims = ClaimsOf(shares, alphabet, spec.points.elements);
  spec.length = spec.points.elements.size() / alphabet.values_per_element();
  Combined combined = {
      .secrets = {}, .shares = claims.size(), .points = spec.length, .agreement = threshold};
  if (spec.length < threshold) return combined;
  // Any `threshold` shares fit some secret, so that shows nothing if there are others.
  if (claims.size() > threshold) ++combined.agreement;
  while (combined.agreement * combined.agreement <= (threshold - 1) * claims.size())
    ++combined.agreement;

  ASSIGN_OR_RETURN(const std::shared_ptr<const Code> code,
                   MakeCode({field, spec}, kLimits, budget));
  const Combiner combiner(*code, claims, budget);
  auto found = combiner.Run(combined.agreement);
  while (absl::IsOutOfRange(found.status()) && combined.agreement < spec.length)
    found = combiner.Run(++combined.agreement);
  RETURN_IF_ERROR(found.status());
  for (const auto& [value, members] : *found) {
    std::vector<bool> is_true(shares.size());
    for (const size_t claim : members) {
      for (const size_t copy : claims[claim].copies) is_true[copy] = true;
    }
    Secret& secret = combined.secrets.emplace_back(Secret{value, {}});
    for (size_t i = 0; i < shares.size(); ++i) {
      if (!is_true[i]) secret.false_shares.push_back(i);
    }
  }
  std::ranges::stable_sort(combined.secrets, {},
                           [](const Secret& secret) { return secret.false_shares.size(); });
  const size_t elements = claims[0].y.size() / alphabet.values_per_element();
  double nats = -std::log(std::stod(code->info().field_size)) *
                static_cast<double>(elements * (combined.agreement - threshold));
  for (size_t i = 0; i < combined.agreement && i < claims.size(); ++i)
    nats += std::log(static_cast<double>(claims.size() - i) / static_cast<double>(i + 1));
  combined.chance_secrets = std::exp(nats);
  return combined;
}

}  // namespace listdec
