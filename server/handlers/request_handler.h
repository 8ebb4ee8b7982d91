// The handler of one request: it parses it, does its work and serialises the response.
#ifndef LISTDEC_SERVER_HANDLERS_REQUEST_HANDLER_H_
#define LISTDEC_SERVER_HANDLERS_REQUEST_HANDLER_H_

#include <climits>
#include <memory>
#include <string>
#include <utility>

#include "absl/strings/str_cat.h"
#include "common/status_macros.h"
#include "google/protobuf/arena.h"
#include "server/handlers/errors.h"
#include "server/handlers/methods.h"
#include "server/registry/registry.h"

namespace listdec::server {

template <typename Response>
concept BatchResponse = requires(Response response) { response.results(); };

template <typename Response>
absl::StatusOr<Reply> Serialise(const Response& response) {
  // gRPC holds a message's size in an int and does not check it.
  const size_t size = response.ByteSizeLong();
  if (size > INT_MAX) {
    return absl::OutOfRangeError(absl::StrCat(
        "the response takes ", size,
        " bytes, but a message holds under 2 GiB; lower max_errors or leave out the codewords"));
  }
  Reply reply = {.bytes = std::string(size, '\0')};
  response.SerializeWithCachedSizesToArray(reinterpret_cast<uint8_t*>(reply.bytes.data()));
  if constexpr (BatchResponse<Response>) {
    ItemCounts& counts = reply.items.emplace();
    for (const auto& result : response.results()) ++counts[result.status().code()];
  }
  return reply;
}

// For work whose cost the caller chooses by an effort. `subject` is what would take that long.
inline absl::Status CheckEffort(uint32_t effort, const Cost& cost, const Limits& limits,
                                const char* subject) {
  if (cost.seconds <= limits.max_seconds &&
      cost.bytes <= static_cast<double>(limits.max_memory_bytes))
    return absl::OkStatus();
  return absl::OutOfRangeError(absl::StrCat("effort is ", effort, ", at which ", subject,
                                            " could take ", cost.seconds, " s and ", cost.bytes,
                                            " bytes, past this server's limits; lower it"));
}

// Makes the work that fills a response. Its arguments outlive that work.
template <typename Request, typename Response>
using MakeWork = std::unique_ptr<Work> (*)(Registry&, const Request&, Response&);

template <typename Request, typename Response>
class RequestHandler final : public Handler {
 public:
  RequestHandler(std::shared_ptr<Registry> registry, MakeWork<Request, Response> make_work)
      : registry_(std::move(registry)), make_work_(make_work) {}

  Demand Hear(std::optional<Message> message) override {
    message_ = *std::move(message);
    return ParseDemand(message_);
  }

  Next Step(const Budget& budget) override {
    if (state_ == nullptr) {
      state_ = std::make_unique<State>();
      Request& request = *google::protobuf::Arena::CreateMessage<Request>(&state_->arena);
      RETURN_IF_ERROR(Parse(message_, budget, registry_->limits().max_memory_bytes, request));
      state_->work = make_work_(*registry_, request, state_->response);
    }
    Next next = state_->work->Step(budget);
    if (next.ok() && next->has_value()) return next;
    // Freeing a large request is work too, so it happens here and not on the network thread.
    const std::unique_ptr<State> finished = std::move(state_);
    RETURN_IF_ERROR(next.status());
    ASSIGN_OR_RETURN(reply_, Serialise(finished->response));
    return kDone;
  }

  std::optional<Reply> NextReply() override { return std::exchange(reply_, std::nullopt); }

  std::optional<Reply> RefuseItems([[maybe_unused]] const absl::Status& status) const override {
    if constexpr (BatchResponse<Response>) {
      // The refusal may have been of the parsing itself.
      const std::optional<uint32_t> items =
          CountField(message_, Request::kRequestsFieldNumber, registry_->max_batch_items());
      if (!items.has_value()) return std::nullopt;
      Response one;
      SetStatus(status, nullptr, *one.add_results()->mutable_status());
      // Serialised messages concatenate their repeated fields.
      const std::string bytes = one.SerializeAsString();
      Reply reply;
      for (uint32_t i = 0; i < *items; ++i) reply.bytes += bytes;
      reply.items.emplace()[static_cast<size_t>(status.code())] = *items;
      return reply;
    }
    return std::nullopt;
  }

 private:
  struct State {
    google::protobuf::Arena arena;
    Response alone;
    // The many small parts of a batch are quicker in the arena. A large one would be copied there.
    Response& response =
        BatchResponse<Response> ? *google::protobuf::Arena::CreateMessage<Response>(&arena) : alone;
    std::unique_ptr<Work> work;
  };

  // A reload does not change the registry under a request.
  const std::shared_ptr<Registry> registry_;
  const MakeWork<Request, Response> make_work_;
  Message message_;
  std::unique_ptr<State> state_;
  std::optional<Reply> reply_;
};

template <typename Request, typename Response>
Method Unary(const std::string& name, MakeWork<Request, Response> make_work) {
  return {.path = PathOf(name),
          .kind = Method::Kind::kUnary,
          .make_handler = [make_work](std::shared_ptr<Registry> registry) {
            return std::make_unique<RequestHandler<Request, Response>>(std::move(registry),
                                                                       make_work);
          }};
}

// A stream of independent requests.
template <typename Request, typename Response>
Method Pipelined(const std::string& name, MakeWork<Request, Response> make_work) {
  Method method = Unary(name, make_work);
  method.kind = Method::Kind::kPipelined;
  return method;
}

}  // namespace listdec::server

#endif  // LISTDEC_SERVER_HANDLERS_REQUEST_HANDLER_H_
