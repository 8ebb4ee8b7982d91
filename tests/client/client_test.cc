#include "listdec/client.h"

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <future>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "gtest/gtest.h"
#include "server/transport/server.h"
#include "tests/client/processes.h"
#include "tests/server/test_support.h"

namespace listdec {
namespace {

using server::Server;

std::unique_ptr<Server> Listen(const server::Config& config = {}) {
  return Server::Start(config, {.listen = "127.0.0.1:0"}).value();
}

// Encodes a message that depends on `seed`, and expects it back from a word with `errors` errors.
void ExpectRoundTrip(const Client& client, const v1::CodeRef& code, int dimension, int errors,
                     uint64_t seed) {
  v1::EncodeRequest encode;
  *encode.mutable_code() = code;
  for (int i = 0; i < dimension; ++i) encode.add_message((seed + i) % 256);

  v1::ListDecodeRequest decode;
  *decode.mutable_code() = code;
  *decode.mutable_received() = client.Encode(encode).value().codeword();
  for (int i = 0; i < errors; ++i) decode.set_received(2 * i, decode.received(2 * i) ^ 1);
  decode.mutable_options()->set_max_errors(errors);
  decode.mutable_options()->set_include_codewords(true);

  const v1::ListDecodeResponse response = client.ListDecode(decode).value();
  EXPECT_TRUE(std::ranges::any_of(response.candidates(), [&](const v1::Candidate& candidate) {
    return std::ranges::equal(candidate.message(), encode.message());
  }));
}

v1::CodeRef Named(const std::string& name) {
  v1::CodeRef code;
  code.set_name(name);
  return code;
}

TEST(Client, ErrorsOfCallsAndItemsHaveTheirDetails) {
  const auto server = Listen({.callers = {{"127.0.0.1", {.max_requests_per_second = 0.01}}}});
  const Client client(server->InProcessChannel());
  v1::BatchListDecodeRequest batch;
  v1::ListDecodeRequest& request = *batch.add_requests();
  request.mutable_code()->set_name("rs(n=255,k=127,field=2^8)");
  request.set_packed_received(std::string(255, '\0'));
  request.mutable_options()->set_max_errors(110);
  v1::GetCodeRequest describe;
  *describe.mutable_code() = request.code();
  for (const absl::Status& status :
       {client.ListDecode(request).status(),
        ToStatus(client.BatchListDecode(batch).value().results(0).status())}) {
    EXPECT_EQ(DetailsOf(status).field(), "options.max_errors");
    EXPECT_EQ(DetailsOf(status).max_radius(), client.GetCode(describe).value().max_radius());
  }
  const Client limited = Client::Connect(server->address()).value();
  ASSERT_TRUE(limited.GetCode(describe).ok());
  EXPECT_NEAR(DetailsOf(limited.GetCode(describe).status()).retry_delay().seconds(), 75, 25);
}

TEST(ClientTest, ThreadsShareAClient) {
  const auto server = Listen();
  const Client client = Client::Connect(server->address()).value();
  std::vector<std::future<void>> threads;
  for (uint64_t seed = 0; seed < 8; ++seed) {
    threads.push_back(std::async(std::launch::async, [&client, seed] {
      ExpectRoundTrip(client, Named("qr-26-9"), 9, 10, seed);
    }));
  }
  for (auto& thread : threads) thread.get();
}

TEST(ClientTest, CallsAServerInItsOwnProcess) {
  const auto server = Server::Start().value();
  EXPECT_EQ(server->address(), "");
  ExpectRoundTrip(Client(server->InProcessChannel()), Named("ccsds-255-223"), 223, 16, 1);
}

// Each word takes about 5 MiB, past what gRPC allows by default.
TEST(ClientTest, CarriesAWordOfAMillionSymbols) {
  v1::CodeRef code;
  code.mutable_spec()->mutable_field()->set_order("babybear");
  v1::ReedSolomon& family = *code.mutable_spec()->mutable_reed_solomon();
  family.set_length(1 << 20);
  family.set_dimension(1 << 19);
  family.mutable_points()->set_powers_of(195061667);  // Of order 2^20.
  const auto server = Listen();
  ExpectRoundTrip(Client::Connect(server->address()).value(), code, 1 << 19, 0, 1);
  ExpectRoundTrip(Client(server->InProcessChannel()), code, 1 << 19, 0, 2);
}

TEST(ClientTest, ListCodesFollowsPages) {
  server::Config config;
  const CodeSpec spec = {.field = {.order = "5"}, .family = ReedSolomonSpec{3, 1}};
  for (int i = 0; i < 1100; ++i) config.codes.push_back({"mine-" + std::to_string(i), spec, ""});
  const auto server = Listen(config);
  const std::vector<v1::Code> codes =
      Client::Connect(server->address()).value().ListCodes().value();

  std::set<std::string> names;
  for (const v1::Code& code : codes) names.insert(code.name());
  EXPECT_EQ(names.size(), codes.size());
  for (const auto& code : config.codes) EXPECT_TRUE(names.contains(code.name)) << code.name;
  EXPECT_TRUE(names.contains("qr-26-9"));
}

TEST(ClientTest, ReturnsTheServersStatus) {
  const auto server = Listen();
  v1::ListRecoverRequest request;
  *request.mutable_code() = Named("jt66");
  EXPECT_TRUE(Fails(Client::Connect(server->address()).value().ListRecover(request),
                    absl::StatusCode::kNotFound, "did you mean jt65?"));
}

TEST(ClientTest, ReportsAMissingServer) {
  EXPECT_TRUE(IsInvalid(Client::Connect(""), "HOST:PORT"));
  const ReservedPort port;
  EXPECT_TRUE(absl::IsUnavailable(Client::Connect(port.address()).value().ListCodes().status()));
}

TEST(ClientTest, LoopbackCallsSkipTheProxy) {
  const ReservedPort proxy;
  // gRPC prefers this variable to http_proxy.
  setenv("grpc_proxy", ("http://" + proxy.address()).c_str(), 1);
  {
    const auto server = Listen();
    ExpectRoundTrip(Client::Connect(server->address()).value(), Named("qr-26-9"), 9, 1, 1);
  }
  unsetenv("grpc_proxy");
}

}  // namespace
}  // namespace listdec
