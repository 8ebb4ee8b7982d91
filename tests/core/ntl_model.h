// Any of our fields in NTL, as the independent model.
#ifndef LISTDEC_TESTS_CORE_NTL_MODEL_H_
#define LISTDEC_TESTS_CORE_NTL_MODEL_H_

#include <NTL/ZZ_pEX.h>

#include "core/field/wire.h"
#include "core/poly/poly.h"

namespace listdec::test {

// Installs the field as NTL's current one. A prime field is the extension by X.
template <class F>
class NtlModel {
 public:
  explicit NtlModel(const F& field) : field_(field) {
    const FieldInfo& info = field.info();
    p_ = info.degree == 1 ? Integer(info.size) : NTL::conv<NTL::ZZ>(info.characteristic);
    NTL::ZZ_p::init(p_);
    NTL::ZZ_pE::init(Digits(info.degree == 1 ? p_ : NTL::conv<NTL::ZZ>(info.spec.modulus)));
  }

  NTL::ZZ_pE operator()(const Element<F>& a) const {
    return NTL::conv<NTL::ZZ_pE>(Digits(Integer(ToWire(field_, {&a, 1}))));
  }

  NTL::ZZ_pEX operator()(const Poly<F>& p) const {
    NTL::ZZ_pEX model;
    model.SetLength(std::ssize(p));
    for (int64_t i = 0; i < std::ssize(p); ++i) model[i] = (*this)(p[i]);
    model.normalize();
    return model;
  }

 private:
  static NTL::ZZ Integer(const std::vector<uint64_t>& limbs) {
    NTL::ZZ value;
    for (size_t i = limbs.size(); i-- > 0;) value = (value << 64) + NTL::conv<NTL::ZZ>(limbs[i]);
    return value;
  }

  NTL::ZZ_pX Digits(NTL::ZZ value) const {
    NTL::ZZ_pX digits;
    for (int i = 0; NTL::sign(value) != 0; ++i, value /= p_) {
      NTL::SetCoeff(digits, i, NTL::conv<NTL::ZZ_p>(value));
    }
    return digits;
  }

  const F& field_;
  NTL::ZZ p_;
};

}  // namespace listdec::test

#endif  // LISTDEC_TESTS_CORE_NTL_MODEL_H_
