#include "core/poly/product_tree.h"

#include "core/cancellation.h"
#include "core/poly/arithmetic.h"
#include "core/poly/fraction.h"
#include "core/poly/product.h"

namespace listdec {

template <Field F>
ProductTree<F>::ProductTree(const F& field, View<F> roots, size_t leaf_size, size_t run)
    : field_(field),
      root_(Build(0, roots, leaf_size, run)),
      reciprocal_(Reciprocal(field, root_->modulus, roots.size() + 1)) {}

template <Field F>
auto ProductTree<F>::Build(size_t offset, View<F> roots, size_t leaf_size, size_t run) const
    -> std::unique_ptr<Node> {
  PollBudget();
  auto node = std::make_unique<Node>();
  node->offset = offset;
  node->roots = roots;
  const size_t half = roots.size() / run / 2 * run;
  if (roots.size() <= leaf_size || half == 0) {
    node->modulus = Vanishing(field_, roots);
    return node;
  }
  node->left = Build(offset, roots.first(half), leaf_size, run);
  node->right = Build(offset + half, roots.subspan(half), leaf_size, run);
  node->modulus = Multiply(field_, node->left->modulus, node->right->modulus);
  return node;
}

template <Field F>
void ProductTree<F>::ForEachRemainder(
    View<F> f, const std::function<void(const Leaf&, const Poly<F>&)>& use) const {
  const size_t n = root_->roots.size();
  Descend(*root_, Multiply(field_, f, reciprocal_, {n, n}), use);
}

// `tail` is that of f / node.modulus.
template <Field F>
void ProductTree<F>::Descend(const Node& node, const Poly<F>& tail,
                             const std::function<void(const Leaf&, const Poly<F>&)>& use) const {
  const size_t n = node.roots.size();
  if (node.left == nullptr)
    return use(node.leaf(), Multiply(field_, node.modulus, tail, NumeratorWindow(n)));
  PollBudget();
  const size_t left = node.left->roots.size();
  Descend(*node.left, Multiply(field_, node.right->modulus, tail, TailWindow(n, left)), use);
  Descend(*node.right, Multiply(field_, node.left->modulus, tail, TailWindow(n, n - left)), use);
}

template <Field F>
Poly<F> ProductTree<F>::TailOfSum(const std::function<Poly<F>(const Leaf&)>& numerator,
                                  size_t length) const {
  return Multiply(field_, Sum(*root_, numerator), View<F>(reciprocal_).last(length),
                  ExpansionWindow(root_->roots.size(), length));
}

template <Field F>
Poly<F> ProductTree<F>::Sum(const Node& node,
                            const std::function<Poly<F>(const Leaf&)>& numerator) const {
  if (node.left == nullptr) return numerator(node.leaf());
  PollBudget();
  Poly<F> sum = Multiply(field_, Sum(*node.left, numerator), node.right->modulus);
  AddScaled(field_, sum, Multiply(field_, Sum(*node.right, numerator), node.left->modulus),
            Element<F>{1});
  return sum;
}

#define INSTANTIATE(F) template class ProductTree<F>
LISTDEC_FOR_EACH_FIELD(INSTANTIATE);

}  // namespace listdec
