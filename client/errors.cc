#include "client/errors.h"

#include "absl/strings/numbers.h"
#include "common/error_details.h"
#include "listdec/client.h"
#include "listdec/internal/rpc.pb.h"

namespace listdec {
namespace {

template <typename Detail>
bool Unpack(const google::protobuf::Any& any, Detail& detail) {
  return any.type_url().ends_with("/google.rpc." + Detail::descriptor()->name()) &&
         detail.ParseFromString(any.value());
}

}  // namespace

absl::Status client_internal::FromGrpc(const grpc::Status& status) {
  if (status.ok()) return absl::OkStatus();
  v1::ItemStatus item;
  item.set_code(status.error_code());
  item.set_message(status.error_message());
  v1::ErrorDetails& details = *item.mutable_details();
  internal::Status trailer;
  if (!trailer.ParseFromString(status.error_details())) trailer.Clear();
  for (const google::protobuf::Any& any : trailer.details()) {
    if (internal::BadRequest fault; Unpack(any, fault) && !fault.field_violations().empty())
      details.set_field(fault.field_violations(0).field());
    if (internal::RetryInfo retry; Unpack(any, retry))
      *details.mutable_retry_delay() = retry.retry_delay();
    internal::ErrorInfo info;
    if (uint32_t radius = 0;
        Unpack(any, info) && absl::SimpleAtoi((*info.mutable_metadata())["max_radius"], &radius))
      details.set_max_radius(radius);
  }
  return ToStatus(item);
}

absl::Status ToStatus(const v1::ItemStatus& status) {
  // gRPC and Abseil number their codes alike. An item that has a status has failed, even if a
  // faulty server says 0.
  const bool known = status.code() > 0 && status.code() <= grpc::StatusCode::UNAUTHENTICATED;
  absl::Status ours(
      known ? static_cast<absl::StatusCode>(status.code()) : absl::StatusCode::kUnknown,
      status.message());
  const v1::ErrorDetails& details = status.details();
  if (!details.field().empty()) ours = WithDetail(ours, kFieldDetail, details.field());
  if (details.has_max_radius()) ours = WithMaxRadius(ours, details.max_radius());
  if (!details.has_retry_delay()) return ours;
  return WithDetail(
      ours, kRetrySecondsDetail,
      static_cast<double>(details.retry_delay().seconds()) + 1e-9 * details.retry_delay().nanos());
}

v1::ErrorDetails DetailsOf(const absl::Status& status) {
  return ReadDetails<v1::ErrorDetails>(status);
}

}  // namespace listdec
