// The products of X - root over halves, quarters, ... of a list of roots.
#ifndef LISTDEC_CORE_POLY_PRODUCT_TREE_H_
#define LISTDEC_CORE_POLY_PRODUCT_TREE_H_

#include <functional>
#include <memory>

#include "core/poly/poly.h"

namespace listdec {

// Immutable and thread-safe. The field and the roots must outlive it.
template <Field F>
class ProductTree {
 public:
  // A leaf's roots, and where they start in the list.
  struct Leaf {
    size_t offset;
    View<F> roots;
    const Poly<F>& modulus;
  };

  // Splits only at multiples of `run`, and stops at `leaf_size` roots.
  ProductTree(const F& field, View<F> roots, size_t leaf_size, size_t run = 1);

  const Poly<F>& modulus() const { return root_->modulus; }

  // Gives each leaf the remainder of f, with exactly as many coefficients as it has roots. f has no
  // higher degree than modulus().
  void ForEachRemainder(View<F> f,
                        const std::function<void(const Leaf&, const Poly<F>&)>& use) const;

  // Of the sum over the leaves of numerator(leaf) / leaf.modulus: the numerator, and the tail (see
  // fraction.h).
  Poly<F> NumeratorOfSum(const std::function<Poly<F>(const Leaf&)>& numerator) const {
    return Sum(*root_, numerator);
  }
  Poly<F> TailOfSum(const std::function<Poly<F>(const Leaf&)>& numerator, size_t length) const;

 private:
  struct Node {
    Leaf leaf() const { return {offset, roots, modulus}; }

    size_t offset;
    View<F> roots;
    Poly<F> modulus;
    std::unique_ptr<Node> left;
    std::unique_ptr<Node> right;
  };

  std::unique_ptr<Node> Build(size_t offset, View<F> roots, size_t leaf_size, size_t run) const;
  void Descend(const Node& node, const Poly<F>& tail,
               const std::function<void(const Leaf&, const Poly<F>&)>& use) const;
  Poly<F> Sum(const Node& node, const std::function<Poly<F>(const Leaf&)>& numerator) const;

  const F& field_;
  std::unique_ptr<Node> root_;
  Poly<F> reciprocal_;
};

}  // namespace listdec

#endif  // LISTDEC_CORE_POLY_PRODUCT_TREE_H_
