// Random lines and planes. On one of them, a codeword is a codeword in one or two variables.
#ifndef LISTDEC_CORE_MULTIVARIATE_SLICE_H_
#define LISTDEC_CORE_MULTIVARIATE_SLICE_H_

#include <optional>
#include <vector>

#include "core/field/random.h"
#include "core/multivariate/pullback.h"
#include "core/poly/grid.h"
#include "listdec/code.h"

namespace listdec {

// What local decoding needs of a code. The code owns all of it.
struct LocalContext {
  const WordField& field;
  const GridShape& shape;
  bool systematic;
  const Code& lines;
  // Null with one variable, or if planes are past the limits.
  const Code* planes;
};

struct LocalSlice {
  // In the order of the slice's code, so the origin comes first.
  std::vector<uint32_t> positions;
  // The same at every point.
  Pullback pullback;
};

class Slicer {
 public:
  // `first_direction` is shared by all the slices, if it is given.
  Slicer(const LocalContext& context, size_t dimension, Values origin, Values first_direction = {});

  // A slice that holds the whole word cannot be confirmed by another.
  bool is_whole() const { return derivatives_.variables() == context_.shape.variables(); }

  LocalSlice Draw(Random& random) const;

  // Enough slices that, with their equations, `known` determines the elements `wanted` of the
  // symbol at the origin. It has `sides` right-hand sides.
  std::vector<LocalSlice> DrawUntilDetermined(LinearSystem known, size_t sides,
                                              std::span<const size_t> wanted, Random& random) const;

 private:
  std::vector<CurveTerm> DrawDirections(Random& random) const;
  std::vector<uint32_t> Positions(std::span<const CurveTerm> directions) const;

  const LocalContext& context_;
  Exponents derivatives_;
  Values origin_;
  Values first_direction_;
};

// Adds the equations that the slice's `symbols` give, with one right-hand side for each. After
// kContradiction some of them may have been kept.
LinearSystem::Outcome AddEquations(const Pullback& pullback, std::span<const uint64_t> symbols,
                                   LinearSystem& system);

bool DeterminesAll(const LinearSystem& system, std::span<const size_t> unknowns);

}  // namespace listdec

#endif  // LISTDEC_CORE_MULTIVARIATE_SLICE_H_
