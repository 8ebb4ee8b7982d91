// The listdec-server program, run as an operator runs it.

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <string>
#include <vector>

#include "gmock/gmock.h"
#include "gtest/gtest.h"
#include "listdec/client.h"
#include "tests/server/test_support.h"

namespace listdec::server {
namespace {

using testing::HasSubstr;
using testing::Not;

class ServerProcess {
 public:
  explicit ServerProcess(std::vector<std::string> arguments) {
    arguments.insert(arguments.begin(), LISTDEC_SERVER_PATH);
    std::vector<char*> argv(arguments.size() + 1);
    for (size_t i = 0; i < arguments.size(); ++i) argv[i] = arguments[i].data();

    std::array<int, 2> ends{};
    EXPECT_EQ(pipe2(ends.data(), O_CLOEXEC), 0);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDERR_FILENO);
    EXPECT_EQ(posix_spawn(&pid_, argv[0], &actions, nullptr, argv.data(), environ), 0);
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    pipe_ = ends[0];
  }
  ServerProcess(const ServerProcess&) = delete;
  ServerProcess& operator=(const ServerProcess&) = delete;

  ~ServerProcess() {
    Stop(SIGKILL);
    close(pipe_);
  }

  // The address in the log; empty if the process ends first.
  std::string WaitForAddress() {
    const std::string lead = "listening on ";
    for (std::string line = ReadLine(); !line.empty(); line = ReadLine()) {
      if (const size_t at = line.find(lead); at != std::string::npos) {
        line.pop_back();
        return line.substr(at + lead.size());
      }
    }
    return "";
  }

  // The exit status, or -1 if a signal ended the process.
  int Wait() {
    while (!ReadLine().empty()) {
    }
    int status = 0;
    const bool exited = pid_ > 0 && waitpid(pid_, &status, 0) == pid_ && WIFEXITED(status);
    pid_ = 0;
    return exited ? WEXITSTATUS(status) : -1;
  }

  int Stop(int signal) {
    if (pid_ > 0) kill(pid_, signal);
    return Wait();
  }

  // Standard output and error, as far as they have been read.
  const std::string& output() const { return output_; }

 private:
  std::string ReadLine() {
    std::string line;
    for (char c = 0; c != '\n' && read(pipe_, &c, 1) == 1;) line += c;
    output_ += line;
    return line;
  }

  pid_t pid_ = 0;
  int pipe_ = -1;
  std::string output_;
};

void ExpectExit(const std::vector<std::string>& arguments, int status, const std::string& text) {
  ServerProcess process(arguments);
  ASSERT_EQ(process.WaitForAddress(), "");
  EXPECT_EQ(process.Wait(), status) << process.output();
  EXPECT_THAT(process.output(), HasSubstr(text));
}

TEST(MainTest, ServesItsConfigurationAndLogsNoRequest) {
  const TemporaryFile config(
      "codes { name: 'mine' spec { field { order: '13' } reed_solomon { length: 9 dimension: 3 } } "
      "}");
  ServerProcess process({"--listen=127.0.0.1:0", "--config", config.path()});
  const Client client = Client::Connect(process.WaitForAddress()).value();

  v1::GetCodeRequest request;
  request.mutable_code()->set_name("mine");
  EXPECT_EQ(client.GetCode(request).value().length(), 9);
  request.mutable_code()->set_name("confidential");
  EXPECT_TRUE(Fails(client.GetCode(request), absl::StatusCode::kNotFound, "confidential"));

  EXPECT_EQ(process.Stop(SIGTERM), 0) << process.output();
  EXPECT_THAT(process.output(), Not(HasSubstr("confidential")));
}

TEST(MainTest, APortInUseIsAnError) {
  ServerProcess first({"--listen=127.0.0.1:0"});
  const std::string address = first.WaitForAddress();
  ASSERT_NE(address, "") << first.output();
  ExpectExit({"--listen=" + address}, 1, address + ": Address already in use");
  ExpectExit({"--listen=localhost" + address.substr(address.find(':'))}, 1, "already in use");
  EXPECT_EQ(first.Stop(SIGINT), 0);
}

TEST(MainTest, ABadAddressIsAnError) {
  for (const std::string address : {"127.0.0.1", "127.0.0.1:65536", "127.0.0.1:-1", "127.0.0.1:0x",
                                    "127.0.0.1:", ":0", "::1:0"}) {
    ExpectExit({"--listen=" + address}, 1, "cannot listen on " + address + ": give HOST:PORT");
  }
}

TEST(MainTest, ABadConfigurationStopsTheStart) {
  const TemporaryFile config("\ncodes { name: 'mine' spec { reed_solomon {} } }");
  ExpectExit({"--listen=127.0.0.1:0", "--config=" + config.path()}, 1,
             config.path() + ":2: code \"mine\": ");
  ExpectExit({"--listen=127.0.0.1:0", "--config=" + config.path() + "-missing"}, 1,
             "-missing: No such file");
}

TEST(MainTest, ExplainsItsFlags) {
  ExpectExit({"--help"}, 0, "Usage: listdec-server [--listen=HOST:PORT] [--config=FILE]");
  ExpectExit({"--version"}, 0, "listdec-server ");
  ExpectExit({"--port=1"}, 2, "unknown argument --port=1; see listdec-server --help");
  ExpectExit({"--config"}, 2, "--config needs a value");
  ExpectExit({"--listen="}, 2, "--listen needs a value");
}

}  // namespace
}  // namespace listdec::server
