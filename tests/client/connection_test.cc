// Deadlines, retries, several servers, streams and credentials.
#include <csignal>
#include <future>
#include <set>
#include <string>
#include <thread>
#include <vector>

#include "client/call_policy.h"
#include "gtest/gtest.h"
#include "listdec/client.h"
#include "tests/client/mock_server.h"
#include "tests/client/secure_server.h"

namespace listdec {
namespace {

using absl::StatusCode;
using namespace std::chrono_literals;

constexpr RetryOptions kQuickRetries = {.max_retries = 3, .initial_backoff = 1ms};

Client Connect(const std::string& address, const ClientOptions& options = {}) {
  return Client::Connect(address, options).value();
}

v1::ListDecodeRequest ZeroWord() {
  v1::ListDecodeRequest request;
  request.mutable_code()->set_name("qr-26-9");
  request.mutable_received()->Resize(26, 0);
  return request;
}

MockBehaviour FailFirst(size_t count, StatusCode code) {
  return {.status = [=](size_t earlier) { return earlier < count ? code : StatusCode::kOk; }};
}

TEST(Deadline, EndsACallOrAStreamThatIsNeverAnswered) {
  const MockServer server(FailFirst(9, StatusCode::kDeadlineExceeded));
  EXPECT_TRUE(absl::IsDeadlineExceeded(
      Connect(server.address(), {.timeout = 20ms}).ListDecode(ZeroWord()).status()));
  const Client patient = Connect(server.address(), {.timeout = 1h});
  EXPECT_TRUE(absl::IsDeadlineExceeded(patient.ListDecode(ZeroWord(), {.timeout = 20ms}).status()));
  EXPECT_TRUE(
      absl::IsDeadlineExceeded(patient.StreamListDecode({.timeout = 20ms}).Read().status()));
}

TEST(Metadata, ReachesTheServer) {
  const MockServer server;
  const TemporaryFile token("\xEF\xBB\xBF# Ours.\r\n\r\n  secret \r\nolder\r\n");
  const Client client = Connect(server.address(), {.timeout = 1ns, .token_file = token.path()});
  ASSERT_TRUE(client.ListDecode(ZeroWord(), {.timeout = 1h, .request_id = "job-7"}).ok());
  ASSERT_TRUE(client.ListDecode(ZeroWord(), {.timeout = std::chrono::nanoseconds::max()}).ok());
  std::vector<MockCall> calls = server.calls();
  EXPECT_EQ(calls[0].metadata["authorization"], "Bearer secret");
  EXPECT_EQ(calls[0].metadata["x-request-id"], "job-7");
  EXPECT_TRUE(calls[0].has_deadline);
  EXPECT_FALSE(calls[1].has_deadline);
  EXPECT_TRUE(IsInvalid(client.ListDecode(ZeroWord(), {.request_id = "a\nb"}), "request_id"));
  EXPECT_TRUE(IsInvalid(client.StreamEncode({.request_id = "a b"}).Read(), "request_id"));
}

TEST(Retries, RepeatOnlyUnavailableAndOnlyAsOftenAsAllowed) {
  struct Case {
    size_t failures;
    StatusCode code;
    ClientOptions options;
    size_t attempts;
  };
  const RetryOptions slow = {.max_retries = 3, .initial_backoff = 4h, .max_backoff = 4h};
  for (const Case& test : {Case{3, StatusCode::kUnavailable, {.retry = kQuickRetries}, 4},
                           Case{4, StatusCode::kUnavailable, {.retry = kQuickRetries}, 4},
                           Case{1, StatusCode::kUnavailable, {}, 1},
                           Case{1, StatusCode::kUnavailable, {.timeout = 1h, .retry = slow}, 1},
                           Case{1, StatusCode::kResourceExhausted, {.retry = kQuickRetries}, 1}}) {
    const MockServer server(FailFirst(test.failures, test.code));
    EXPECT_EQ(Connect(server.address(), test.options).ListDecode(ZeroWord()).status().code(),
              test.attempts > test.failures ? StatusCode::kOk : test.code);
    EXPECT_EQ(server.calls().size(), test.attempts);
  }
}

TEST(Retries, BackOffWithJitterUpToTheLimit) {
  using client_internal::Deadline;
  std::set<Deadline> seen;
  for (int call = 0; call < 20; ++call) {
    client_internal::Backoff backoff({.max_retries = 4, .initial_backoff = 2s, .max_backoff = 6s});
    for (const auto most : {2s, 4s, 6s, 6s}) {
      const Deadline next = backoff.Next(Deadline(), Deadline::max()).value();
      EXPECT_TRUE(next >= Deadline(most / 2) && next <= Deadline(most));
      seen.insert(next);
    }
    EXPECT_FALSE(backoff.Next(Deadline(), Deadline::max()));
  }
  EXPECT_GT(seen.size(), 40);
}

TEST(Retries, OutlastARestart) {
  const ReservedPort port;
  ServerChild first({}, port.address());
  const Client client = Connect(port.address(), {.retry = {.max_retries = 30}});
  ASSERT_TRUE(client.ListDecode(ZeroWord()).ok());
  first.Stop(SIGKILL);
  auto call = std::async(std::launch::async, [&] { return client.ListDecode(ZeroWord()); });
  const ServerChild second({}, port.address());
  EXPECT_EQ(call.get().status(), absl::OkStatus());
}

TEST(RoundRobin, SharesCallsEvenlyAndSkipsADeadAddress) {
  const MockServer first;
  const MockServer second;
  const ReservedPort dead;
  const std::string by_name = "localhost" + second.address().substr(second.address().find(':'));
  const Client client = Connect(dead.address() + "," + first.address() + ", " + by_name);
  ASSERT_TRUE(Eventually([&] {
    EXPECT_EQ(client.ListDecode(ZeroWord()).status(), absl::OkStatus());
    return !first.calls().empty() && !second.calls().empty();
  }));
  const size_t first_before = first.calls().size();
  const size_t second_before = second.calls().size();
  for (int i = 0; i < 20; ++i) EXPECT_TRUE(client.ListDecode(ZeroWord()).ok());
  EXPECT_EQ(first.calls().size() - first_before, 10);
  EXPECT_EQ(second.calls().size() - second_before, 10);
  EXPECT_TRUE(
      absl::IsUnavailable(Connect(dead.address() + "," + dead.address()).CheckHealth().status()));
}

TEST(RoundRobin, CoversTheAddressesOfOneTarget) {
  const MockServer first;
  const MockServer second;
  const Client client = Connect("ipv4:" + first.address() + "," + second.address());
  EXPECT_TRUE(Eventually([&] {
    return client.ListDecode(ZeroWord()).ok() && !first.calls().empty() && !second.calls().empty();
  }));
}

TEST(Batch, GivesEachItemItsStatus) {
  const ServerChild server;
  v1::BatchListDecodeRequest batch;
  *batch.add_requests() = ZeroWord();
  batch.add_requests()->mutable_code()->set_name("jt66");
  const auto response = Connect(server.address()).BatchListDecode(batch).value();
  ASSERT_EQ(response.results_size(), 2);
  EXPECT_EQ(response.results(0).response().candidates_size(), 1);
  EXPECT_TRUE(Fails(ToStatus(response.results(1).status()), StatusCode::kNotFound, "jt65"));
  EXPECT_TRUE(absl::IsUnknown(ToStatus({})));
}

TEST(Batch, MayBeAnsweredOnAnArena) {
  const ServerChild server;
  v1::BatchListDecodeRequest batch;
  *batch.add_requests() = ZeroWord();
  google::protobuf::Arena arena;
  const auto* const response =
      Connect(server.address()).BatchListDecodeOnArena(batch, arena).value();
  EXPECT_EQ(response->GetArena(), &arena);
  ASSERT_EQ(response->results_size(), 1);
  EXPECT_EQ(response->results(0).response().candidates_size(), 1);
}

TEST(Stream, AnswersInOrderWhileAnotherThreadWrites) {
  constexpr uint64_t kBatches = 200;
  const ServerChild server;
  EncodeStream stream = Connect(server.address()).StreamEncode();
  const std::jthread writer([&] {
    for (uint64_t i = 0; i < kBatches; ++i) {
      v1::BatchEncodeRequest batch;
      batch.mutable_code()->set_name("qr-26-9");
      batch.add_requests()->mutable_message()->Resize(9, i);
      EXPECT_TRUE(stream.Write(batch));
    }
    stream.CloseWrites();
    EXPECT_FALSE(stream.Write({}));
  });
  for (uint64_t i = 0; i < kBatches; ++i) {
    EXPECT_EQ(stream.Read().value().value().results(0).response().codeword(0), i);
  }
  EXPECT_FALSE(stream.Read().value());
  EXPECT_FALSE(stream.Read().value());
}

TEST(Stream, CanBeCancelledOrDropped) {
  const ServerChild server;
  const Client client = Connect(server.address());
  ListRecoverStream stream = client.StreamListRecover();
  auto read = std::async(std::launch::async, [&] { return stream.Read(); });
  stream.Cancel();
  EXPECT_TRUE(absl::IsCancelled(read.get().status()));
  EXPECT_FALSE(stream.Write({}));
  EXPECT_TRUE(client.StreamListDecode().Write({}));
  EXPECT_EQ(client.CheckHealth().value(), Health::kServing);
}

template <typename Stream>
absl::Status Finish(Stream stream) {
  stream.CloseWrites();
  return stream.Read().status();
}

// The requests are empty, so INVALID_ARGUMENT shows that one was let in.
std::set<StatusCode> CodesOfEveryRpc(const Client& client) {
  std::set<StatusCode> codes;
  for (const absl::Status& status :
       {client.ListCodes().status(), client.GetCode({}).status(), client.Encode({}).status(),
        client.ListDecode({}).status(), client.ListRecover({}).status(),
        client.BatchEncode({}).status(), client.BatchListDecode({}).status(),
        client.BatchListRecover({}).status(), Finish(client.StreamEncode()),
        Finish(client.StreamListDecode()), Finish(client.StreamListRecover())}) {
    codes.insert(absl::IsInvalidArgument(status) ? StatusCode::kOk : status.code());
  }
  return codes;
}

TEST(Credentials, OnlyTheRightOnesPassOnEveryRpc) {
  const SecureServer server;
  const auto& [right, wrong, process] = server;
  const std::string& address = process.address();
  const auto codes = [&](const std::optional<TlsOptions>& tls, const std::string& token) {
    return CodesOfEveryRpc(Connect(address, {.tls = tls, .token_file = token}));
  };
  const TlsOptions good = {right.authority.path(), right.cert.path(), right.key.path()};
  const std::string& token = right.token.path();
  EXPECT_EQ(codes(good, token), std::set{StatusCode::kOk});
  EXPECT_EQ(codes({{good.ca_file, good.cert_file, good.key_file, "localhost"}}, token),
            std::set{StatusCode::kOk});
  EXPECT_EQ(codes(good, wrong.token.path()), std::set{StatusCode::kUnauthenticated});
  EXPECT_EQ(codes(good, ""), std::set{StatusCode::kUnauthenticated});
  for (const std::optional<TlsOptions>& tls : std::vector<std::optional<TlsOptions>>{
           std::nullopt, TlsOptions{good.ca_file},
           TlsOptions{good.ca_file, wrong.cert.path(), wrong.key.path()},
           TlsOptions{wrong.authority.path(), good.cert_file, good.key_file},
           TlsOptions{"", good.cert_file, good.key_file},
           TlsOptions{good.ca_file, good.cert_file, good.key_file, "other.invalid"}}) {
    EXPECT_EQ(codes(tls, token), std::set{StatusCode::kUnavailable});
  }
}

TEST(Options, BadOnesAreNamed) {
  const ReservedPort port;
  const CredentialFiles files("two words");
  const TemporaryFile empty("# None.\n");
  for (const auto& [options, error] : std::vector<std::pair<ClientOptions, std::string>>{
           {{.timeout = 0s}, "timeout is 0 s"},
           {{.retry = {.max_retries = -1}}, "retry.max_retries is -1"},
           {{.retry = {.initial_backoff = 3s}}, "retry.initial_backoff is 3 s"},
           {{.tls = TlsOptions{.ca_file = "/no/such"}}, "\"/no/such\" cannot be read"},
           {{.tls = TlsOptions{.ca_file = files.key.path()}}, "holds no CERTIFICATE"},
           {{.tls = TlsOptions{.cert_file = files.cert.path()}}, "needs both"},
           {{.tls = TlsOptions{"", files.cert.path(), files.cert.path()}}, "holds no PRIVATE KEY"},
           {{.token_file = empty.path()}, "there is no token"},
           {{.token_file = files.token.path()}, "no spaces"},
           {{.token_file = "/dev/zero"}, "larger than"}}) {
    EXPECT_TRUE(IsInvalid(Client::Connect(port.address(), options), error));
  }
  EXPECT_TRUE(IsInvalid(Client::Connect(port.address() + ","), "is empty"));
}

}  // namespace
}  // namespace listdec
