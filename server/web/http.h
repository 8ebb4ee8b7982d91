// The boundary between the HTTP library and what is served. An exchange and its wire live on one
// network thread, so they need no locks, and neither may block.
#ifndef LISTDEC_SERVER_WEB_HTTP_H_
#define LISTDEC_SERVER_WEB_HTTP_H_

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>

#include "absl/status/statusor.h"
#include "server/admission/callers.h"
#include "server/handlers/message.h"

namespace listdec::server {

struct HttpHead {
  std::optional<std::string_view> Header(std::string_view name) const {
    const auto found = headers.find(name);
    return found == headers.end() ? std::nullopt : std::optional<std::string_view>(found->second);
  }

  std::string method = {};
  // Without the query.
  std::string path = {};
  // By their names in lower case. Repeated ones are joined with commas.
  std::map<std::string, std::string, std::less<>> headers = {};
  size_t bytes = 0;
  // As in Origin.
  std::string peer = {};
  std::string certificate_name = {};
  // Whether the caller connected to a loopback address.
  bool is_on_loopback = false;
};

struct HttpResponse {
  unsigned status = 200;
  std::map<std::string, std::string> headers = {};
  std::string body = {};
  // Whether a seat's watchdog minds the sending, which may then last as long as it makes progress.
  bool is_watched = false;
};

// The library's side of one request. It outlives the exchange.
class HttpWire {
 public:
  using Task = std::function<void()>;

  virtual ~HttpWire() = default;

  // Without this, the body is thrown away. With it, the exchange must limit the wait.
  virtual void ReadBody(size_t max_bytes) = 0;
  // Once, at any time.
  virtual void Respond(HttpResponse response) = 0;
  virtual void HangUp() = 0;
  // Calls Exchange::OnDeadline then, unless it has responded. It must follow ReadBody.
  virtual void SetDeadline(Budget::Clock::time_point deadline) = 0;

  // Any thread may call the result, which runs a task on this one.
  virtual std::function<void(Task)> Poster() = 0;
  // Runs the task after those of other callers.
  virtual void Yield(const std::shared_ptr<Caller>& caller, Task task) = 0;
};

// Our side of it. It is destroyed once its response is sent, or the connection is lost.
class Exchange {
 public:
  virtual ~Exchange() = default;

  virtual void Start() = 0;
  virtual void OnBody(absl::StatusOr<Message> body) = 0;
  virtual void OnDeadline() = 0;
  virtual void OnSent() = 0;
};

// Responds at once and returns null, or returns the exchange that will.
using Router = std::function<std::shared_ptr<Exchange>(HttpHead, HttpWire&)>;

}  // namespace listdec::server

#endif  // LISTDEC_SERVER_WEB_HTTP_H_
