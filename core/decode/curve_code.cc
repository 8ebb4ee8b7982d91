#include "core/decode/curve_code.h"

#include "core/interpolate/vanishing.h"

namespace listdec {

template <Field F>
Basis<F> InterpolatePieces(const CurveCode<F>& code, const Observation<F>& input,
                           const Monomials& rows, const WantedEquations& wanted) {
  const CurveLayout layout = code.Layout(rows.variables());
  const BasisOptions options = {rows.weights(), wanted.max_degree, wanted.count};
  std::vector<Poly<F>> series(rows.variables());
  const auto for_each_piece = [&](const auto& use) {
    for (size_t i = 0; i < input.length; ++i) {
      for (int64_t piece = 0; piece < layout.pieces; ++piece) {
        for (size_t s = input.first(i); s < input.first(i + 1); ++s)
          use(code.Piece(i, input.symbol(s), piece, series), s);
      }
    }
  };
  if (layout.orders == std::vector<int64_t>{1} && input.levels.empty()) {
    Vector<F> x;
    Vector<F> y;
    for_each_piece([&](const Element<F>& point, size_t /*symbol*/) {
      x.push_back(point);
      y.push_back(series[0][0]);
    });
    return Interpolate(code.field(),
                       VanishAtPoints<F>(code.field(), x, y, rows.size(), wanted.multiplicity),
                       options);
  }
  int64_t count = 0;
  int64_t highest = 1;
  for (size_t s = 0; s < input.levels.size(); ++s) {
    count += CountVanishingConditions(layout.orders, input.level(s) * wanted.multiplicity);
    highest = std::max(highest, input.level(s));
  }
  if (input.levels.empty())
    count = input.shape().symbols * CountVanishingConditions(layout.orders, wanted.multiplicity);
  VanishingConditions<F> vanishing(code.field(), rows, layout.orders, highest * wanted.multiplicity,
                                   count * layout.pieces);
  for_each_piece([&](const Element<F>& point, size_t symbol) {
    vanishing.Add(point, series, input.level(symbol) * wanted.multiplicity);
  });
  return Interpolate(code.field(), vanishing.conditions(), options);
}

#define INSTANTIATE(F)                                                            \
  template Basis<F> InterpolatePieces(const CurveCode<F>&, const Observation<F>&, \
                                      const Monomials&, const WantedEquations&)
LISTDEC_FOR_EACH_FIELD(INSTANTIATE);

}  // namespace listdec
