// Two real servers under load, behind deploy/nginx.conf or called directly, and one is stopped.
#include <algorithm>
#include <atomic>
#include <csignal>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <optional>
#include <stdexcept>
#include <thread>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "gtest/gtest.h"
#include "listdec/client.h"
#include "tests/client/processes.h"
#include "tests/server/test_support.h"

namespace listdec {
namespace {

namespace fs = std::filesystem;

constexpr int kCallers = 16;
constexpr int kCallsInEachPhase = 300;

// The length of the code "replica" tells which server answered.
std::string ReplicaConfig(int length) {
  return absl::StrCat("codes { name: 'replica' spec { field { order: '7' } reed_solomon { length: ",
                      length, " dimension: 1 } } }");
}

class Proxy {
 public:
  Proxy(const std::string& first, const std::string& second) {
    EXPECT_NE(mkdtemp(directory_.data()), nullptr);
    // Started by root, nginx runs its workers as another user.
    fs::permissions(directory_, fs::perms::others_exec, fs::perm_options::add);
    std::ifstream shipped(LISTDEC_NGINX_CONFIG);
    std::string config(std::istreambuf_iterator<char>(shipped), {});
    for (const auto& [from, to] : {std::pair<std::string, std::string>{"/tmp/", directory_ + "/"},
                                   {"listdec-1:50051", first},
                                   {"listdec-2:50051", second},
                                   {"listen 50051", "listen " + address()}}) {
      if (absl::StrReplaceAll({{from, to}}, &config) == 0) {
        throw std::runtime_error("nginx.conf lacks " + from);
      }
    }
    std::ofstream(directory_ + "/nginx.conf") << config;
    nginx_.emplace(std::vector<std::string>{LISTDEC_NGINX_PATH, "-e", "stderr", "-p", directory_,
                                            "-c", "nginx.conf", "-g", "daemon off;"});
  }
  ~Proxy() {
    if (testing::Test::HasFailure()) ADD_FAILURE() << "nginx said:\n" << nginx_->Output();
    nginx_.reset();
    fs::remove_all(directory_);
  }

  const std::string& address() const { return port_.address(); }

 private:
  ReservedPort port_;
  std::string directory_ = testing::TempDir() + "listdec-nginx-XXXXXX";
  std::optional<ChildProcess> nginx_;
};

// Encodes a message, damages it past the unique radius and expects it back, alone or in a batch.
absl::Status RoundTrip(const Client& client, uint64_t number) {
  constexpr int kErrors = 10;
  v1::EncodeRequest encode;
  encode.mutable_code()->set_name("qr-26-9");
  for (uint64_t i = 0; i < 9; ++i) encode.add_message((number + i) % 256);
  const auto encoded = client.Encode(encode);
  if (!encoded.ok()) return encoded.status();

  v1::BatchListDecodeRequest batch;
  v1::ListDecodeRequest& word = *batch.add_requests();
  *word.mutable_code() = encode.code();
  *word.mutable_received() = encoded->codeword();
  for (int i = 0; i < kErrors; ++i) word.mutable_received()->at(2 * i) ^= i + 1;
  word.mutable_options()->set_max_errors(kErrors);
  absl::StatusOr<v1::ListDecodeResponse> list;
  if (number % 2 == 0) {
    list = client.ListDecode(word);
  } else if (const auto answers = client.BatchListDecode(batch); answers.ok()) {
    list = answers->results().at(0).response();
  } else {
    list = answers.status();
  }
  if (!list.ok()) return list.status();
  const bool found = std::ranges::any_of(list->candidates(), [&](const v1::Candidate& candidate) {
    return std::ranges::equal(candidate.message(), encode.message());
  });
  return found ? absl::OkStatus() : absl::DataLossError("wrong answer");
}

TEST(Nginx, ALargeRequestFailsOnlyWithAStatusThatSaysWhy) {
  const ReservedPort dead;
  const Proxy proxy(dead.address(), dead.address());
  const Client client = Client::Connect(proxy.address()).value();
  ASSERT_TRUE(Eventually(
      [&] { return client.CheckHealth().status().message().find("502") != std::string::npos; }));
  v1::GetCodeRequest request;
  request.mutable_code()->set_name(std::string(size_t{2} << 20, 'x'));
  EXPECT_TRUE(Fails(client.GetCode(request), absl::StatusCode::kUnavailable, "503"));
  request.mutable_code()->mutable_name()->resize(size_t{258} << 20, 'x');
  EXPECT_TRUE(Fails(client.GetCode(request), absl::StatusCode::kResourceExhausted, "257 MiB"));
}

struct Scenario {
  const char* name;
  bool proxy;
  int signal;
  int retries;
};

class ReplicaTest : public testing::TestWithParam<Scenario> {};

INSTANTIATE_TEST_SUITE_P(, ReplicaTest,
                         testing::Values(Scenario{"NginxSigtermWithoutRetries", true, SIGTERM, 0},
                                         Scenario{"NginxSigkillWithRetries", true, SIGKILL, 5},
                                         Scenario{"DirectSigtermWithRetries", false, SIGTERM, 5},
                                         Scenario{"DirectSigkillWithRetries", false, SIGKILL, 5}),
                         [](const auto& test) { return test.param.name; });

TEST_P(ReplicaTest, NoCallFails) {
  const Scenario& scenario = GetParam();
  const TemporaryFile first_config(ReplicaConfig(2));
  const TemporaryFile second_config(ReplicaConfig(3));
  // Reserved, so that no other test's server can take the stopped one's place.
  const ReservedPort first_port;
  const auto flags = [&](const TemporaryFile& config) {
    std::vector<std::string> all = {"--config=" + config.path()};
    if (scenario.proxy) all.emplace_back("--behind-proxy");
    return all;
  };
  ServerChild first(flags(first_config), first_port.address());
  const ServerChild second(flags(second_config));
  std::optional<Proxy> proxy;
  if (scenario.proxy) proxy.emplace(first.address(), second.address());
  const Client client =
      Client::Connect(
          proxy ? proxy->address() : first.address() + "," + second.address(),
          {.timeout = std::chrono::minutes(1), .retry = {.max_retries = scenario.retries}})
          .value();

  v1::GetCodeRequest who;
  who.mutable_code()->set_name("replica");
  for (const uint32_t length : {2, 3}) {
    ASSERT_TRUE(
        Eventually([&] { return client.GetCode(who).value_or(v1::Code()).length() == length; }));
  }

  std::atomic<uint64_t> started = 0;
  std::vector<std::jthread> callers;
  for (int i = 0; i < kCallers; ++i) {
    callers.emplace_back([&](const std::stop_token& stop) {
      while (!stop.stop_requested()) ASSERT_EQ(RoundTrip(client, started++), absl::OkStatus());
    });
  }
  const auto keep_calling = [&] {
    const uint64_t goal = started + kCallsInEachPhase;
    EXPECT_TRUE(Eventually([&] { return started >= goal || HasFailure(); }));
  };
  keep_calling();
  EXPECT_EQ(first.Stop(scenario.signal), scenario.signal == SIGTERM ? 0 : -1);
  keep_calling();
  callers.clear();
  EXPECT_EQ(client.GetCode(who).value().length(), 3);
}

}  // namespace
}  // namespace listdec
