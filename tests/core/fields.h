// Runs one test body over many fields, with seeded random elements.
#ifndef LISTDEC_TESTS_CORE_FIELDS_H_
#define LISTDEC_TESTS_CORE_FIELDS_H_

#include <gtest/gtest.h>

#include <random>
#include <set>
#include <vector>

#include "core/field/wire.h"
#include "core/poly/poly.h"
#include "tests/core/instruction_sets.h"

namespace listdec::test {

// One field for each way of computing.
inline std::vector<FieldSpec> OneFieldOfEachKind() {
  return {{"2^6"},        {"2^8"}, {"2^16"}, {"929"},     {"babybear"}, {"mersenne31"},
          {"goldilocks"}, {"3^5"}, {"2^32"}, {"65537^2"}, {"bn254"}};
}

template <class F>
class Sampler {
 public:
  explicit Sampler(const F& field) : field_(field) {}

  size_t Below(size_t bound) { return random_() % bound; }

  // The extremes come often: they are where reductions go wrong.
  Element<F> Next() {
    std::vector<uint64_t> limbs = field_.info().size;
    const size_t kind = Below(16);
    if (kind < 2) return static_cast<Element<F>>(kind);
    if (kind < 4) {
      --limbs[0];
    } else {
      for (uint64_t& limb : limbs) limb = &limb == &limbs.back() ? random_() % limb : random_();
    }
    return FromWire(field_, "sample", limbs)->front();
  }

  Vector<F> Next(size_t count) {
    Vector<F> elements(count);
    for (Element<F>& element : elements) element = Next();
    return elements;
  }

  Poly<F> Monic(size_t degree) {
    Poly<F> p = Next(degree);
    p.push_back(Element<F>{1});
    return p;
  }

  // As many as the field has, up to `count`.
  Vector<F> Distinct(size_t count) {
    if (!field_.info().HasAtLeast(count)) count = field_.info().size[0];
    std::set<Element<F>> seen;
    Vector<F> elements;
    while (elements.size() < count) {
      if (const Element<F> a = Next(); seen.insert(a).second) elements.push_back(a);
    }
    return elements;
  }

 private:
  const F& field_;
  std::mt19937_64 random_{1};
};

// Calls check(field, sampler). Fields with vector kernels run on every instruction set.
template <class Check>
void ForFields(const std::vector<FieldSpec>& specs, const Check& check) {
  for (const FieldSpec& spec : specs) {
    SCOPED_TRACE(spec.order);
    const FieldInfo info = ResolveField(spec).value();
    const auto run = [&] {
      WithField(info, [&](const auto& field) {
        Sampler sampler(*field);
        check(*field, sampler);
      });
    };
    if (info.degree > 1 && info.characteristic != 2) {
      run();
    } else {
      OnEveryInstructionSet(run);
    }
  }
}

}  // namespace listdec::test

#endif  // LISTDEC_TESTS_CORE_FIELDS_H_
