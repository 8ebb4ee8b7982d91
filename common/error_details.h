// What an error says to a program, beside its message. The server sends these as google.rpc
// details.
#ifndef LISTDEC_COMMON_ERROR_DETAILS_H_
#define LISTDEC_COMMON_ERROR_DETAILS_H_

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>

#include "absl/status/status.h"
#include "absl/strings/cord.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"

namespace listdec {

inline constexpr const char* kFieldDetail = "listdec/field";
inline constexpr const char* kMaxRadiusDetail = "listdec/max_radius";
inline constexpr const char* kRetrySecondsDetail = "listdec/retry_seconds";

inline absl::Status WithDetail(absl::Status status, const char* key, const absl::AlphaNum& value) {
  status.SetPayload(key, absl::Cord(value.Piece()));
  return status;
}

// A negative radius means that none works.
inline absl::Status WithMaxRadius(absl::Status status, int64_t radius) {
  return radius < 0 ? status : WithDetail(std::move(status), kMaxRadiusDetail, radius);
}

inline std::optional<std::string> DetailOf(const absl::Status& status, const char* key) {
  const auto payload = status.GetPayload(key);
  return payload ? std::optional(std::string(*payload)) : std::nullopt;
}

// `Details` is v1::ErrorDetails, which this folder may not name.
template <typename Details>
Details ReadDetails(const absl::Status& status) {
  Details details;
  details.set_field(DetailOf(status, kFieldDetail).value_or(""));
  if (uint32_t radius = 0;
      absl::SimpleAtoi(DetailOf(status, kMaxRadiusDetail).value_or(""), &radius))
    details.set_max_radius(radius);
  if (double seconds = 0;
      absl::SimpleAtod(DetailOf(status, kRetrySecondsDetail).value_or(""), &seconds)) {
    const int64_t milliseconds = std::llround(1000 * std::clamp(seconds, 1e-3, 1e6));
    details.mutable_retry_delay()->set_seconds(milliseconds / 1000);
    details.mutable_retry_delay()->set_nanos(static_cast<int32_t>(milliseconds % 1000 * 1'000'000));
  }
  return details;
}

}  // namespace listdec

#endif  // LISTDEC_COMMON_ERROR_DETAILS_H_
