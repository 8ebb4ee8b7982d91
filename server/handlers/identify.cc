// Identify.
#include "listdec/identify.h"
#include "common/status_macros.h"
#include "server/config/spec_proto.h"
#include "server/handlers/request_handler.h"

namespace listdec::server {
namespace {

class IdentifyWork final : public Work {
 public:
  IdentifyWork(const Limits& limits, const v1::IdentifyRequest& request,
               v1::IdentifyResponse& response)
      : limits_(limits), request_(request), response_(response) {}

  Next Step(const Budget& budget) override {
    // Planning lists the moduli of a field, which is too slow to run inline.
    if (steps_++ == 0) return Demand{.seconds = 2e-3};
    if (steps_ == 2) return Plan();
    ASSIGN_OR_RETURN(const std::vector<IdentifiedCode> codes, Identify(words_, options_, budget));
    for (const IdentifiedCode& code : codes) {
      v1::IdentifiedCode& added = *response_.add_codes();
      *added.mutable_spec() = ToProto(code.spec);
      added.set_description(code.description);
      added.set_name(code.name);
      added.set_chance(code.chance);
      for (const std::optional<uint32_t> errors : code.errors)
        added.add_errors(errors ? static_cast<int32_t>(*errors) : -1);
      added.mutable_changes()->Add(code.changes.begin(), code.changes.end());
    }
    return kDone;
  }

 private:
  Next Plan() {
    for (const v1::SampleWord& word : request_.words()) {
      words_.push_back({{word.symbols().begin(), word.symbols().end()},
                        {word.erasures().begin(), word.erasures().end()}});
    }
    options_.field_order = request_.field_order();
    if (request_.has_near()) {
      ASSIGN_OR_RETURN(options_.near, FromProto(request_.near()));
    }
    ASSIGN_OR_RETURN(const Cost cost, PlanIdentify(words_, options_));
    if (cost.seconds <= limits_.max_seconds)
      return Demand{.seconds = cost.seconds, .scratch_bytes = cost.bytes};
    return absl::OutOfRangeError(
        absl::StrCat("words could take ", cost.seconds, " s, past this server's limit of ",
                     limits_.max_seconds, " s; send fewer, or set field_order"));
  }

  const Limits& limits_;
  const v1::IdentifyRequest& request_;
  v1::IdentifyResponse& response_;
  int steps_ = 0;
  std::vector<SampleWord> words_;
  IdentifyOptions options_;
};

std::unique_ptr<Work> MakeIdentify(Registry& registry, const v1::IdentifyRequest& request,
                                   v1::IdentifyResponse& response) {
  return std::make_unique<IdentifyWork>(registry.limits(), request, response);
}

}  // namespace

std::vector<Method> IdentifyMethods() { return {Unary("Identify", MakeIdentify)}; }

}  // namespace listdec::server
