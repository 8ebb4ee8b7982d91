// Requests that several of the server's tests send.
#ifndef LISTDEC_TESTS_SERVER_REQUESTS_H_
#define LISTDEC_TESTS_SERVER_REQUESTS_H_

#include <concepts>
#include <cstdint>
#include <string>

#include "google/protobuf/text_format.h"
#include "gtest/gtest.h"
#include "listdec/v1/listdec.pb.h"

namespace listdec::server {

// Lines over GF(13), at the points 0 to 7.
inline const std::string kLines =
    "code { spec { field { order: '13' } reed_solomon { length: 8 dimension: 2 } } } ";
// Half of the line 1 + x, then half of 2x.
inline const std::string kTwoHalves = "received: [1, 2, 3, 4, 8, 10, 12, 1] ";

// Converts to any message, by parsing its text format.
struct Text {
  template <typename Message>
    requires std::derived_from<Message, google::protobuf::Message>
  operator Message() const {  // NOLINT(google-explicit-constructor)
    Message message;
    EXPECT_TRUE(google::protobuf::TextFormat::ParseFromString(text, &message)) << text;
    return message;
  }

  std::string text;
};

inline const std::string kLongCode =
    "code { spec { field { order: '2^16' } reed_solomon { length: 1024 dimension: 256 } } } ";
// The configuration under which EndlessRequest is accepted.
inline const std::string kNoTimeLimit = "limits { max_seconds: 1e6 } ";

// A word far from kLongCode. At the code's `max_radius` its decoding outlasts any test.
inline v1::ListDecodeRequest EndlessRequest(uint32_t max_radius) {
  v1::ListDecodeRequest request = Text{kLongCode};
  for (uint64_t i = 0, y = 1; i < 1024; ++i, y = (y * y + i) % 65521) request.add_received(y);
  request.mutable_options()->set_max_errors(max_radius);
  return request;
}

}  // namespace listdec::server

#endif  // LISTDEC_TESTS_SERVER_REQUESTS_H_
