#include "server/listen_address.h"

#include <netdb.h>
#include <sys/socket.h>
#include <unistd.h>

#include <cerrno>
#include <charconv>
#include <cstdint>
#include <memory>

#include "absl/strings/str_cat.h"

namespace listdec::server {
namespace {

bool IsPort(const std::string& text) {
  uint16_t port = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), port);
  return error == std::errc() && end == text.data() + text.size();
}

// Returns 0 or an errno.
int TryToBind(const addrinfo& address) {
  const int probe = socket(address.ai_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
  if (probe < 0) return errno;
  // As gRPC does, so that the closed connections of an earlier server are no obstacle.
  const int on = 1;
  setsockopt(probe, SOL_SOCKET, SO_REUSEADDR, &on, sizeof(on));
  const int error = bind(probe, address.ai_addr, address.ai_addrlen) == 0 ? 0 : errno;
  close(probe);
  return error;
}

}  // namespace

absl::Status CheckListenAddress(const std::string& address) {
  const std::string failure = absl::StrCat("cannot listen on ", address);
  const size_t colon = address.rfind(':');
  std::string host = address.substr(0, colon);
  const std::string port = colon == std::string::npos ? "" : address.substr(colon + 1);
  const bool bracketed = host.starts_with('[') && host.ends_with(']');
  if (bracketed) host = host.substr(1, host.size() - 2);
  if (host.empty() || !IsPort(port) || bracketed != (host.find(':') != std::string::npos)) {
    return absl::InvalidArgumentError(
        failure +
        ": give HOST:PORT with a port from 0 to 65535, such as 127.0.0.1:50051 or [::1]:50051");
  }

  addrinfo hints{};
  hints.ai_socktype = SOCK_STREAM;
  addrinfo* first = nullptr;
  if (const int error = getaddrinfo(host.c_str(), port.c_str(), &hints, &first); error != 0) {
    return absl::InvalidArgumentError(absl::StrCat(failure, ": ", gai_strerror(error)));
  }
  const std::unique_ptr<addrinfo, void (*)(addrinfo*)> owner(first, freeaddrinfo);

  // A name may have an address that this machine lacks, such as ::1 without IPv6.
  bool usable = false;
  int error = 0;
  for (const addrinfo* next = first; next != nullptr; next = next->ai_next) {
    error = TryToBind(*next);
    if (error == EADDRINUSE) return absl::ErrnoToStatus(error, failure);
    usable = usable || error == 0;
  }
  return usable ? absl::OkStatus() : absl::ErrnoToStatus(error, failure);
}

}  // namespace listdec::server
