#include "server/transport/address.h"

#include <netdb.h>
#include <netinet/in.h>
#include <sys/un.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdint>
#include <cstring>
#include <memory>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "common/status_macros.h"

namespace listdec::server {
namespace {

constexpr std::string_view kMappedIpv4 = "::ffff:";

bool IsPort(const std::string& text) {
  uint16_t port = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), port);
  return error == std::errc() && end == text.data() + text.size();
}

absl::Status Invalid(const std::string& address, const std::string& reason) {
  return absl::InvalidArgumentError(absl::StrCat("cannot listen on ", address, ": ", reason));
}

absl::StatusOr<std::vector<SocketAddress>> ResolveUnix(const std::string& address) {
  std::string path = address.substr(kUnixScheme.size());
  // Clients also write unix:///absolute/path.
  if (path.starts_with("///")) path.erase(0, 2);
  sockaddr_un named = {.sun_family = AF_UNIX, .sun_path = {}};
  if (path.empty() || path.size() >= sizeof(named.sun_path)) {
    return Invalid(address,
                   absl::StrCat("give a path of 1 to ", sizeof(named.sun_path) - 1, " bytes"));
  }
  path.copy(named.sun_path, path.size());
  SocketAddress result = {.size = sizeof(named)};
  std::memcpy(&result.storage, &named, sizeof(named));
  return std::vector{result};
}

}  // namespace

std::string SocketAddress::Host() const {
  std::array<char, NI_MAXHOST> text{};
  getnameinfo(get(), size, text.data(), text.size(), nullptr, 0, NI_NUMERICHOST);
  const std::string host = text.data();
  const bool is_mapped = host.starts_with(kMappedIpv4) && host.find('.') != std::string::npos;
  return is_mapped ? host.substr(kMappedIpv4.size()) : host;
}

// IPv6 keeps its port in the same place.
int SocketAddress::Port() const {
  sockaddr_in start = {};
  std::memcpy(&start, &storage, sizeof(start));
  return ntohs(start.sin_port);
}

absl::StatusOr<std::vector<SocketAddress>> Resolve(const std::string& address) {
  if (address.starts_with(kUnixScheme)) return ResolveUnix(address);
  const size_t colon = address.rfind(':');
  std::string host = address.substr(0, colon);
  const std::string port = colon == std::string::npos ? "" : address.substr(colon + 1);
  const bool bracketed = host.starts_with('[') && host.ends_with(']');
  if (bracketed) host = host.substr(1, host.size() - 2);
  if (host.empty() || !IsPort(port) || bracketed != (host.find(':') != std::string::npos)) {
    return Invalid(
        address,
        "give HOST:PORT with a port from 0 to 65535, such as 127.0.0.1:50051 or [::1]:50051");
  }

  addrinfo hints{};
  hints.ai_socktype = SOCK_STREAM;
  addrinfo* first = nullptr;
  if (const int error = getaddrinfo(host.c_str(), port.c_str(), &hints, &first); error != 0) {
    return Invalid(address, gai_strerror(error));
  }
  const std::unique_ptr<addrinfo, void (*)(addrinfo*)> release(first, freeaddrinfo);
  std::vector<SocketAddress> addresses;
  for (const addrinfo* next = first; next != nullptr; next = next->ai_next) {
    SocketAddress found = {.size = next->ai_addrlen};
    std::memcpy(&found.storage, next->ai_addr, next->ai_addrlen);
    // /etc/hosts may list one twice.
    if (std::ranges::count(addresses, found.Host(), &SocketAddress::Host) == 0)
      addresses.push_back(found);
  }
  return addresses;
}

bool IsLocal(const std::string& address) {
  const absl::StatusOr<std::vector<SocketAddress>> all = Resolve(address);
  return all.ok() && std::ranges::all_of(*all, [](const SocketAddress& one) {
           return one.family() == AF_UNIX || one.IsLoopback();
         });
}

absl::StatusOr<std::string> NumericAddress(const std::string& address) {
  if (address.starts_with(kUnixScheme)) return Invalid(address, "give HOST:PORT");
  ASSIGN_OR_RETURN(const std::vector<SocketAddress> all, Resolve(address));
  const std::string port = address.substr(address.rfind(':'));
  for (const SocketAddress& one : all) {
    if (one.family() == AF_INET) return one.Host() + port;
  }
  return absl::StrCat("[", all[0].Host(), "]", port);
}

std::string WithPort(const std::string& address, int port) {
  return absl::StrCat(HostOf(address), ":", port);
}

std::string PeerOf(const SocketAddress& address) {
  if (address.family() == AF_UNIX) return kUnixPeer;
  const std::string host = address.Host();
  return absl::StrCat(host.substr(0, host.find('%')), ":", address.Port());
}

std::string PeerOf(const std::string& uri) {
  const std::string rest = uri.substr(uri.find(':') + 1);
  if (uri.starts_with("ipv4:")) return rest;
  if (!uri.starts_with("ipv6:")) return uri.starts_with(kUnixPeer) ? kUnixPeer : "local";
  const std::string host =
      absl::StrReplaceAll(HostOf(rest), {{"%5B", ""}, {"%5D", ""}, {"[", ""}, {"]", ""}});
  return host.substr(0, host.find('%')) + rest.substr(rest.rfind(':'));
}

std::string HostOf(const std::string& peer) { return peer.substr(0, peer.rfind(':')); }

}  // namespace listdec::server
