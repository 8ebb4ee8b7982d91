#include "tests/client/processes.h"

#include <fcntl.h>
#include <netinet/in.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <csignal>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <stdexcept>
#include <system_error>
#include <thread>
#include <utility>

namespace listdec {
namespace {

int Checked(int result, const char* call) {
  if (result < 0) throw std::system_error(errno, std::generic_category(), call);
  return result;
}

std::vector<std::string> ServerCommand(std::vector<std::string> flags, const std::string& listen) {
  flags.insert(flags.begin(), {LISTDEC_SERVER_PATH, "--listen=" + listen});
  return flags;
}

}  // namespace

bool Eventually(const std::function<bool()>& condition) {
  const auto give_up = std::chrono::steady_clock::now() + std::chrono::minutes(1);
  while (!condition()) {
    if (std::chrono::steady_clock::now() > give_up) return false;
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }
  return true;
}

ReservedPort::ReservedPort()
    : socket_(Checked(socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0), "socket")) {
  const int on = 1;
  Checked(setsockopt(socket_, SOL_SOCKET, SO_REUSEADDR, &on, sizeof(on)), "setsockopt");
  sockaddr_in address{};
  address.sin_family = AF_INET;
  address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
  socklen_t size = sizeof(address);
  Checked(bind(socket_, reinterpret_cast<sockaddr*>(&address), size), "bind");
  Checked(getsockname(socket_, reinterpret_cast<sockaddr*>(&address), &size), "getsockname");
  address_ = "127.0.0.1:" + std::to_string(ntohs(address.sin_port));
}

ReservedPort::~ReservedPort() { close(socket_); }

ChildProcess::ChildProcess(std::vector<std::string> arguments)
    : log_path_(std::filesystem::temp_directory_path() / "listdec-log-XXXXXX") {
  std::vector<char*> argv(arguments.size() + 1);
  for (size_t i = 0; i < arguments.size(); ++i) argv[i] = arguments[i].data();
  const int log = Checked(mkostemp(log_path_.data(), O_CLOEXEC | O_APPEND), "mkostemp");
  pid_ = Checked(fork(), "fork");
  if (pid_ == 0) {
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    dup2(log, STDOUT_FILENO);
    dup2(log, STDERR_FILENO);
    execv(argv[0], argv.data());
    _exit(127);
  }
  close(log);
}

ChildProcess::~ChildProcess() {
  Stop(SIGTERM);
  unlink(log_path_.c_str());
}

int ChildProcess::Stop(int signal) {
  const pid_t pid = std::exchange(pid_, 0);
  int status = 0;
  if (pid == 0 || kill(pid, signal) != 0 || waitpid(pid, &status, 0) != pid) return -1;
  return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

std::string ChildProcess::Output() const {
  std::ifstream log(log_path_);
  return {std::istreambuf_iterator<char>(log), {}};
}

ServerChild::ServerChild(std::vector<std::string> flags, const std::string& listen)
    : ChildProcess(ServerCommand(std::move(flags), listen)) {
  const std::string lead = "listening on ";
  const bool listening = Eventually([&] {
    const std::string log = Output();
    const size_t at = log.find(lead);
    const size_t end = log.find_first_not_of("0123456789.:", at + lead.size());
    if (at == std::string::npos || end == std::string::npos) return false;
    address_ = log.substr(at + lead.size(), end - at - lead.size());
    return true;
  });
  if (!listening) throw std::runtime_error("listdec-server did not start:\n" + Output());
}

}  // namespace listdec
