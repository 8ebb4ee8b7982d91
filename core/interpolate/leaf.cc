#include "core/interpolate/leaf.h"

#include <algorithm>
#include <cstring>

#include "common/dcheck.h"
#include "core/bisect.h"
#include "core/field/random.h"
#include "core/parallel.h"

namespace listdec {

template <Field F>
Leaf<F>::Leaf(const F& field, size_t conditions, const BasisOptions& options, Window entries)
    : field_(field),
      options_(options),
      conditions_(conditions),
      shifts_(Slice(options.shifts, entries)),
      start_(Buffer::RoundUp(conditions + shifts_.size())),
      offsets_(shifts_.size() + 1),
      buffer_(0),
      rows_(options.shifts.size()),
      targets_(rows_.size()),
      factors_(rows_.size()),
      echelon_(field) {
  // Random conditions raise the lowest rows to one level.
  const size_t n = rows_.size();
  const auto rise = [&](int64_t level) {
    size_t sum = 0;
    for (const int64_t shift : options.shifts) sum += std::max<int64_t>(0, level - shift);
    return sum;
  };
  const auto [lowest, highest] = std::ranges::minmax(options.shifts);
  const int64_t level = GreatestWhere(lowest, lowest + static_cast<int64_t>(conditions) + 1,
                                      [&](int64_t tried) { return rise(tried) <= conditions; });
  // Interleaving pads every entry to the longest, which pays only while the shifts are close.
  if (2 * (highest - lowest) > level - lowest)
    packed_degree_ = std::min(options.max_degree, level + 2);
  LayOut();
  Reserve(packed_degree_ ? longest_ : conditions + 3 * n);
  for (size_t j = 0; j < n; ++j) {
    if (j - entries.begin < shifts_.size())
      rows_[j].data[start_ + offsets_[j - entries.begin]] = E{1};
    rows_[j].degree = options.shifts[j];
    rows_[j].length = longest_;
  }
}

template <Field F>
void Leaf<F>::LayOut() {
  const size_t n = shifts_.size();
  for (size_t j = 0; j < n; ++j) {
    offsets_[j + 1] =
        offsets_[j] + (packed_degree_ ? std::max<int64_t>(1, *packed_degree_ - shifts_[j] + 1) : 1);
  }
  step_ = packed_degree_ ? 1 : n;
  longest_ = offsets_[n];
}

template <Field F>
void Leaf<F>::Unpack() {
  const std::vector<size_t> packed = offsets_;
  const size_t n = shifts_.size();
  packed_degree_.reset();
  LayOut();
  for (size_t j = 0; j < n; ++j) longest_ = std::max(longest_, n * (packed[j + 1] - packed[j]));
  Reserve(std::max(capacity_, longest_));
  for (Row& row : rows_) {
    E* const entries = row.data + start_;
    const Vector<F> old(entries, entries + packed[n]);
    std::fill_n(entries, packed[n], E{});
    for (size_t j = 0; j < n; ++j) {
      for (size_t at = packed[j]; at < packed[j + 1]; ++at)
        entries[(at - packed[j]) * n + j] = old[at];
    }
    row.length = longest_;
  }
}

template <Field F>
void Leaf<F>::Reserve(size_t capacity) {
  capacity = Buffer::RoundUp(capacity);
  // A line before each row lets MultiplyByLinear read one element back.
  const size_t stride = Buffer::kLine + start_ + capacity;
  Buffer larger((rows_.size() + 1) * stride);
  std::fill_n(larger.data(), (rows_.size() + 1) * stride, E{});
  spare_ = larger.data() + Buffer::kLine;
  for (size_t i = 0; i < rows_.size(); ++i) {
    E* const data = spare_ + (i + 1) * stride;
    if (capacity_ > 0) std::copy_n(rows_[i].data, start_ + capacity_, data);
    rows_[i].data = data;
  }
  buffer_ = std::move(larger);
  capacity_ = capacity;
}

template <Field F>
typename Leaf<F>::Row* Leaf<F>::Eliminate(size_t c) {
  // Local copies spare a reload after each store of a byte.
  const std::span rows(rows_);
  E** const targets = targets_.data();
  E* const factors = factors_.data();
  const auto first =
      std::ranges::find_if(rows, [&](const Row& row) { return !IsZero(row.data[c]); });
  if (first == rows.end()) return nullptr;
  Row* const pivot = &*first;
  const size_t pivot_length = pivot->length;
  size_t count = 0;
  for (Row& row : std::span(first + 1, rows.end())) {
    if (IsZero(row.data[c])) continue;
    row.length = std::max(row.length, pivot_length);
    targets[count] = row.data;
    factors[count++] = row.data[c];
  }
  // Whole cache lines are faster. What they cover of the finished conditions is never read.
  const size_t begin = c - c % Buffer::kLine;
  const size_t end = start_ + Buffer::RoundUp(pivot_length);
  const E failure = field_.Negate(pivot->data[c]);
  const FieldCosts& costs = field_.costs();
  if (!F::kCheapInverse &&
      static_cast<double>(count * (end - begin)) * costs.scaled_add < costs.inverse) {
    // Scaling the other rows costs less than an inversion.
    const size_t length = start_ + Buffer::RoundUp(longest_) - begin;
    for (size_t i = 0; i < count; ++i) {
      E* const target = targets[i] + begin;
      field_.kernels().Combine(target, target, failure, pivot->data + begin, factors[i], length);
    }
  } else {
    const E inverse = field_.Inverse(failure);
    for (size_t i = 0; i < count; ++i) factors[i] = field_.Multiply(factors[i], inverse);
    field_.kernels().AddToRows(targets, factors, count, pivot->data, begin, end);
  }
  meter_.Spend((count + 1) * (end - begin));
  return Raise(pivot);
}

// The reduced echelon form of the transposed failures writes each other row's in terms of pivots of
// no higher degree. So one matrix product cancels them all, and stores each row once.
template <Field F>
void Leaf<F>::PlanRound(size_t c, size_t count, Round& round) {
  const size_t n = rows_.size();
  const size_t stride = Buffer::RoundUp(n);
  failures_.assign(count * stride, E{});
  for (size_t i = 0; i < n; ++i) {
    const E* const from = rows_[i].data + c;
    E* const to = &failures_[i];
    for (size_t j = 0; j < count; ++j) to[j * stride] = from[j];
  }
  const std::span<const Pivot> pivots = echelon_.Reduce(failures_.data(), count, stride, n);
  round.pivots.clear();
  round.targets.clear();
  round.pivots.reserve(count);
  round.targets.reserve(n);
  round.factors.resize(n * count);
  for (size_t i = 0; i < n; ++i) {
    if (round.pivots.size() < pivots.size() && pivots[round.pivots.size()].column == i) {
      round.pivots.push_back(i);
      continue;
    }
    E* const to = &round.factors[round.targets.size() * count];
    const E* const from = &failures_[i];
    for (size_t p = 0; p < pivots.size(); ++p) to[p] = from[pivots[p].row * stride];
    if (!std::all_of(to, to + pivots.size(), IsZero<E>)) round.targets.push_back(i);
  }
}

template <Field F>
void Leaf<F>::Play(const Round& round, size_t c, size_t count) {
  const size_t begin = c < conditions_ ? c - c % Buffer::kLine : start_;
  sources_.clear();
  size_t length = 0;
  for (const uint32_t i : round.pivots) {
    sources_.push_back(rows_[i].data + begin);
    length = std::max(length, rows_[i].length);
  }
  for (size_t t = 0; t < round.targets.size(); ++t) {
    Row& row = rows_[round.targets[t]];
    targets_[t] = row.data + begin;
    row.length = std::max(row.length, length);
  }
  const size_t width = Buffer::RoundUp(start_ + length) - begin;
  field_.kernels().AddMatrixProduct({targets_.data(), round.targets.size()}, round.factors.data(),
                                    count, sources_, width);
  meter_.Spend(rows_.size() * width);
  for (size_t p = round.pivots.size(); p-- > 0;)
    MultiplyByX(Raise(&rows_[round.pivots[p]]), c, count);
}

template <Field F>
void Leaf<F>::MultiplyByX(const Row* pivot, size_t c, size_t columns) {
  if (pivot == nullptr) return;
  const auto shift = [](E* data, size_t length, size_t by) {
    by = std::min(by, length);
    std::memmove(data + by, data, (length - by) * sizeof(E));
    data[0] = E{};
    if (by > 1) std::fill_n(data, by, E{});
  };
  if (c < conditions_) shift(pivot->data + c, conditions_ - c, columns);
  shift(pivot->data + start_, pivot->length, step_);
}

template <Field F>
typename Leaf<F>::Row* Leaf<F>::Raise(Row* pivot) {
  if (++pivot->degree > options_.max_degree) {
    // It could only ever be added to rows that are past the bound too.
    rows_.erase(rows_.begin() + (pivot - rows_.data()));
    return nullptr;
  }
  if (packed_degree_ && pivot->degree > *packed_degree_) Unpack();
  if (!packed_degree_) pivot->length += step_;
  longest_ = std::max(longest_, pivot->length);
  if (longest_ > capacity_) Reserve(2 * longest_);
  return Settle(pivot);
}

template <Field F>
Basis<F> Leaf<F>::Solve(const E* points, const uint32_t* orders) && {
  Sort();
  const Buffer padded(2 * start_);
  E* const nodes = padded.data();
  E* const links = nodes + start_;
  std::fill_n(nodes, 2 * start_, E{});
  std::copy_n(points, conditions_, nodes);
  for (size_t c = 0; c < conditions_; ++c) links[c] = orders[c] == 0 ? E{} : E{1};

  // Invariant: the rows are a reduced basis of the solutions to the first c conditions, without the
  // vectors past the degree bound, and each row's residues from c on are those of its vector.
  for (size_t c = 0; c < conditions_; ++c) {
    Row* const pivot = Eliminate(c);
    if (pivot == nullptr) continue;
    const size_t begin = c - c % Buffer::kLine;
    const E* const from = pivot->data;
    const Kernels<E>& kernels = field_.kernels();
    kernels.MultiplyByLinear(spare_ + begin, from + begin, nodes + begin, links + begin, nodes[c],
                             Buffer::RoundUp(conditions_) - begin);
    // The spare may hold a longer row, so all of that is overwritten.
    kernels.AddScaled(spare_ + start_, from + start_ - step_, from + start_,
                      field_.Negate(nodes[c]), Buffer::RoundUp(longest_));
    std::swap(pivot->data, spare_);
    LISTDEC_DCHECK(std::ranges::all_of(rows_, [&](const Row& row) { return IsZero(row.data[c]); }));
  }
  return Extract();
}

template <Field F>
Basis<F> Leaf<F>::SolveAtZero(size_t columns) && {
  Sort();
  if (shifts_.size() < rows_.size()) return SolveWithFollower(columns);
  Round round;
  for (size_t c = 0; c < conditions_; c += columns) {
    if (columns == 1) {
      MultiplyByX(Eliminate(c), c, 1);
    } else {
      PlanRound(c, columns, round);
      Play(round, c, columns);
    }
  }
  return Extract();
}

// The residues alone decide each round, so a leaf of the other entries can follow.
template <Field F>
Basis<F> Leaf<F>::SolveWithFollower(size_t columns) {
  const size_t n = rows_.size();
  std::optional<Leaf> follower;
  std::vector<Round> rounds(conditions_ / columns);
  Pipeline(
      rounds.size(), Real(conditions_ * conditions_ * n) * field_.costs().scaled_add,
      [&](size_t r) {
        if (r > 0) Play(rounds[r - 1], (r - 1) * columns, columns);
        PlanRound(r * columns, columns, rounds[r]);
      },
      [&](size_t r) {
        if (r == 0) follower.emplace(field_, conditions_, options_, Window{shifts_.size()}).Sort();
        follower->Play(rounds[r], conditions_, columns);
      });
  Play(rounds.back(), conditions_ - columns, columns);
  Basis<F> own = Extract();
  Basis<F> rest = follower->Extract();
  Basis<F> basis = {PolyMatrix<F>(own.degrees.size(), n), std::move(own.degrees),
                    own.first_is_tied};
  for (size_t e = 0; e < basis.vectors.entries.size(); ++e) {
    const size_t j = e % n;
    basis.vectors.entries[e] = std::move(
        j < shifts_.size() ? own.vectors.at(e / n, j) : rest.vectors.at(e / n, j - shifts_.size()));
  }
  return basis;
}

template <Field F>
typename Leaf<F>::Row* Leaf<F>::Settle(Row* row) {
  const Row moved = *row;
  for (const Row* const last = &rows_.back(); row != last && row[1].degree < moved.degree; ++row)
    row[0] = row[1];
  *row = moved;
  return row;
}

template <Field F>
void Leaf<F>::Sort() {
  for (size_t j = rows_.size(); j-- > 0;) Settle(&rows_[j]);
}

template <Field F>
Basis<F> Leaf<F>::Extract() {
  std::erase_if(rows_, [&](const Row& row) { return row.degree > options_.max_degree; });
  rows_.erase(rows_.begin(), rows_.begin() + std::min(rows_.size(), options_.skipped_vectors));
  const bool tied =
      rows_.size() > options_.max_vectors && rows_[options_.max_vectors].degree == rows_[0].degree;
  Random random(0);
  for (size_t i = 1; i < options_.max_vectors && options_.max_vectors < rows_.size(); ++i) {
    E* const entries = rows_[i].data + start_;
    for (size_t omitted = options_.max_vectors; omitted < rows_.size(); ++omitted) {
      field_.kernels().AddScaled(entries, entries, rows_[omitted].data + start_,
                                 random.Elements(field_, 1)[0], longest_);
    }
    rows_[i] = {rows_[i].data, rows_.back().degree, longest_};
  }
  rows_.resize(std::min(rows_.size(), options_.max_vectors));
  Basis<F> basis = {PolyMatrix<F>(rows_.size(), shifts_.size()), {}, tied};
  basis.degrees.reserve(rows_.size());
  for (size_t i = 0; i < rows_.size(); ++i) {
    basis.degrees.push_back(rows_[i].degree);
    for (size_t j = 0; j < basis.vectors.columns; ++j) {
      const E* const from = rows_[i].data + start_ + offsets_[j];
      size_t length = packed_degree_ ? offsets_[j + 1] - offsets_[j] : rows_[i].length / step_;
      while (length > 0 && IsZero(from[(length - 1) * step_])) --length;
      basis.vectors.at(i, j) = Gather(from, step_, length);
    }
  }
  return basis;
}

#define INSTANTIATE(F) template class Leaf<F>
LISTDEC_FOR_EACH_FIELD(INSTANTIATE);

}  // namespace listdec
