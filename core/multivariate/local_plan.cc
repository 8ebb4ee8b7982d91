#include "core/multivariate/local_plan.h"

#include <algorithm>
#include <cmath>

#include "absl/strings/str_cat.h"
#include "common/error_details.h"
#include "common/status_macros.h"
#include "core/bisect.h"
#include "core/field/wire.h"
#include "core/plan/planned_code.h"

namespace listdec {
namespace {

using Goal = LocalQuestion::Goal;

// Up to this part of the distance, Markov's inequality leaves three long lines in four decodable.
constexpr int64_t kDistancePerLineError = 8;

absl::Status CheckBelow(const char* name, uint64_t value, uint64_t count) {
  if (value < count) return absl::OkStatus();
  return absl::InvalidArgumentError(
      absl::StrCat(name, " is ", value, ", but must be from 0 to ", count - 1));
}

absl::Status CheckQuestion(const LocalContext& context, const LocalQuestion& question) {
  const GridShape& shape = context.shape;
  if (question.goal == Goal::kSymbol) {
    RETURN_IF_ERROR(CheckBelow("position", question.index, shape.length));
  } else if (question.goal == Goal::kMessageElement) {
    if (!context.systematic) {
      return absl::InvalidArgumentError(
          "message_index needs a systematic code; set systematic, or ask for a position");
    }
    RETURN_IF_ERROR(CheckBelow("message_index", question.index, shape.monomials.size()));
  }
  if (question.slices == Slices::kPlanes && shape.variables() == 1) {
    return absl::InvalidArgumentError(
        "slices is planes, but a code of one variable has only a line");
  }
  if (question.advice) {
    if (question.goal == Goal::kAdvice) {
      return absl::InvalidArgumentError(
          "advice is set, but goes with a position or a message_index, not with find_advice");
    }
    const FieldInfo& field = context.field.info();
    RETURN_IF_ERROR(CheckBelow("advice.position", question.advice->position, shape.length));
    RETURN_IF_ERROR(CheckCount(field, "advice.symbol", question.advice->symbol.size(),
                               shape.width(), "one symbol"));
    RETURN_IF_ERROR(FromWire(context.field, "advice.symbol", question.advice->symbol).status());
  }
  if (shape.width() <= kMaxPullbackWidth) return absl::OkStatus();
  return absl::OutOfRangeError(absl::StrCat("symbols have ", shape.width(),
                                            " elements, but local decoding takes at most ",
                                            kMaxPullbackWidth, "; use a lower order"));
}

// The largest radius of one slice that keeps a round of them within the limits.
int64_t AffordableRadius(const GridShape& shape, const Code* code) {
  if (code == nullptr) return -1;
  const Planner& planner = PlannerOf(*code);
  const double round = code->info().length == shape.length
                           ? 1
                           : CountExponents(shape.variables() - 1, shape.order() - 1) + 3;
  return planner.LargestRadius(Shape::OfWord(code->info().length), Algorithm::kUnspecified,
                               planner.limits().max_seconds / round);
}

absl::StatusOr<LocalPlan> PlanUnique(const LocalContext& context, const LocalQuestion& question) {
  const GridShape& shape = context.shape;
  const auto distance = static_cast<int64_t>(shape.length - shape.determining_points() + 1);
  const int64_t errors = question.max_errors.value_or(distance / kDistancePerLineError);
  // The symbol in question is left out of a slice, which takes one spare position. With few to
  // spare, the errors are capped so that two lines in three decode.
  const auto spare = [](const Code& code) {
    return PlannerOf(code).Spare(Shape::OfWord(code.info().length));
  };
  const int64_t failing = (spare(context.lines) + 1) / 2;
  const int64_t by_lines = std::min<int64_t>(distance / kDistancePerLineError,
                                             failing * (shape.length - 1) / (3 * (shape.q - 1)));
  if (2 * errors >= distance) {
    return WithMaxRadius(absl::OutOfRangeError(absl::StrCat(
                             "max_errors is ", errors, ", but only up to ", (distance - 1) / 2,
                             " errors is one codeword the nearest; for more, find advice first")),
                         (distance - 1) / 2);
  }
  const bool planes = question.slices == Slices::kUnspecified
                          ? errors > by_lines && shape.variables() > 1
                          : question.slices == Slices::kPlanes;
  const Code* const code = planes ? context.planes : &context.lines;
  if (code == nullptr || AffordableRadius(shape, code) < code->info().unique_radius) {
    if (!planes) return absl::OutOfRangeError("lines of this code are past the server's limits");
    return WithMaxRadius(absl::OutOfRangeError(absl::StrCat(
                             "max_errors is ", errors,
                             ", but this server cannot decode planes of this code; lines take ",
                             by_lines, " errors, or more random ones if slices is set to lines")),
                         by_lines);
  }
  if (errors > 0 && spare(*code) == 0 && code->info().length < shape.length) {
    return absl::OutOfRangeError(
        absl::StrCat("max_errors is ", errors, ", but at this degree ", planes ? "planes" : "lines",
                     " have no redundancy; use ", planes ? "a lower degree" : "planes"));
  }
  return LocalPlan{planes ? Slices::kPlanes : Slices::kLines, code, static_cast<uint32_t>(errors),
                   false, code->info().unique_radius};
}

// The errors on a random plane, at this many standard deviations above their mean.
double ErrorsOnPlane(const GridShape& shape, double errors, double deviations) {
  const double share = Real(shape.q * shape.q) / Real(shape.length);
  const double mean = errors * share;
  const double variance = mean * std::max(0.0, 1 - errors / Real(shape.length)) * (1 - share);
  return mean + deviations * std::sqrt(variance);
}

int64_t MostErrors(const GridShape& shape, int64_t radius, double deviations) {
  return GreatestWhere(-1, static_cast<int64_t>(shape.length), [&](int64_t errors) {
    return ErrorsOnPlane(shape, Real(errors), deviations) <= Real(radius);
  });
}

absl::StatusOr<LocalPlan> PlanLists(const LocalContext& context, const LocalQuestion& question) {
  // A plane's radius has a margin of at least the first, and of the second where that is quick.
  constexpr double kLeastDeviations = 1;
  constexpr double kWantedDeviations = 3;
  const GridShape& shape = context.shape;
  if (question.slices == Slices::kLines) {
    return absl::InvalidArgumentError("slices is lines, but advice needs planes; leave it unset");
  }
  const int64_t affordable = AffordableRadius(shape, context.planes);
  if (affordable <= 0) {
    return absl::OutOfRangeError(
        "advice needs planes, which this server cannot decode for this code; use two or more "
        "variables over a smaller field");
  }
  const int64_t quick = std::min<int64_t>(context.planes->info().default_radius, affordable);
  const int64_t errors = question.max_errors.value_or(
      question.advice ? question.advice->max_errors : MostErrors(shape, quick, kWantedDeviations));
  const int64_t most = MostErrors(shape, affordable, kLeastDeviations);
  if (errors > most) {
    return WithMaxRadius(
        absl::OutOfRangeError(absl::StrCat(
            "max_errors is ", errors, ", but this server's local lists reach ", most, " errors")),
        most);
  }
  const auto radius = [&](double deviations) {
    return static_cast<int64_t>(std::ceil(ErrorsOnPlane(shape, Real(errors), deviations)));
  };
  return LocalPlan{Slices::kPlanes, context.planes, static_cast<uint32_t>(errors), true,
                   std::max(radius(kLeastDeviations), std::min(radius(kWantedDeviations), quick))};
}

}  // namespace

absl::StatusOr<LocalPlan> PlanLocal(const LocalContext& context, const LocalQuestion& question) {
  RETURN_IF_ERROR(CheckQuestion(context, question));
  const bool lists = question.advice || question.goal == Goal::kAdvice;
  ASSIGN_OR_RETURN(LocalPlan plan, (lists ? PlanLists : PlanUnique)(context, question));
  ASSIGN_OR_RETURN(const Plan slice, PlannerOf(*plan.code)
                                         .Choose(Shape::OfWord(plan.code->info().length),
                                                 {.max_errors = plan.radius}));
  plan.slice_cost = slice.offer.cost;
  return plan;
}

}  // namespace listdec
