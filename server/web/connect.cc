#include "server/web/connect.h"

#include <algorithm>
#include <array>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "common/code_names.h"
#include "common/json.h"
#include "google/protobuf/util/json_util.h"
#include "server/handlers/errors.h"

namespace listdec::server {
namespace {

struct ConnectCode {
  const char* name;
  unsigned http_status;
};

// By status code.
constexpr std::array<ConnectCode, kStatusCodes> kCodes = {{{"ok", 200},
                                                           {"canceled", 499},
                                                           {"unknown", 500},
                                                           {"invalid_argument", 400},
                                                           {"deadline_exceeded", 504},
                                                           {"not_found", 404},
                                                           {"already_exists", 409},
                                                           {"permission_denied", 403},
                                                           {"resource_exhausted", 429},
                                                           {"failed_precondition", 400},
                                                           {"aborted", 409},
                                                           {"out_of_range", 400},
                                                           {"unimplemented", 501},
                                                           {"internal", 500},
                                                           {"unavailable", 503},
                                                           {"data_loss", 500},
                                                           {"unauthenticated", 401}}};

// In lower case, and without what a parameter may or may not have around it.
std::string Plain(std::optional<std::string_view> value) {
  return absl::StrReplaceAll(absl::AsciiStrToLower(std::string(value.value_or(""))),
                             {{" ", ""}, {"\t", ""}, {"\"", ""}});
}

// Connect gives a detail as bytes, and may repeat it as JSON for those who cannot parse them.
template <typename Detail>
std::optional<Detail> Append(const google::protobuf::Any& any, Json& details) {
  const std::string type = "google.rpc." + Detail::descriptor()->name();
  Detail detail;
  std::string debug;
  if (!any.type_url().ends_with(type) || !detail.ParseFromString(any.value()) ||
      !google::protobuf::util::MessageToJsonString(detail, &debug).ok())
    return std::nullopt;
  details.Append(
      Json::Object({{"type", type},
                    {"value", absl::StrReplaceAll(absl::Base64Escape(any.value()), {{"=", ""}})},
                    {"debug", Json::Parse(debug)}}));
  return detail;
}

}  // namespace

std::optional<Codec> CodecOf(const HttpHead& head) {
  const std::string type = Plain(head.Header("content-type"));
  if (type == "application/json" || type == "application/json;charset=utf-8") return Codec::kJson;
  return type == "application/proto" ? std::optional(Codec::kProto) : std::nullopt;
}

const char* ContentTypeOf(Codec codec) {
  return codec == Codec::kJson ? "application/json" : "application/proto";
}

absl::StatusOr<ConnectOptions> ReadConnectOptions(const HttpHead& head) {
  if (const std::string_view version = head.Header("connect-protocol-version").value_or("1");
      version != "1") {
    return absl::InvalidArgumentError(
        absl::StrCat("Connect-Protocol-Version is ", QuotedName(version), ", but must be 1"));
  }
  const std::string encoding = Plain(head.Header("content-encoding"));
  ConnectOptions options = {.is_compressed = encoding == "gzip" || encoding == "deflate"};
  if (!options.is_compressed && !encoding.empty() && encoding != "identity") {
    return absl::UnimplementedError(absl::StrCat("Content-Encoding is ", QuotedName(encoding),
                                                 ", but must be gzip, deflate or identity"));
  }
  if (const std::optional<std::string_view> text = head.Header("connect-timeout-ms")) {
    int64_t milliseconds = 0;
    if (text->size() > 10 || !std::ranges::all_of(*text, absl::ascii_isdigit) ||
        !absl::SimpleAtoi(std::string(*text), &milliseconds)) {
      return absl::InvalidArgumentError(
          absl::StrCat("Connect-Timeout-Ms is ", QuotedName(*text),
                       ", but must be a whole number of up to 10 digits"));
    }
    options.timeout.emplace(milliseconds);
  }
  return options;
}

HttpResponse ErrorResponse(const absl::Status& status, const Method* method) {
  const internal::Status rich =
      RpcStatusOf(status, method != nullptr ? method->request_type() : nullptr);
  const ConnectCode& code = kCodes.at(rich.code());
  HttpResponse response = {.status = code.http_status,
                           .headers = {{"Content-Type", "application/json"}}};
  if (absl::IsUnauthenticated(status)) response.headers["WWW-Authenticate"] = "Bearer";
  Json details = Json::Array();
  for (const google::protobuf::Any& any : rich.details()) {
    Append<internal::BadRequest>(any, details);
    Append<internal::ErrorInfo>(any, details);
    if (const auto retry = Append<internal::RetryInfo>(any, details)) {
      response.headers["Retry-After"] = std::to_string(retry->retry_delay().seconds() +
                                                       (retry->retry_delay().nanos() > 0 ? 1 : 0));
    }
  }
  Json body = Json::Object({{"code", code.name}, {"message", rich.message()}});
  if (!rich.details().empty()) body.Set("details", details);
  response.body = body.Line();
  return response;
}

}  // namespace listdec::server
