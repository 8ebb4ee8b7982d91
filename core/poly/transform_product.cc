// Matrix products by number-theoretic transforms. The first factor is transformed once; each
// column of the second is cut into pieces whose cyclic products hold part of its window.
#include <algorithm>
#include <bit>
#include <limits>
#include <optional>

#include "core/aligned_buffer.h"
#include "core/cancellation.h"
#include "core/parallel.h"
#include "core/poly/product_cost.h"
#include "core/poly/product_methods.h"

namespace listdec {
namespace {

// Degrees are often powers of two, so products overshoot a transform by a coefficient or two.
// Computing those directly is cheaper than doubling the transform.
constexpr size_t kMaxOvershoot = 4;
// Pieces that share one pass over the first factor, and the stretch of the transforms that a pass
// keeps in cache.
constexpr size_t kBatch = 4;
constexpr size_t kTile = 512;
// A transform of this size takes a hundred times as long as a poll.
constexpr size_t kSizeWorthPolling = 4096;

struct Piece {
  size_t column;
  Window input;
  Window output;
  // The coefficients that wrap around into the output.
  size_t overshoot = 0;
};

template <class A>
class Transformer {
  using E = Element<A>;
  using Coefficients = View<A>;
  using Entries = std::vector<Vector<A>>;
  using Product = MatrixProduct<E>;
  static constexpr double kSlowdown = sizeof(E) == sizeof(uint32_t) ? 1 : kWordTransformSlowdown;

 public:
  Transformer(const NttOf<A>& ntt, const Product& product)
      : ntt_(ntt),
        product_(product),
        length_(product.LengthOfA()),
        size_(ChooseSize()),
        // The gap keeps equal offsets of different transforms out of the same cache set.
        stride_(size_ + AlignedBuffer<E>::kLine),
        tables_(ntt.TablesFor(size_)),
        spectra_(product.a.size() * stride_),
        result_(product.rows * product.columns()) {}

  Entries Run() && {
    ParallelFor(product_.a.size(), NanosFor(product_.a.size()), [&](size_t i, size_t /*thread*/) {
      Forward(product_.a[i], spectra_.data() + i * stride_);
    });
    std::vector<Piece> pieces;
    for (size_t j = 0; j < product_.columns(); ++j) {
      const Window window = product_.windows[j];
      for (size_t done = 0; done < window.count; done += pieces.back().output.count) {
        pieces.push_back(NextPiece(j, {window.begin + done, window.count - done}, size_));
      }
      // Memory is cheapest to free on the thread that took it. Threads may share an entry's pieces.
      const bool shared = window.count > 0 && pieces.back().output.count < window.count;
      for (size_t i = 0; i < product_.rows; ++i) {
        std::vector<E>& entry = result_[i * product_.columns() + j];
        entry.reserve(window.count);
        if (shared) entry.resize(window.count);
      }
    }
    ComputeOvershoots(pieces);
    // Whole batches share the least between cores. A few pieces are shared step by step instead.
    const size_t threads = ThreadsAtHand();
    const size_t batch =
        pieces.size() < 2 * threads
            ? kBatch
            : std::clamp<size_t>(pieces.size() / (4 * threads), threads > 1 ? 1 : kBatch, kBatch);
    std::vector<std::optional<AlignedBuffer<E>>> scratch(CurrentBudget().threads());
    const size_t slots = product_.inner + product_.rows;
    ParallelFor(
        (pieces.size() + batch - 1) / batch,
        NanosFor(pieces.size() * slots) +
            Real(pieces.size() * product_.a.size() * size_) * kSpectrumTermNanos * kSlowdown,
        [&](size_t b, size_t thread) {
          if (!scratch[thread])
            scratch[thread].emplace(std::min(batch, pieces.size()) * slots * stride_);
          RunBatch(Slice(std::as_const(pieces), {b * batch, batch}), scratch[thread]->data());
        });
    return std::move(result_);
  }

 private:
  double NanosFor(size_t transforms) const {
    return Real(transforms) * (2 * kAllocationNanos +
                               Real(size_ * std::bit_width(size_)) * kButterflyNanos * kSlowdown);
  }

  // All that is left of a window if wrapping around spares it; otherwise what always is spared.
  Piece NextPiece(size_t column, Window rest, size_t size) const {
    const size_t first = rest.begin - std::min(rest.begin, length_ - 1);
    const size_t inputs = std::min(product_.LengthOfColumn(column), rest.end()) - first;
    const size_t span = std::max(rest.end() - first, first + length_ + inputs - 1 - rest.begin);
    if (inputs > size || span > size + (rest.begin == 0 ? kMaxOvershoot : 0)) {
      rest.count = std::min(rest.count, size - length_ + 1);
      return {column, {first, rest.end() - first}, rest};
    }
    return {column, {first, rest.end() - first}, rest, span - std::min(span, size)};
  }

  size_t CountPieces(size_t size) const {
    size_t pieces = 0;
    for (size_t j = 0; j < product_.columns(); ++j) {
      const Window window = product_.windows[j];
      if (window.count == 0) continue;
      pieces += (window.count - 1) / NextPiece(j, window, size).output.count + 1;
    }
    return pieces;
  }

  size_t ChooseSize() const {
    const size_t largest = ntt_.max_size();
    size_t best = 0;
    double least = std::numeric_limits<double>::infinity();
    for (size_t size = std::max(kMinTransformSize, std::bit_ceil(length_)); size <= largest;
         size *= 2) {
      const size_t pieces = CountPieces(size);
      const size_t transforms = product_.a.size() + pieces * (product_.rows + product_.inner);
      const double nanos =
          static_cast<double>(transforms) *
              (kAllocationNanos +
               static_cast<double>(size * (std::bit_width(size) + 1)) * kButterflyNanos) +
          static_cast<double>(pieces * product_.a.size() * size) * kSpectrumTermNanos;
      if (nanos < least) {
        least = nanos;
        best = size;
      }
      if (pieces <= product_.columns()) break;
    }
    return best;
  }

  Coefficients Input(const Piece& piece, size_t l) const {
    return Slice(product_.b[l * product_.columns() + piece.column], piece.input);
  }

  // As sums of products of matrices of single coefficients.
  void ComputeOvershoots(std::span<const Piece> pieces) {
    const size_t columns = product_.columns();
    const size_t inner = product_.inner;
    size_t most = 0;
    for (const Piece& piece : pieces) most = std::max(most, piece.overshoot);
    if (most == 0) return;
    overshoots_.resize(most * product_.rows * columns);
    const auto coefficient = [](Coefficients p, size_t d) { return d < p.size() ? p[d] : E{}; };
    std::vector<E> left(product_.a.size());
    std::vector<E> right(product_.b.size());
    for (size_t below = 0; below < std::min(most, length_); ++below) {
      const size_t degree = length_ - 1 - below;
      for (size_t e = 0; e < left.size(); ++e) left[e] = coefficient(product_.a[e], degree);
      for (size_t t = 0; t + below < most; ++t) {
        for (const Piece& piece : pieces) {
          for (size_t l = 0; l < inner && piece.overshoot > 0; ++l)
            right[l * columns + piece.column] = coefficient(Input(piece, l), size_ + t - degree);
        }
        for (size_t i = 0; i < product_.rows; ++i) {
          ntt_.arrays().AddCombination(&overshoots_[(t * product_.rows + i) * columns],
                                       &left[i * inner], inner, right.data(),
                                       static_cast<ptrdiff_t>(columns), columns);
        }
      }
    }
  }

  void Forward(Coefficients p, E* spectrum) const {
    if (p.empty()) return;
    CopyPadded(p, spectrum, size_);
    ntt_.kernels().Forward(spectrum, size_, tables_->forward());
    if (size_ >= kSizeWorthPolling) PollBudget();
  }

  // `scratch` holds the transforms of the batch's inputs, then of its outputs.
  void RunBatch(std::span<const Piece> batch, E* scratch) {
    const size_t inner = product_.inner;
    const size_t count = batch.size() * product_.rows;
    E* const outputs = scratch + batch.size() * inner * stride_;
    ParallelFor(batch.size() * inner, NanosFor(batch.size() * inner),
                [&](size_t t, size_t /*thread*/) {
                  Forward(Input(batch[t / inner], t % inner), scratch + t * stride_);
                });
    // The nonzero terms of each output: those of output t are from ends[t] to ends[t + 1].
    std::vector<const E*> lefts;
    std::vector<const E*> rights;
    std::vector<size_t> ends = {0};
    lefts.reserve(count * inner);
    rights.reserve(count * inner);
    ends.reserve(count + 1);
    for (size_t i = 0; i < product_.rows; ++i) {
      for (size_t c = 0; c < batch.size(); ++c) {
        for (size_t l = 0; l < inner; ++l) {
          if (product_.a[i * inner + l].empty() || Input(batch[c], l).empty()) continue;
          lefts.push_back(spectra_.data() + (i * inner + l) * stride_);
          rights.push_back(scratch + (c * inner + l) * stride_);
        }
        ends.push_back(lefts.size());
      }
    }
    const E p = ntt_.field().prime();
    const auto inverse_size = static_cast<E>(p - (p - 1) / size_);
    ParallelFor((size_ - 1) / kTile + 1,
                Real(lefts.size() * size_) * kSpectrumTermNanos * kSlowdown,
                [&](size_t tile, size_t /*thread*/) {
                  for (size_t t = 0; t < count; ++t) {
                    ntt_.kernels().SumOfProducts(outputs + t * stride_, lefts.data() + ends[t],
                                                 rights.data() + ends[t], ends[t + 1] - ends[t],
                                                 inverse_size, tile * kTile,
                                                 std::min(size_, (tile + 1) * kTile));
                  }
                  if (lefts.size() * kTile >= kSizeWorthPolling * 8) PollBudget();
                });
    ParallelFor(count, NanosFor(count), [&](size_t t, size_t /*thread*/) {
      E* const cyclic = outputs + t * stride_;
      if (ends[t + 1] > ends[t]) ntt_.kernels().Inverse(cyclic, size_, tables_->inverse());
      if (size_ >= kSizeWorthPolling) PollBudget();
      Store(batch[t % batch.size()], t / batch.size(), cyclic);
    });
  }

  // Writes the piece's part of the window to row i. Uses the gap after `cyclic`.
  void Store(const Piece& piece, size_t i, E* cyclic) {
    for (size_t t = 0; t < piece.overshoot; ++t) {
      cyclic[size_ + t] = overshoots_[(t * product_.rows + i) * product_.columns() + piece.column];
      cyclic[t] = ntt_.field().Subtract(cyclic[t], cyclic[size_ + t]);
    }
    std::vector<E>& entry = result_[i * product_.columns() + piece.column];
    const E* const from = cyclic + (piece.output.begin - piece.input.begin);
    if (entry.empty()) {
      entry.assign(from, from + piece.output.count);
    } else {
      std::copy_n(from, piece.output.count,
                  &entry[piece.output.begin - product_.windows[piece.column].begin]);
    }
  }

  const NttOf<A>& ntt_;
  const Product& product_;
  size_t length_;
  size_t size_;
  size_t stride_;
  std::shared_ptr<const typename NttOf<A>::Tables> tables_;
  AlignedBuffer<E> spectra_;
  // By degree past the transform, row and column.
  std::vector<E> overshoots_;
  Entries result_;
};

// Adds up the products by stretches of the first factor that are `stretch` long.
template <class A>
std::vector<Vector<A>> ByStretches(const NttOf<A>& ntt, const MatrixProduct<Element<A>>& product,
                                   size_t stretch) {
  std::vector<Vector<A>> sum(product.rows * product.columns());
  for (size_t e = 0; e < sum.size(); ++e)
    sum[e].resize(product.windows[e % product.columns()].count);
  for (size_t first = 0; first < product.LengthOfA(); first += stretch) {
    MatrixProduct<Element<A>> part = product;
    for (View<A>& entry : part.a) entry = Slice(entry, {first, stretch});
    for (size_t j = 0; j < part.columns(); ++j) {
      const Window window = product.windows[j];
      const size_t begin = std::max(window.begin, first);
      const size_t end =
          std::min(window.end(), first + part.LengthOfA() + part.LengthOfColumn(j) - 1);
      part.windows[j] = {begin - first, end - std::min(begin, end)};
    }
    const std::vector<Vector<A>> terms = Transformer<A>(ntt, part).Run();
    for (size_t e = 0; e < sum.size(); ++e) {
      if (terms[e].empty()) continue;
      const size_t j = e % product.columns();
      Element<A>* const at = &sum[e][part.windows[j].begin + first - product.windows[j].begin];
      ntt.arrays().Add(at, at, terms[e].data(), terms[e].size());
    }
  }
  return sum;
}

}  // namespace

template <class A>
std::vector<Vector<A>> TransformProduct(const NttOf<A>& ntt,
                                        const MatrixProduct<Element<A>>& product) {
  const size_t half = ntt.max_size() / 2;
  if (product.LengthOfA() > half + kMaxOvershoot) return ByStretches(ntt, product, half);
  return Transformer<A>(ntt, product).Run();
}

#define INSTANTIATE(A)                                              \
  template std::vector<Vector<A>> TransformProduct(const NttOf<A>&, \
                                                   const MatrixProduct<Element<A>>&)
INSTANTIATE(SmallPrimeArithmetic);
INSTANTIATE(WordPrimeArithmetic);

}  // namespace listdec
