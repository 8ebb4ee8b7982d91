#include "server/handlers/code_finder.h"

#include <utility>

#include "common/status_macros.h"
#include "server/config/spec_proto.h"
#include "server/handlers/errors.h"

namespace listdec::server {
namespace {

absl::Status Blamed(const absl::Status& status, const v1::CodeRef& reference) {
  if (!absl::IsInvalidArgument(status) && !absl::IsNotFound(status)) return status;
  if (!reference.has_spec()) return WithDetail(status, kFieldDetail, "code.name");
  std::string path = "code.spec";
  const auto* const family =
      v1::CodeSpec::descriptor()->FindFieldByNumber(reference.spec().family_case());
  if (status.message().substr(0, 5) == "field") {
    path += "." + FieldNamedBy(status, v1::CodeSpec::descriptor());
  } else if (family != nullptr) {
    const std::string field = FieldNamedBy(status, family->message_type());
    path += "." + family->name() + (field.empty() ? "" : "." + field);
  }
  return WithDetail(status, kFieldDetail, path);
}

}  // namespace

std::string KeyOf(const v1::CodeRef& reference) { return reference.SerializeAsString(); }

std::optional<Demand> CodeFinder::Step(const Budget& budget) {
  if (code_.has_value()) return kDone;
  switch (stage_) {
    case Stage::kPeek: {
      if (reference_.has_spec()) spec_key_ = KeyOf(reference_);
      auto built = reference_.has_spec() ? registry_.PeekBySpec(spec_key_)
                                         : registry_.PeekByName(reference_.name());
      if (built != nullptr) {
        code_ = std::move(built);
        return kDone;
      }
      stage_ = Stage::kPredict;
      // Predicting may test a large number for primality, which is too slow to run inline.
      return Demand{.seconds = 2 * kInlineSeconds};
    }
    case Stage::kPredict: {
      const absl::StatusOr<Cost> cost = Predict();
      if (!cost.ok()) {
        code_ = Blamed(cost.status(), reference_);
        return kDone;
      }
      stage_ = Stage::kBuild;
      // Waiting for another call's build of the same code costs no more than this.
      return Demand{.seconds = cost->seconds, .kept_bytes = cost->bytes};
    }
    case Stage::kBuild:
      code_ = Build(budget);
      if (!code_->ok()) code_ = Blamed(code_->status(), reference_);
  }
  return kDone;
}

absl::StatusOr<Cost> CodeFinder::Predict() const {
  if (reference_.has_spec()) {
    ASSIGN_OR_RETURN(const CodeSpec spec, FromProto(reference_.spec()));
    return BuildCost(spec, registry_.limits());
  }
  if (reference_.name().empty()) {
    return absl::InvalidArgumentError(
        "code is empty; set code.name, such as \"ccsds-255-223\", or code.spec");
  }
  return registry_.BuildCostByName(reference_.name());
}

CodeOrError CodeFinder::Build(const Budget& budget) const {
  if (!reference_.has_spec()) return registry_.FindByName(reference_.name(), budget);
  return registry_.FindBySpec(spec_key_, [&] { return FromProto(reference_.spec()); }, budget);
}

}  // namespace listdec::server
