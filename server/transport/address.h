// The addresses that the server listens on, and those of its callers.
#ifndef LISTDEC_SERVER_TRANSPORT_ADDRESS_H_
#define LISTDEC_SERVER_TRANSPORT_ADDRESS_H_

#include <sys/socket.h>

#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"

namespace listdec::server {

inline constexpr std::string_view kUnixScheme = "unix:";
// All that gRPC can say about a caller on a Unix socket.
inline constexpr const char* kUnixPeer = "unix";

struct SocketAddress {
  int family() const { return storage.ss_family; }
  const sockaddr* get() const { return reinterpret_cast<const sockaddr*>(&storage); }
  sockaddr* get() { return reinterpret_cast<sockaddr*>(&storage); }

  // For an IP address.
  std::string Host() const;
  int Port() const;
  bool IsLoopback() const {
    return family() != AF_UNIX && (Host() == "::1" || Host().starts_with("127."));
  }

  sockaddr_storage storage = {};
  socklen_t size = sizeof(storage);
};

// For HOST:PORT, with brackets around an IPv6 host, or unix:PATH.
absl::StatusOr<std::vector<SocketAddress>> Resolve(const std::string& address);

// Whether only this machine can reach it.
bool IsLocal(const std::string& address);

// HOST:PORT with the host as a number. Of several, IPv4 comes first.
absl::StatusOr<std::string> NumericAddress(const std::string& address);

// HOST:PORT with another port.
std::string WithPort(const std::string& address, int port);

// A caller's end of a connection, as HOST:PORT without brackets, or kUnixPeer. The second takes
// gRPC's text, and gives "local" for a call within the process.
std::string PeerOf(const SocketAddress& address);
std::string PeerOf(const std::string& uri);

std::string HostOf(const std::string& peer);

}  // namespace listdec::server

#endif  // LISTDEC_SERVER_TRANSPORT_ADDRESS_H_
