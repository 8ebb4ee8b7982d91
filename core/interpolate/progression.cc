#include "core/interpolate/progression.h"

#include "core/cancellation.h"
#include "core/parallel.h"
#include "core/poly/point_set.h"

namespace listdec {

template <Field F>
std::optional<PolyMatrix<F>> TailsAlongProgression(const F& field,
                                                   const Conditions<F>& conditions) {
  const Vector<F>& points = conditions.points;
  if (points[0] == points[1] || IsZero(points[0]) || IsZero(points[1])) return std::nullopt;
  const Element<F> ratio = field.Multiply(points[1], field.Inverse(points[0]));
  Vector<F> progression = {points[0]};
  std::vector<uint32_t> places = {0};
  PollMeter meter;
  while (places.size() < points.size()) {
    const Element<F> next = field.Multiply(progression.back(), ratio);
    if (next == points[0] || progression.size() > 2 * places.size()) return std::nullopt;
    if (next == points[places.size()]) places.push_back(progression.size());
    progression.push_back(next);
    meter.Spend(1);
  }
  const auto set = PointSet<F>::Make(field, std::move(progression));
  PolyMatrix<F> tails(conditions.rows, 1);
  ParallelFor(tails.rows, Real(tails.rows) * set->pass_nanos(), [&](size_t i, size_t /*thread*/) {
    Vector<F> residues(set->size());
    for (size_t c = 0; c < places.size(); ++c) residues[places[c]] = conditions.row(i)[c];
    tails.at(i, 0) = set->Tail(residues, places.size());
    Trim(tails.at(i, 0));
  });
  return tails;
}

#define INSTANTIATE(F) \
  template std::optional<PolyMatrix<F>> TailsAlongProgression(const F&, const Conditions<F>&)
LISTDEC_FOR_EACH_FIELD(INSTANTIATE);

}  // namespace listdec
