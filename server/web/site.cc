#include "server/web/site.h"

#include <arpa/inet.h>

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "common/code_names.h"
#include "server/web/assets.h"
#include "server/web/http_server.h"
#include "server/web/rpc_exchange.h"

namespace listdec::server {
namespace {

constexpr const char* kPolicy =
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for "
    "'script'";

std::string Lower(std::string_view text) { return absl::AsciiStrToLower(std::string(text)); }

std::string WithoutPort(const std::string& authority) {
  const size_t last = authority.find_last_not_of("0123456789");
  return last != std::string::npos && authority[last] == ':' ? authority.substr(0, last)
                                                             : authority;
}

bool IsLoopbackName(const std::string& host) {
  if (in_addr ipv4 = {}; inet_pton(AF_INET, host.c_str(), &ipv4) == 1)
    return ntohl(ipv4.s_addr) >> 24 == 127;
  return host == "localhost" || host == "[::1]";
}

// Any page may make its visitor's browser call loopback, and may point its own name there.
absl::Status CheckSameSite(const HttpHead& head, const SiteOptions& options) {
  // A browser sends Origin with every call. Other programs may know the server by any name.
  if (!head.is_on_loopback && (options.hosts.empty() || !head.Header("origin").has_value()))
    return absl::OkStatus();
  const auto is_listed = [&](const std::string& authority) {
    return std::ranges::count(options.hosts, WithoutPort(authority), Lower) > 0;
  };
  const auto foreign = [](const char* header, const std::string& value) {
    return absl::PermissionDeniedError(absl::StrCat(
        header, " is ", QuotedName(value),
        ", which is not this server; use localhost, or list the name in --http-hosts"));
  };
  const std::string host = Lower(head.Header("host").value_or(""));
  if (!IsLoopbackName(WithoutPort(host)) && !is_listed(host) &&
      WithoutPort(host) != WithoutPort(Lower(options.listen)))
    return foreign("Host", host);
  if (!head.Header("origin").has_value()) return absl::OkStatus();
  const std::string origin = Lower(*head.Header("origin"));
  const size_t scheme = origin.find("://");
  const std::string authority = scheme == std::string::npos ? "" : origin.substr(scheme + 3);
  // Behind a proxy, the page's name may differ from the Host that arrives.
  if (authority == host || (is_listed(authority) && !IsLoopbackName(WithoutPort(authority))))
    return absl::OkStatus();
  return foreign("Origin", origin);
}

HttpResponse Refusal(unsigned http_status, const absl::Status& status,
                     std::map<std::string, std::string> headers = {}) {
  HttpResponse response = ErrorResponse(status, nullptr);
  response.status = http_status;
  response.headers.merge(headers);
  return response;
}

std::optional<HttpResponse> Document(const std::string& path, const Service& service) {
  HttpResponse response = {.headers = {{"Cache-Control", "no-cache"},
                                       {"Content-Security-Policy", kPolicy},
                                       {"Referrer-Policy", "no-referrer"},
                                       {"X-Content-Type-Options", "nosniff"}}};
  std::string type = "text/plain";
  if (path == "/healthz") {
    response.status = service.serving() ? 200 : 503;
    response.body = response.status == 200 ? "SERVING\n" : "NOT_SERVING\n";
  } else {
    const auto asset = std::ranges::find_if(Assets(), [&](const Asset& each) {
      return "/" + std::string(each.name) == (path == "/" ? "/index.html" : path);
    });
    if (asset == Assets().end()) return std::nullopt;
    const std::string ending(asset->name.substr(asset->name.rfind('.') + 1));
    type = ending == "js"    ? "text/javascript"
           : ending == "svg" ? "image/svg+xml"
                             : "text/" + ending;
    response.body = asset->text;
  }
  response.headers["Content-Type"] = type + "; charset=utf-8";
  return response;
}

// Empty if the request is an RPC.
std::optional<HttpResponse> Answer(const HttpHead& head, const SiteOptions& options,
                                   const Service& service) {
  // A probe may use any name, and learns nothing that it should not.
  if (const absl::Status status = CheckSameSite(head, options);
      !status.ok() && head.path != "/healthz")
    return Refusal(403, status);
  if (std::optional<HttpResponse> document = Document(head.path, service)) {
    if (head.method == "GET" || head.method == "HEAD") return document;
    return Refusal(405, absl::UnimplementedError("this path takes GET"), {{"Allow", "GET, HEAD"}});
  }
  if (head.method != "POST") {
    const absl::Status status =
        absl::UnimplementedError("a call is POST /listdec.v1.ListDecoder/METHOD");
    return FindMethod(head.path) != nullptr ? Refusal(405, status, {{"Allow", "POST"}})
                                            : Refusal(404, status);
  }
  if (CodecOf(head).has_value()) return std::nullopt;
  // A page cannot send either of these to another site without asking first.
  return Refusal(415,
                 absl::InvalidArgumentError(absl::StrCat(
                     "Content-Type is ", QuotedName(head.Header("content-type").value_or("")),
                     ", but must be application/json or application/proto")),
                 {{"Accept-Post", "application/json, application/proto"}});
}

}  // namespace

OpenDoor Site(SiteOptions options) {
  return
      [options = std::move(options)](Service& service, const std::optional<TlsCredentials>& tls) {
        const auto route = [options, &service](HttpHead head,
                                               HttpWire& wire) -> std::shared_ptr<Exchange> {
          if (std::optional<HttpResponse> response = Answer(head, options, service)) {
            wire.Respond(*std::move(response));
            return nullptr;
          }
          const Codec codec = *CodecOf(head);
          return MakeRpcExchange(service, std::move(head), codec, wire);
        };
        return OpenHttpServer(options.listen, route, service, tls);
      };
}

}  // namespace listdec::server
