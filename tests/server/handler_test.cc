// Requests from bytes to bytes, without a socket: batches, and the costs that they announce.

#include <algorithm>
#include <memory>
#include <string>

#include "gmock/gmock.h"
#include "gtest/gtest.h"
#include "server/handlers/errors.h"
#include "server/registry/registry.h"
#include "tests/server/handle.h"
#include "tests/server/requests.h"
#include "tests/server/test_support.h"

namespace listdec::server {
namespace {

using absl::StatusCode;
using testing::ElementsAre;
using testing::HasSubstr;

class HandlerTest : public testing::Test {
 protected:
  void Configure(const std::string& text) {
    registry_ = Registry::Create(ParseConfig(text, "config").value()).value();
  }

  // Keeps the costliest announcement in `most_seconds_`.
  template <typename Response>
  absl::StatusOr<Response> Answer(const std::string& method,
                                  const google::protobuf::Message& request) {
    return Handle<Response>(registry_, method, request, &most_seconds_);
  }

  absl::StatusOr<v1::BatchEncodeResponse> Encode(const v1::BatchEncodeRequest& request) {
    return Answer<v1::BatchEncodeResponse>("BatchEncode", request);
  }

  std::shared_ptr<Registry> registry_ = Registry::Create({}).value();
  double most_seconds_ = 0;
};

TEST_F(HandlerTest, EachItemOfABatchHasItsOwnResult) {
  const auto results = Encode(Text{kLines + R"(requests: [
      { message: [1, 1] }, { message: [1, 13] }, { code { name: 'jt56' } },
      { code { name: 'aztec-7-2' } message: [0, 0] }])"})
                           .value()
                           .results();
  ASSERT_EQ(results.size(), 4);
  EXPECT_THAT(results[0].response().codeword(), ElementsAre(1, 2, 3, 4, 5, 6, 7, 8));
  EXPECT_EQ(results[1].status().code(), static_cast<int>(StatusCode::kInvalidArgument));
  EXPECT_THAT(results[1].status().message(), HasSubstr("message[1] is 13"));
  EXPECT_EQ(results[2].status().code(), static_cast<int>(StatusCode::kNotFound));
  EXPECT_EQ(results[3].response().codeword_size(), 7);
  EXPECT_EQ(Encode({}).value().results_size(), 0);
  EXPECT_THAT(Encode(Text{"requests {}"}).value().results(0).status().message(),
              HasSubstr("code is empty"));
}

TEST_F(HandlerTest, AnItemsOptionsReplaceThoseOfTheBatch) {
  const v1::BatchListDecodeRequest request =
      Text{kLines + "options { max_errors: 4 include_codewords: true } requests {" + kTwoHalves +
           "} requests {" + kTwoHalves + "options { max_errors: 3 } }"};
  const auto results =
      Answer<v1::BatchListDecodeResponse>("BatchListDecode", request).value().results();
  ASSERT_EQ(results[0].response().candidates_size(), 2);
  EXPECT_EQ(results[0].response().candidates(0).codeword_size(), 8);
  ASSERT_EQ(results[1].response().candidates_size(), 1);
  EXPECT_EQ(results[1].response().candidates(0).codeword_size(), 0);
}

TEST_F(HandlerTest, WordsThatShareAPlanAreStillCheckedOneByOne) {
  const v1::BatchListDecodeRequest request = Text{kLines + R"(options { max_errors: 3 } requests: [
      { received: [1, 2, 3, 4, 5, 6, 7, 8] }, { received: [1, 2, 3, 13, 5, 6, 7, 8] },
      { received: [1, 2, 3, 4, 5, 0, 0, 0] }, { received: [1, 2, 3, 4, 5, 6, 7] },
      { received: [1, 2, 3, 4, 5, 6, 7, 8] },
      { received: [1, 2, 3, 4, 5, 6, 7, 8] erasures: [0, 1, 2, 3] },
      { packed_received: '\1\2\3\4\5\6\7\0' }])"};
  const auto results =
      Answer<v1::BatchListDecodeResponse>("BatchListDecode", request).value().results();
  ASSERT_EQ(results.size(), 7);
  EXPECT_THAT(results[1].status().message(), HasSubstr("received[3] is 13"));
  EXPECT_THAT(results[2].response().candidates(0).error_positions(), ElementsAre(5, 6, 7));
  EXPECT_THAT(results[3].status().message(), HasSubstr("received has 7 values"));
  EXPECT_THAT(results[4].response().candidates(0).message(), ElementsAre(1, 1));
  EXPECT_EQ(results[5].status().code(), static_cast<int>(StatusCode::kOutOfRange));
  EXPECT_EQ(results[6].response().candidates(0).packed_message(), "\1\1");
}

TEST_F(HandlerTest, RecoversABatch) {
  const v1::BatchListRecoverRequest request = Text{kLines + R"(options { max_errors: 0 } requests {
      lists: [{symbols: [1, 0]}, {symbols: 2}, {symbols: 3}, {symbols: 4}, {}, {symbols: 6},
              {symbols: 7}, {symbols: 8}] })"};
  const auto response = Answer<v1::BatchListRecoverResponse>("BatchListRecover", request).value();
  ASSERT_EQ(response.results(0).response().candidates_size(), 1);
  EXPECT_THAT(response.results(0).response().candidates(0).message(), ElementsAre(1, 1));
}

TEST_F(HandlerTest, ABatchHasLimits) {
  Configure("limits { max_batch_items: 2 }");
  EXPECT_TRUE(IsInvalid(Encode(Text{"requests: [{}, {}, {}]"}),
                        "requests has 3 items, but a batch may have at most 2"));

  Configure("limits { max_memory_bytes: 1000000 }");
  v1::BatchEncodeRequest request = Text{"code { name: 'ccsds-255-223' }"};
  for (int i = 0; i < 5000; ++i) request.add_requests();
  EXPECT_TRUE(Fails(Encode(request), StatusCode::kOutOfRange, "send smaller batches"));
  for (int i = 0; i < 100000; ++i) request.add_requests();
  EXPECT_TRUE(IsInvalid(Encode(request), "once it is parsed"));
}

TEST_F(HandlerTest, ABatchIsChargedOnceForBuildingItsCode) {
  Configure("cache { max_entries: 0 }");
  v1::BatchEncodeRequest request;
  for (int i = 0; i < 2; ++i) *request.add_requests() = Text{kLines};
  ASSERT_TRUE(Encode(request).ok());
  const double for_two = most_seconds_;
  for (int i = 0; i < 8; ++i) *request.add_requests() = Text{kLines};
  ASSERT_TRUE(Encode(request).ok());
  EXPECT_EQ(most_seconds_, for_two);
}

TEST_F(HandlerTest, ALargeBuildIsAnnouncedBeforeItStarts) {
  const v1::GetCodeRequest request = Text{R"(code { spec {
      field { order: 'goldilocks' } reed_solomon { length: 100000 dimension: 50000 } } })"};
  const std::unique_ptr<Handler> handler =
      Hearing(registry_, "GetCode", request.SerializeAsString());
  EXPECT_LE(handler->Step(Budget()).value().value().seconds, Capacity().cheap_seconds);
  EXPECT_GT(handler->Step(Budget()).value().value().seconds, Capacity().cheap_seconds);
  EXPECT_EQ(registry_->cache_usage().entries, 0);
}

TEST_F(HandlerTest, OnlyAHeavilyDamagedWordIsChargedTheWorstCase) {
  const std::string code =
      "code { spec { field { order: '131' } reed_solomon { length: 128 dimension: 32 } } } ";
  const uint32_t radius = 63;
  ASSERT_TRUE(Answer<v1::Code>("GetCode", v1::GetCodeRequest(Text{code})).ok());
  // The distance is 97, so a codeword within 97 - 63 - 1 errors is alone.
  const auto charge = [&](int errors, int erasures) {
    v1::ListDecodeRequest request = Text{code};
    request.mutable_options()->set_max_errors(radius - erasures);
    for (int i = 0; i < 128; ++i) request.add_received(i < errors ? 1 + i * i * i % 130 : 0);
    for (int i = 0; i < erasures; ++i) request.add_erasures(127 - i);
    const auto response = Answer<v1::ListDecodeResponse>("ListDecode", request).value();
    EXPECT_EQ(response.report().radius(), radius - erasures);
    EXPECT_EQ(response.report().guarantee(), v1::GUARANTEE_COMPLETE);
    EXPECT_EQ(response.candidates().at(0).error_positions_size(), errors);
    return most_seconds_;
  };
  EXPECT_LT(charge(33, 0), charge(34, 0));
  EXPECT_LT(charge(33, 1), charge(34, 1));
}

TEST_F(HandlerTest, ACancelledBatchFailsAsAWhole) {
  const v1::BatchEncodeRequest request = Text{kLines + "requests { message: [1, 1] }"};
  ASSERT_TRUE(Encode(request).ok());
  const std::unique_ptr<Handler> handler =
      Hearing(registry_, "BatchEncode", request.SerializeAsString());
  Budget budget;
  ASSERT_TRUE(handler->Step(budget).value().has_value());
  budget.Cancel();
  EXPECT_TRUE(absl::IsCancelled(handler->Step(budget).status()));
}

TEST_F(HandlerTest, RefusesTheItemsOfABatchThatIsNotParsed) {
  const v1::BatchEncodeRequest request = Text{kLongCode + "requests: [{" + kLines + "}, {}]"};
  const absl::Status full = absl::ResourceExhaustedError("full");
  v1::BatchEncodeResponse response;
  ASSERT_TRUE(
      response.ParseFromString(Hearing(registry_, "StreamEncode", request.SerializeAsString())
                                   ->RefuseItems(full)
                                   .value()
                                   .bytes));
  ASSERT_EQ(response.results_size(), 2);
  EXPECT_EQ(response.results(1).status().ShortDebugString(), "code: 8 message: \"full\"");
  EXPECT_FALSE(Hearing(registry_, "StreamEncode", "\x0A\x7F")->RefuseItems(full).has_value());
}

TEST(StatusTextTest, IsAlwaysUtf8) {
  EXPECT_EQ(SendableMessage(absl::NotFoundError("\u20AC")), "\u20AC");
  EXPECT_EQ(SendableMessage(absl::NotFoundError("a\xE2\x82")), "a??");
}

}  // namespace
}  // namespace listdec::server
