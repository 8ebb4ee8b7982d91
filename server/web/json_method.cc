#include "server/web/json_method.h"

#include <map>
#include <utility>

#include "absl/strings/str_cat.h"
#include "common/status_macros.h"
#include "google/protobuf/descriptor.h"
#include "google/protobuf/io/zero_copy_stream_impl_lite.h"
#include "google/protobuf/util/json_util.h"
#include "google/protobuf/util/type_resolver_util.h"
#include "server/handlers/message_stream.h"

namespace listdec::server {
namespace {

namespace pb = google::protobuf;

// For each byte that is read, in the worst case of one-digit numbers. A byte of a response may
// become eight.
constexpr double kCheckSeconds = 5e-9;
constexpr double kParseStringSeconds = 1e-8;
constexpr double kParseSeconds = 3e-7;
constexpr double kPrintSeconds = 3e-7;
constexpr double kParseBytes = 8;
constexpr double kPrintBytes = 16;
// Twice the depth of any request, and room for any number.
constexpr int kMaxDepth = 20;
constexpr size_t kMaxBareBytes = 400;

pb::util::TypeResolver* Resolver() {
  static pb::util::TypeResolver* const resolver =
      pb::util::NewTypeResolverForDescriptorPool("", pb::DescriptorPool::generated_pool());
  return resolver;
}

// Also refuses nested arrays, for which protobuf's parser takes much memory, and a long number, for
// which it takes quadratic time.
Next PlanParsing(const Message& json, const Budget& budget) {
  double unquoted = 0;
  int depth = 0;
  size_t bare = 0;
  bool is_escaped = false;
  char quote = 0;
  for (const std::string_view piece : json.pieces) {
    RETURN_IF_ERROR(budget.Check());
    for (const char c : piece) {
      if (quote != 0) {
        if (c == quote && !is_escaped) quote = 0;
        is_escaped = c == '\\' && !is_escaped;
        continue;
      }
      if (c == '"' || c == '\'') quote = c;
      ++unquoted;
      depth += c == '{' || c == '[' ? 1 : c == '}' || c == ']' ? -1 : 0;
      bare = std::string_view("{}[],: \t\r\n").find(c) == std::string_view::npos ? bare + 1 : 0;
      if (depth > kMaxDepth || bare > kMaxBareBytes) {
        return absl::InvalidArgumentError(absl::StrCat("the request's JSON may be nested ",
                                                       kMaxDepth, " deep, with numbers of up to ",
                                                       kMaxBareBytes, " characters"));
      }
    }
  }
  const auto size = static_cast<double>(json.size());
  return Demand{.seconds = kParseStringSeconds * size + kParseSeconds * unquoted,
                .scratch_bytes = kParseBytes * size};
}

class JsonHandler final : public Handler {
 public:
  JsonHandler(std::unique_ptr<Handler> inner, const pb::MethodDescriptor& method)
      : inner_(std::move(inner)), method_(method) {}

  Demand Hear(std::optional<Message> message) override {
    request_ = std::move(message);
    const auto size = static_cast<double>(request_->size());
    return {.seconds = kCheckSeconds * size, .scratch_bytes = size};
  }

  Next Step(const Budget& budget) override {
    if (!std::exchange(is_planned_, true)) return PlanParsing(*request_, budget);
    if (request_.has_value()) {
      ASSIGN_OR_RETURN(std::string bytes, FromJson(*std::exchange(request_, std::nullopt), budget));
      return inner_->Hear(Message::Owning(std::move(bytes)));
    }
    if (reply_.has_value()) {
      ASSIGN_OR_RETURN(reply_->bytes, ToJson({.pieces = {reply_->bytes}}, budget));
      return kDone;
    }
    if (Next next = inner_->Step(budget); !next.ok() || next->has_value()) return next;
    reply_ = inner_->NextReply();
    const auto size = static_cast<double>(reply_->bytes.size());
    return Demand{.seconds = kPrintSeconds * size, .scratch_bytes = kPrintBytes * size};
  }

  std::optional<Reply> NextReply() override { return std::exchange(reply_, std::nullopt); }

 private:
  absl::StatusOr<std::string> FromJson(const Message& json, const Budget& budget) const {
    MessageStream input(json, [&] { return budget.Check(); });
    std::string bytes;
    pb::io::StringOutputStream output(&bytes);
    const std::string& type = method_.input_type()->full_name();
    const auto status = pb::util::JsonToBinaryStream(Resolver(), "/" + type, &input, &output);
    RETURN_IF_ERROR(input.status());
    if (status.ok()) return bytes;
    return absl::InvalidArgumentError(
        absl::StrCat("the request is not a ", type, " in JSON: ", std::string(status.message())));
  }

  absl::StatusOr<std::string> ToJson(const Message& bytes, const Budget& budget) const {
    MessageStream input(bytes, [&] { return budget.Check(); });
    std::string json;
    pb::io::StringOutputStream output(&json);
    const auto status = pb::util::BinaryToJsonStream(
        Resolver(), "/" + method_.output_type()->full_name(), &input, &output);
    RETURN_IF_ERROR(input.status());
    if (status.ok()) return json + "\n";
    return absl::InternalError("the response cannot be written as JSON; ask for application/proto");
  }

  const std::unique_ptr<Handler> inner_;
  const pb::MethodDescriptor& method_;
  std::optional<Message> request_;
  bool is_planned_ = false;
  std::optional<Reply> reply_;
};

}  // namespace

const Method& InJson(const Method& method) {
  static const auto* const all = [] {
    auto* const methods = new std::map<const Method*, Method>();
    for (const Method& plain : Methods()) {
      (*methods)[&plain] = {.path = plain.path,
                            .kind = plain.kind,
                            .make_handler = [&plain](std::shared_ptr<Registry> registry) {
                              return std::make_unique<JsonHandler>(
                                  plain.make_handler(std::move(registry)), *plain.descriptor());
                            }};
    }
    return methods;
  }();
  return all->at(&method);
}

}  // namespace listdec::server
