// Divide and conquer on the points: solve the left half, apply its basis to the residues of the
// right half, solve that, and multiply the two bases.
//
// The j-th blocks of all points form *column* j. Row i's residues in a column are the one fraction
// that is the sum of e[i] / (X - a)^b, and a vector meets the column when its combination of these
// fractions is a polynomial. Fractions travel down the tree as tails (see fraction.h), so applying
// a basis is a middle product wherever the points lie, and nothing is ever evaluated.
#include <algorithm>
#include <memory>

#include "common/dcheck.h"
#include "core/interpolate/basis.h"
#include "core/interpolate/engine_cost.h"
#include "core/interpolate/leaf.h"
#include "core/interpolate/progression.h"
#include "core/interpolate/verify.h"
#include "core/parallel.h"
#include "core/poly/arithmetic.h"
#include "core/poly/fraction.h"
#include "core/poly/product.h"

namespace listdec {
namespace {

template <Field F>
class Engine {
  using E = Element<F>;

 public:
  Engine(const F& field, const Conditions<F>& conditions)
      : field_(field),
        conditions_(conditions),
        summed_rows_(conditions.rows),
        leaf_conditions_(LeafConditions(field.costs(), conditions.rows)) {
    for (size_t c = 0, blocks = 0; c < conditions.count; ++c) {
      if (conditions.orders[c] != 0) continue;
      if (c == 0 || conditions.points[c] != conditions.points[c - 1]) {
        point_starts_.push_back(c);
        blocks = 0;
      }
      columns_ = std::max(columns_, ++blocks);
    }
    point_starts_.push_back(conditions.count);
  }

  InterpolationShape shape() const {
    return {static_cast<double>(conditions_.rows), static_cast<double>(conditions_.count),
            static_cast<double>(point_starts_.size() - 1), static_cast<double>(columns_)};
  }

  Basis<F> Run(const BasisOptions& options) {
    // A leaf runs on one thread, so with helpers it pays to leave more to the products.
    HireHelpers(PassNanos(conditions_.count));
    if (ThreadsAtHand() > 1) leaf_conditions_ /= 2;
    Node root;
    std::optional<PolyMatrix<F>> tails = TailsAlongProgression(field_, conditions_);
    if (tails) summed_rows_ = 0;
    PolyMatrix<F> fractions = Build(root, 0, point_starts_.size() - 1);
    for (size_t j = 0; j < columns_ && !tails; ++j) Expand(root, j, root.degree(j), fractions);
    return Solve(root, tails ? *std::move(tails) : std::move(fractions), options);
  }

 private:
  struct Node {
    size_t degree(size_t column) const { return moduli[column].size() - 1; }

    // Per column, the denominator; and in a leaf, its roots.
    std::vector<Poly<F>> moduli;
    std::vector<Vector<F>> roots;
    std::unique_ptr<Node> left;
    std::unique_ptr<Node> right;
  };

  // About what it takes to convert the residues of that many conditions, leaf by leaf.
  double PassNanos(size_t count) const {
    return Real(count * conditions_.rows * std::min(count, leaf_conditions_) / columns_) *
           field_.costs().scaled_add;
  }

  // Builds the tree over points [begin, end), and returns the numerators of its fractions.
  PolyMatrix<F> Build(Node& node, size_t begin, size_t end) const {
    PollBudget();
    const size_t count = point_starts_[end] - point_starts_[begin];
    if (end - begin == 1 || count <= leaf_conditions_) {
      return BuildLeaf(node, begin, end);
    }
    const size_t* const starts = point_starts_.data();
    const size_t middle =
        std::lower_bound(starts + begin + 1, starts + end - 1, starts[begin] + count / 2) - starts;
    node.left = std::make_unique<Node>();
    node.right = std::make_unique<Node>();
    PolyMatrix<F> sum;
    PolyMatrix<F> right;
    ParallelFor(2, PassNanos(count), [&](size_t side, size_t /*thread*/) {
      (side == 0 ? sum : right) =
          side == 0 ? Build(*node.left, begin, middle) : Build(*node.right, middle, end);
    });
    for (size_t j = 0; j < columns_; ++j) {
      node.moduli.push_back(Multiply(field_, node.left->moduli[j], node.right->moduli[j]));
      MultiplyColumn(node.right->moduli[j], sum, j, {}, sum);
      MultiplyColumn(node.left->moduli[j], right, j, {}, right);
      for (size_t i = 0; i < sum.rows; ++i) AddScaled(field_, sum.at(i, j), right.at(i, j), E{1});
    }
    return sum;
  }

  PolyMatrix<F> BuildLeaf(Node& node, size_t begin, size_t end) const {
    std::vector<std::vector<Window>> blocks(columns_);
    for (size_t point = begin; point < end; ++point) {
      for (size_t c = point_starts_[point], j = 0; c < point_starts_[point + 1]; ++c) {
        if (conditions_.orders[c] == 0) blocks[j++].push_back({c, 0});
        ++blocks[j - 1].back().count;
      }
    }
    PolyMatrix<F> numerators(summed_rows_, columns_);
    node.moduli.resize(columns_);
    node.roots.resize(columns_);
    for (size_t j = 0; j < columns_; ++j) {
      for (const Window block : blocks[j]) {
        node.roots[j].insert(node.roots[j].end(), block.count, conditions_.points[block.begin]);
      }
      SumFractions(blocks[j], j, node, numerators);
    }
    return numerators;
  }

  // Horner's rule: N / M + e / T^b is (..(N T + e[b - 1] M) T + ..) T + e[0] M over M T^b.
  void SumFractions(const std::vector<Window>& blocks, size_t j, Node& node,
                    PolyMatrix<F>& numerators) const {
    const Kernels<E>& kernels = field_.kernels();
    const size_t rows = numerators.rows;
    const size_t degree = node.roots[j].size();
    // The numerators, then M, each in a slot of its own, so that one pass multiplies them all.
    const size_t stride = degree + 1;
    Vector<F> current((rows + 1) * stride + 1);
    Vector<F> next(current.size());
    Poly<F> modulus = {E{1}};
    current[1 + rows * stride] = E{1};
    std::vector<E*> targets(rows);
    Vector<F> factors(rows);
    PollMeter meter;
    for (const Window block : blocks) {
      const E minus_point = field_.Negate(conditions_.points[block.begin]);
      for (size_t c = block.end(); c-- > block.begin;) {
        kernels.AddScaled(&next[1], current.data(), &current[1], minus_point, current.size() - 1);
        current.swap(next);
        size_t count = 0;
        for (size_t i = 0; i < rows; ++i) {
          targets[count] = &current[1 + i * stride];
          factors[count] = conditions_.row(i)[c];
          if (!IsZero(factors[count])) ++count;
        }
        kernels.AddToRows(targets.data(), factors.data(), count, modulus.data(), 0, modulus.size());
        meter.Spend(current.size());
      }
      const E* const product = &current[1 + rows * stride];
      modulus.assign(product, product + modulus.size() + block.count);
    }
    node.moduli[j] = std::move(modulus);
    for (size_t i = 0; i < rows; ++i) {
      numerators.at(i, j) = Copy(Slice(std::as_const(current), {1 + i * stride, degree}));
      Trim(numerators.at(i, j));
    }
  }

  // Column j of `to` becomes the window of `factor` times column j of `from`.
  void MultiplyColumn(View<F> factor, const PolyMatrix<F>& from, size_t j, Window window,
                      PolyMatrix<F>& to) const {
    if (from.rows == 0) return;
    std::vector<View<F>> column(from.rows);
    for (size_t i = 0; i < from.rows; ++i) column[i] = from.at(i, j);
    std::vector<Poly<F>> products = MultiplyEach<F>(field_, factor, column, window);
    for (size_t i = 0; i < from.rows; ++i) to.at(i, j) = std::move(products[i]);
  }

  // Turns column j from numerators into tails of `length`.
  void Expand(const Node& node, size_t j, size_t length, PolyMatrix<F>& fractions) const {
    MultiplyColumn(Reciprocal(field_, node.moduli[j], length), fractions, j,
                   ExpansionWindow(node.degree(j), length), fractions);
  }

  // Column j of `tails` has the length node.degree(j).
  Basis<F> Solve(const Node& node, PolyMatrix<F> tails, const BasisOptions& options) const {
    if (node.left == nullptr) return SolveLeaf(node, tails, options);
    PolyMatrix<F> left_tails(tails.rows, columns_);
    const auto restrict = [&](size_t j, size_t /*thread*/) {
      MultiplyColumn(node.right->moduli[j], tails, j,
                     TailWindow(node.degree(j), node.left->degree(j)), left_tails);
    };
    // With few columns, the threads share the rows of each.
    ParallelFor(columns_, columns_ > ThreadsAtHand() ? PassNanos(node.degree(0)) : 0, restrict);
    const Basis<F> first =
        Solve(*node.left, std::move(left_tails), {options.shifts, options.max_degree});
    // Invariant: `first` is a reduced basis of the solutions at the left points. Its degrees are
    // then the shifts under which a reduced basis for the right points gives a reduced product.
    LISTDEC_DCHECK(IsReduced(field_, first, {options.shifts, options.max_degree}));
    if (first.degrees.empty()) return first;

    // The basis clears the left denominators, so the right tails are a window of its product. That
    // uses up as many terms as the basis has degree, which a column of small blocks may lack.
    std::vector<Window> windows(columns_);
    const size_t used = first.vectors.MaxLength() - 1;
    for (size_t j = 0; j < columns_; ++j) {
      const size_t wanted = node.right->degree(j);
      const size_t length = wanted == 0 ? node.degree(j) : std::max(node.degree(j), wanted + used);
      if (length > node.degree(j)) {
        MultiplyColumn(node.moduli[j], tails, j, NumeratorWindow(node.degree(j)), tails);
        Expand(node, j, length, tails);
      }
      windows[j] = TailWindow(length, wanted);
    }
    tails = Multiply(field_, first.vectors, tails, windows);
    Basis<F> second =
        Solve(*node.right, std::move(tails),
              {first.degrees, options.max_degree, options.max_vectors, options.skipped_vectors});
    second.vectors = Multiply(field_, second.vectors, first.vectors);
    return second;
  }

  // Writes each numerator in the Newton basis of its column's roots. Its last coefficient there is
  // the first term of the tail, and multiplying by X minus the last root uncovers the next.
  Basis<F> SolveLeaf(const Node& node, const PolyMatrix<F>& tails,
                     const BasisOptions& options) const {
    Vector<F> points;
    std::vector<uint32_t> orders;
    for (const Vector<F>& roots : node.roots) {
      points.insert(points.end(), roots.begin(), roots.end());
      for (uint32_t t = 0; t < roots.size(); ++t) orders.push_back(t);
    }
    const size_t rows = tails.rows;
    Leaf<F> leaf(field_, points.size(), options);
    std::vector<size_t> offsets = {0};
    for (size_t j = 0; j < columns_; ++j) offsets.push_back(offsets.back() + node.degree(j));
    // Each part is some rows of one column.
    const size_t parts = std::min(rows, (ThreadsAtHand() - 1) / columns_ + 1);
    ParallelFor(columns_ * parts, PassNanos(points.size()), [&](size_t part, size_t /*thread*/) {
      const size_t j = part / parts;
      const size_t first = part % parts * rows / parts;
      const size_t count = (part % parts + 1) * rows / parts - first;
      Vector<F> terms(node.degree(j) * count);
      for (size_t i = 0; i < count; ++i) {
        const Poly<F>& tail = tails.at(first + i, j);
        for (size_t t = 0; t < tail.size(); ++t) terms[t * count + i] = tail[t];
      }
      PollMeter meter;
      for (size_t t = node.degree(j); t-- > 0;) {
        E* const data = terms.data();
        for (size_t i = 0; i < count; ++i)
          leaf.residues(first + i)[offsets[j] + t] = data[t * count + i];
        field_.kernels().AddScaled(data, data, data + count, field_.Negate(node.roots[j][t]),
                                   t * count);
        meter.Spend(t * count);
      }
    });
    return std::move(leaf).Solve(points.data(), orders.data());
  }

  const F& field_;
  const Conditions<F>& conditions_;
  // Those whose fractions Build adds up.
  size_t summed_rows_;
  size_t leaf_conditions_;
  std::vector<size_t> point_starts_;
  size_t columns_ = 0;
};

template <Field F>
Basis<F> SolveByLeafOrTree(const F& field, const Conditions<F>& conditions,
                           const BasisOptions& options) {
  if (conditions.count > LeafConditions(field.costs(), conditions.rows)) {
    Engine<F> engine(field, conditions);
    if (!PrefersOneLeaf(field.costs(), engine.shape())) return engine.Run(options);
  }
  Leaf<F> leaf(field, conditions.count, options);
  for (size_t i = 0; i < conditions.rows; ++i) {
    std::copy_n(conditions.row(i), conditions.count, leaf.residues(i));
  }
  return std::move(leaf).Solve(conditions.points.data(), conditions.orders.data());
}

}  // namespace

template <Field F>
Basis<F> Interpolate(const F& field, const Conditions<F>& conditions, const BasisOptions& options) {
  Basis<F> basis = SolveByLeafOrTree(field, conditions, options);
  LISTDEC_DCHECK(IsReduced(field, basis, options));
  LISTDEC_DCHECK(MeetsConditions(field, basis, conditions));
  return basis;
}

#define INSTANTIATE(F) \
  template Basis<F> Interpolate(const F&, const Conditions<F>&, const BasisOptions&)
LISTDEC_FOR_EACH_FIELD(INSTANTIATE);

}  // namespace listdec
