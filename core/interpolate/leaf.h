// The iterative leaf of the engine: Koetter's algorithm, one condition at a time.
#ifndef LISTDEC_CORE_INTERPOLATE_LEAF_H_
#define LISTDEC_CORE_INTERPOLATE_LEAF_H_

#include <optional>
#include <vector>

#include "core/aligned_buffer.h"
#include "core/cancellation.h"
#include "core/field/echelon.h"
#include "core/interpolate/basis.h"

namespace listdec {

// For each condition, the vector of least degree that fails it cancels the failure of the others
// and is then multiplied by X - a. A vector and its residues share one array, so that a
// cancellation is one pass of one kernel.
template <Field F>
class Leaf {
  using E = Element<F>;

 public:
  // Starts from the unit vectors, with zero residues. `options` must outlive the leaf. It holds
  // only these `entries` of each vector; if they are the first few, SolveAtZero leaves the others
  // to a helper.
  Leaf(const F& field, size_t conditions, const BasisOptions& options, Window entries = {});

  // For the caller to fill in before solving.
  E* residues(size_t row) { return rows_[row].data; }

  // Condition c is at points[c]. If orders[c] is not zero it continues a block, in a Taylor basis,
  // or in a Newton basis if the block's points differ.
  Basis<F> Solve(const E* points, const uint32_t* orders) &&;

  // All conditions are at zero, and go through `columns` blocks in turn.
  Basis<F> SolveAtZero(size_t columns) &&;

 private:
  using Buffer = AlignedBuffer<E>;

  struct Row {
    E* data;
    int64_t degree;
    // How far the coefficients reach.
    size_t length;
  };

  // Of the conditions of one order: each target gets a combination of the pivots, which cancels
  // them. Rows are given by their places, ascending.
  struct Round {
    std::vector<uint32_t> pivots;
    std::vector<uint32_t> targets;
    // As many for each target as there are conditions.
    Vector<F> factors;
  };

  void LayOut();
  // For when a vector outgrows the packed layout.
  void Unpack();
  void Reserve(size_t capacity);
  // Cancels condition c. Returns the row that is yet to be multiplied, with room made, or null.
  Row* Eliminate(size_t c);
  // Finds the round that cancels conditions [c, c + count).
  void PlanRound(size_t c, size_t count, Round& round);
  // From condition c on, which for a follower is past the last.
  void Play(const Round& round, size_t c, size_t count);
  void MultiplyByX(const Row* pivot, size_t c, size_t columns);
  // Raises a pivot's degree and makes room for that. Returns null if it passed the bound.
  Row* Raise(Row* pivot);
  // Moves a row past those after it that have a lower degree, and returns its place.
  Row* Settle(Row* row);
  void Sort();
  Basis<F> SolveWithFollower(size_t columns);
  Basis<F> Extract();

  const F& field_;
  const BasisOptions& options_;
  size_t conditions_;
  // Of the entries that it holds.
  std::span<const int64_t> shifts_;
  // Coefficient d of entry j is at data[start_ + offsets_[j] + d step_]. At least step_ zeros lie
  // between the residues and those.
  size_t start_;
  std::vector<size_t> offsets_;
  size_t step_ = 1;
  // If set, the entries lie one after another, each with room for a vector of this degree.
  // Otherwise they are interleaved, so that the array grows with the degree.
  std::optional<int64_t> packed_degree_;
  size_t capacity_ = 0;
  Buffer buffer_;
  // By ascending degree, once solving has begun.
  std::vector<Row> rows_;
  E* spare_ = nullptr;
  size_t longest_ = 0;
  std::vector<E*> targets_;
  Vector<F> factors_;
  // For rounds.
  Echelon<F> echelon_;
  std::vector<const E*> sources_;
  Vector<F> failures_;
  PollMeter meter_;
};

}  // namespace listdec

#endif  // LISTDEC_CORE_INTERPOLATE_LEAF_H_
