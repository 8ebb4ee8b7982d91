// A listed symbol holds on all of a space, on none of it, or on a smaller space: a cut. Two
// codewords share too few symbols for the first kind to make up the agreement, so a listed codeword
// lies in a cut. The search branches on the first cut that it lies in.
#include "core/decode/prune.h"

#include <set>

#include "core/poly/poly.h"

namespace listdec {
namespace {

template <Field F>
class Pruner {
 public:
  Pruner(const F& field, const Observation<F>& input, SearchLimit& limit)
      : field_(field), input_(input), limit_(limit) {}

  void Search(const AffineSpace<F>& space, size_t position, int64_t errors_left) {
    for (; position < input_.length && errors_left >= 0; ++position) {
      if (input_.count(position) > 0 && !BranchAt(space, position, errors_left)) --errors_left;
    }
    if (errors_left < 0) return;
    // Later branches may come across it again.
    messages_.insert(Copy(Slice(space[0], {input_.length * input_.width})));
  }

  std::vector<Vector<F>> Messages() const { return {messages_.begin(), messages_.end()}; }

 private:
  // Searches the cuts at `position`. Returns whether the whole space agrees there.
  bool BranchAt(const AffineSpace<F>& space, size_t position, int64_t errors_left) {
    const Window symbol = {position * input_.width, input_.width};
    const double dimension = Real(space.size());
    const double element = field_.costs().scaled_add;
    if (space.size() == 1) {
      limit_.Spend(kKernelCallNanos);
      return input_.Lists(position, Slice(space[0], symbol));
    }
    for (size_t s = input_.first(position); s < input_.first(position + 1); ++s) {
      limit_.Spend(dimension * (3 * kAllocationNanos +
                                dimension * (kKernelCallNanos + Real(input_.width) * element)));
      std::vector<Vector<F>> defects;
      defects.reserve(space.size());
      for (const Vector<F>& vector : space) defects.push_back(Copy(Slice(vector, symbol)));
      field_.kernels().Subtract(defects[0].data(), defects[0].data(), input_.symbol(s).data(),
                                input_.width);
      const std::optional<AffineSpace<F>> weights = Cancel(field_, std::move(defects));
      if (!weights) continue;
      if (weights->size() == space.size()) return true;
      limit_.Spend(Real(weights->size()) *
                   (kAllocationNanos + dimension * Real(space[0].size()) * element));
      Search(Combine(field_, space, *weights), position + 1, errors_left);
    }
    return false;
  }

  const F& field_;
  const Observation<F>& input_;
  SearchLimit& limit_;
  std::set<Vector<F>> messages_;
};

}  // namespace

template <Field F>
std::vector<Vector<F>> Prune(const F& field, const AffineSpace<F>& space,
                             const Observation<F>& input, int64_t radius, SearchLimit& limit) {
  Pruner<F> pruner(field, input, limit);
  pruner.Search(space, 0, radius);
  return pruner.Messages();
}

#define INSTANTIATE(F)                                                                          \
  template std::vector<Vector<F>> Prune(const F&, const AffineSpace<F>&, const Observation<F>&, \
                                        int64_t, SearchLimit&)
LISTDEC_FOR_EACH_FIELD(INSTANTIATE);

}  // namespace listdec
