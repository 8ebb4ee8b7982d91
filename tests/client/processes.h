// Real programs and ports on loopback, for the tests of the client, the command and the proxy.
#ifndef LISTDEC_TESTS_CLIENT_PROCESSES_H_
#define LISTDEC_TESTS_CLIENT_PROCESSES_H_

#include <sys/types.h>

#include <functional>
#include <string>
#include <vector>

namespace listdec {

// Waits for `condition`; false if it is still unmet after a minute.
bool Eventually(const std::function<bool()>& condition);

// Holds a port without listening. Connections are refused until a server binds it too.
class ReservedPort {
 public:
  ReservedPort();
  ReservedPort(const ReservedPort&) = delete;
  ReservedPort& operator=(const ReservedPort&) = delete;
  ~ReservedPort();

  const std::string& address() const { return address_; }

 private:
  int socket_;
  std::string address_;
};

// A child that gets SIGTERM when this object, or the thread that made it, goes away.
class ChildProcess {
 public:
  // The first argument is the program's path.
  explicit ChildProcess(std::vector<std::string> arguments);
  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;
  ~ChildProcess();

  // Sends `signal` and waits. Returns the exit status, or -1 if a signal ended the process.
  int Stop(int signal);

  // Standard output and error so far.
  std::string Output() const;

 private:
  std::string log_path_;
  pid_t pid_ = 0;
};

// listdec-server, listening by the time that the constructor returns.
class ServerChild : public ChildProcess {
 public:
  explicit ServerChild(std::vector<std::string> flags = {},
                       const std::string& listen = "127.0.0.1:0");

  const std::string& address() const { return address_; }

 private:
  std::string address_;
};

}  // namespace listdec

#endif  // LISTDEC_TESTS_CLIENT_PROCESSES_H_
