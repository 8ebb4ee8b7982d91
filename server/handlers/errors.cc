#include "server/handlers/errors.h"

#include <algorithm>
#include <deque>

#include "common/error_details.h"
#include "google/protobuf/stubs/common.h"

namespace listdec::server {
namespace {

namespace pb = google::protobuf;

// In metadata a byte may take three, and 4/3 more in the details. Clients drop the call, status and
// all, past 8 KiB.
constexpr size_t kMaxStatusBytes = 1500;
constexpr size_t kMaxPathBytes = 100;

v1::ErrorDetails DetailsOf(const absl::Status& status, const pb::Descriptor* request) {
  auto details = ReadDetails<v1::ErrorDetails>(status);
  if (details.field().empty() && (absl::IsInvalidArgument(status) || absl::IsOutOfRange(status)))
    details.set_field(FieldNamedBy(status, request));
  return details;
}

void Pack(const pb::Message& detail, internal::Status& status) {
  pb::Any& any = *status.add_details();
  any.set_type_url("type.googleapis.com/google.rpc." + detail.GetDescriptor()->name());
  any.set_value(detail.SerializeAsString());
}

}  // namespace

std::string SendableMessage(const absl::Status& status) {
  std::string message(status.message());
  if (message.size() > kMaxStatusBytes) {
    size_t end = kMaxStatusBytes;
    while (end > 0 && (message[end] & 0xC0) == 0x80) --end;  // Keeps UTF-8 characters whole.
    message.replace(end, std::string::npos, "...");
  }
  if (!google::protobuf::internal::IsStructurallyValidUTF8(message)) {
    std::ranges::replace_if(message, [](char c) { return (c & 0x80) != 0; }, '?');
  }
  return message;
}

std::string FieldNamedBy(const absl::Status& status, const pb::Descriptor* type) {
  const absl::string_view start = status.message().substr(0, kMaxPathBytes);
  const std::string path(
      start.substr(0, start.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_.[]")));
  const std::string name = path.substr(0, path.find_first_of(".["));
  // The nearest wins. A code's own fields are left to CodeFinder, which knows its family.
  std::deque<std::pair<std::string, const pb::Descriptor*>> places = {{"", type}};
  for (; type != nullptr && !places.empty(); places.pop_front()) {
    const auto [prefix, place] = places.front();
    if (place->FindFieldByName(name) != nullptr) return prefix + path;
    for (int i = 0; i < place->field_count(); ++i) {
      const pb::FieldDescriptor& field = *place->field(i);
      if (field.message_type() != nullptr && !field.is_repeated() &&
          field.message_type() != v1::CodeRef::descriptor())
        places.emplace_back(prefix + field.name() + ".", field.message_type());
    }
  }
  return "";
}

void SetStatus(const absl::Status& status, const pb::Descriptor* request, v1::ItemStatus& out) {
  out.set_code(static_cast<int>(status.code()));
  out.set_message(SendableMessage(status));
  if (v1::ErrorDetails details = DetailsOf(status, request); details.ByteSizeLong() > 0)
    *out.mutable_details() = std::move(details);
}

internal::Status RpcStatusOf(const absl::Status& status, const pb::Descriptor* request) {
  const v1::ErrorDetails details = DetailsOf(status, request);
  internal::Status out;
  out.set_code(static_cast<int>(status.code()));
  out.set_message(SendableMessage(status));
  if (!details.field().empty()) {
    internal::BadRequest fault;
    auto& violation = *fault.add_field_violations();
    violation.set_field(details.field());
    violation.set_description(out.message().size() < kMaxStatusBytes / 4 ? out.message()
                                                                         : "see the message");
    Pack(fault, out);
  }
  if (details.has_max_radius()) {
    internal::ErrorInfo info;
    info.set_reason("RADIUS_OUT_OF_REACH");
    info.set_domain("listdec");
    (*info.mutable_metadata())["max_radius"] = std::to_string(details.max_radius());
    Pack(info, out);
  }
  if (details.has_retry_delay()) {
    internal::RetryInfo retry;
    *retry.mutable_retry_delay() = details.retry_delay();
    Pack(retry, out);
  }
  return out;
}

}  // namespace listdec::server
