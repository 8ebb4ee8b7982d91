// `listdec health`, and the flags about the connection.
#include "gmock/gmock.h"
#include "gtest/gtest.h"
#include "tests/cli/call.h"
#include "tests/client/mock_server.h"
#include "tests/client/secure_server.h"

namespace listdec::cli {
namespace {

using ::testing::HasSubstr;

TEST(Health, SucceedsOnlyWhenServing) {
  const ServerChild real;
  const Outcome serving = Call({"health"}, "", real.address());
  EXPECT_EQ(serving.status, 0);
  EXPECT_EQ(serving.out, "SERVING\n");
  const MockServer stopping({.serving = false});
  const Outcome not_serving = Call({"health", "--json", "--server", stopping.address()});
  EXPECT_EQ(not_serving.status, 1);
  EXPECT_EQ(not_serving.out, "{\"status\":\"NOT_SERVING\"}\n");
  const ReservedPort dead;
  EXPECT_EQ(Call({"health"}, "", dead.address()).status, 2);
  EXPECT_EQ(Call({"health"}, "", dead.address() + "," + real.address()).status, 0);
  EXPECT_THAT(Call({"health"}).err, HasSubstr("there is no server to check"));
}

TEST(Connection, RetriesAndTimesOut) {
  const MockServer flaky({.status = [](size_t earlier) {
    return earlier < 2 ? absl::StatusCode::kUnavailable : absl::StatusCode::kOk;
  }});
  const Words decode = {"decode", "--code=rs(n=3,k=1,field=5)", "--word=1 1 2"};
  EXPECT_EQ(Call(decode, "", flaky.address()).status, 2);
  EXPECT_EQ(
      CallWith({{"LISTDEC_SERVER", flaky.address()}, {"LISTDEC_RETRIES", "1"}}, decode).status, 0);
  const MockServer silent({.status = [](size_t) { return absl::StatusCode::kDeadlineExceeded; }});
  EXPECT_THAT(
      CallWith({{"LISTDEC_SERVER", silent.address()}, {"LISTDEC_TIMEOUT", "0.05"}}, decode).err,
      HasSubstr("no answer within 50ms"));
}

TEST(Connection, EveryCommandNeedsTheRightCredentials) {
  const SecureServer server;
  const auto& [right, wrong, process] = server;
  const Variables good = {
      {"LISTDEC_SERVER", process.address()},    {"LISTDEC_TLS_CA", right.authority.path()},
      {"LISTDEC_TLS_CERT", right.cert.path()},  {"LISTDEC_TLS_KEY", right.key.path()},
      {"LISTDEC_TLS_SERVER_NAME", "localhost"}, {"LISTDEC_TOKEN_FILE", right.token.path()}};
  const std::string code = "--code=rs(n=3,k=1,field=5)";
  for (const Words& command : std::vector<Words>{{"codes"},
                                                 {"describe", code},
                                                 {"encode", code, "--message=1"},
                                                 {"corrupt", code, "--errors=1", "--word=1 1 1"},
                                                 {"decode", code, "--word=1 1 2"},
                                                 {"recover", code, "--lists=[1] [1] [1 2]"},
                                                 {"load", code, "--total=2", "--mode=stream"},
                                                 {"health"}}) {
    SCOPED_TRACE(command[0]);
    const auto call = [&](Words flags, const Words& unset = {}) {
      Variables variables = good;
      for (const std::string& name : unset) variables.erase(name);
      flags.insert(flags.end(), command.begin(), command.end());
      return CallWith(variables, flags);
    };
    EXPECT_EQ(call({}).status, 0);
    for (const Outcome& outcome :
         {call({"--tls-ca", wrong.authority.path()}), call({"--tls-server-name=other.invalid"}),
          call({"--tls-cert", wrong.cert.path(), "--tls-key", wrong.key.path()}),
          call({}, {"LISTDEC_TLS_CERT", "LISTDEC_TLS_KEY"}),
          Call(command, "", process.address())}) {
      EXPECT_EQ(outcome.status, 2);
      EXPECT_THAT(outcome.err, HasSubstr("cannot reach the server"));
    }
    // Probes carry no token.
    if (command[0] == "health") continue;
    for (const Outcome& outcome :
         {call({"--token-file", wrong.token.path()}), call({}, {"LISTDEC_TOKEN_FILE"})}) {
      EXPECT_EQ(outcome.status, 2);
      EXPECT_THAT(outcome.err, HasSubstr("refused the call"));
    }
  }
}

TEST(Connection, TlsAloneRefusesAPlainServer) {
  const MockServer plain;
  EXPECT_EQ(Call({"health", "--tls"}, "", plain.address()).status, 2);
  for (const auto& [value, status] : {std::pair{"1", 2}, {"0", 0}, {"", 0}, {"maybe", 2}}) {
    EXPECT_EQ(
        CallWith({{"LISTDEC_SERVER", plain.address()}, {"LISTDEC_TLS", value}}, {"health"}).status,
        status)
        << value;
  }
}

TEST(Connection, BadSettingsAreNamed) {
  const ReservedPort port;
  EXPECT_THAT(Call({"codes", "--timeout=soon"}).err, HasSubstr(R"(--timeout is "soon")"));
  EXPECT_THAT(Call({"codes", "--timeout=0"}).err, HasSubstr("must be a positive time"));
  EXPECT_THAT(Call({"codes", "--tls"}).err, HasSubstr("--tls needs a server"));
  EXPECT_THAT(Call({"codes", "--tls-ca="}, "", port.address()).err, HasSubstr("--tls-ca is empty"));
  EXPECT_THAT(CallWith({{"LISTDEC_RETRIES", "-1"}}, {"codes"}).err,
              HasSubstr(R"(LISTDEC_RETRIES is "-1")"));
}

}  // namespace
}  // namespace listdec::cli
