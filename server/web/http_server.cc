#include "server/web/http_server.h"

#include <unistd.h>

#include <boost/asio/executor_work_guard.hpp>
#include <boost/asio/generic/stream_protocol.hpp>
#include <boost/asio/io_context.hpp>
#include <boost/asio/post.hpp>
#include <boost/asio/ssl/stream.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/asio/write.hpp>
#include <boost/beast/http/buffer_body.hpp>
#include <boost/beast/http/parser.hpp>
#include <deque>
#include <mutex>
#include <thread>
#include <unordered_set>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "common/status_macros.h"
#include "server/transport/listener.h"
#include "server/transport/turns.h"
#include "server/web/tls_context.h"

namespace listdec::server {
namespace {

namespace asio = boost::asio;
namespace http = boost::beast::http;
using Clock = Budget::Clock;
using Error = boost::system::error_code;
using Socket = asio::generic::stream_protocol::socket;

constexpr size_t kMaxHeadBytes = 16 << 10;
// What a connection reads at once when it is idle, and within a body. A refused request with a
// longer body than the second ends its connection.
constexpr size_t kIdleReadBytes = 2 << 10;
constexpr size_t kBodyReadBytes = 64 << 10;
// A body is kept in pieces, so that growing it never copies much.
constexpr size_t kPieceBytes = 1 << 20;
// Closing a socket that has unread bytes would destroy the response on its way to the caller.
constexpr std::chrono::seconds kLingerTime(2);

class Session;

// What the sessions share. Apart from the atomics, only the network thread uses it.
struct Hub {
  void RunTurns() {
    asio::post(io, [this] {
      turns.RunSome();
      if (!turns.empty()) RunTurns();
    });
  }

  Service& service;
  Router router;
  asio::io_context io{1};
  std::shared_ptr<SSL_CTX> tls = {};
  std::unordered_set<std::shared_ptr<Session>> sessions = {};
  Turns turns = {};
  std::vector<char> scratch = std::vector<char>(kBodyReadBytes);
  std::atomic<size_t> open_calls = 0;
  std::atomic<Clock::time_point> last_activity = {};
};

// One connection. A read is always waiting, so that it notices at once when the caller goes away.
class Session final : public HttpWire, public std::enable_shared_from_this<Session> {
 public:
  Session(Hub& hub, Socket socket, HttpHead caller)
      : hub_(hub), socket_(std::move(socket)), timer_(hub.io), caller_(std::move(caller)) {}

  void Start() {
    Limit(DurationOf(hub_.service.capacity().max_handshake_seconds));
    if (hub_.tls == nullptr) {
      Read();
      return;
    }
    SSL_CTX_up_ref(hub_.tls.get());
    asio::ssl::context context(hub_.tls.get());
    tls_.emplace(socket_, context);
    const auto then = Then([this](size_t /*bytes*/) {
      caller_.certificate_name = CertificateNameOf(*tls_->native_handle());
      Read();
    });
    tls_->async_handshake(asio::ssl::stream_base::server, [then](Error error) { then(error, 0); });
  }

  void Close() {
    Error ignored;
    socket_.close(ignored);
    timer_.cancel();
    EndExchange();
    hub_.sessions.erase(shared_from_this());
  }

  void ReadBody(size_t max_bytes) override {
    SetDeadline(Clock::time_point::max());
    max_body_bytes_ = max_bytes;
    body_ = std::make_shared<std::deque<std::string>>(1);
    if (parser_->content_length().value_or(0) > max_bytes) {
      FailBody(TooLarge());
    } else if (std::exchange(expects_continue_, false)) {
      Write("HTTP/1.1 100 Continue\r\n\r\n", false);
    }
  }

  void Respond(HttpResponse response) override {
    body_.reset();
    const bool can_skip_body =
        parser_->is_done() ||
        (!expects_continue_ && parser_->content_length().value_or(UINT64_MAX) <= kBodyReadBytes);
    is_last_ =
        is_last_ || !can_skip_body || !parser_->keep_alive() || !hub_.service.serving() ||
        Clock::now() - start_ > DurationOf(hub_.service.capacity().max_connection_age_seconds);
    std::string head =
        absl::StrCat("HTTP/1.1 ", response.status, " ",
                     std::string(http::obsolete_reason(http::int_to_status(response.status))),
                     "\r\nContent-Length: ", response.body.size(),
                     "\r\nConnection: ", is_last_ ? "close" : "keep-alive", "\r\n");
    for (const auto& [name, value] : response.headers)
      absl::StrAppend(&head, name, ": ", value, "\r\n");
    head += "\r\n";
    if (parser_->is_header_done() && parser_->get().method() == http::verb::head)
      response.body.clear();
    Limit(response.is_watched ? DurationOf(INFINITY) : stall());
    if (response.body.size() > kBodyReadBytes) Write(std::exchange(head, {}), false);
    Write(head.empty() ? std::move(response.body) : head + response.body, true);
  }

  void HangUp() override {
    asio::post(hub_.io, [self = shared_from_this()] { self->Close(); });
  }

  void SetDeadline(Clock::time_point deadline) override {
    Arm(deadline, [this] { exchange_->OnDeadline(); });
  }

  std::function<void(Task)> Poster() override {
    return [&io = hub_.io](Task task) { asio::post(io, std::move(task)); };
  }

  void Yield(const std::shared_ptr<Caller>& caller, Task task) override {
    if (hub_.turns.empty()) hub_.RunTurns();
    hub_.turns.Add(caller, std::move(task));
  }

 private:
  struct Output {
    std::string bytes;
    bool ends_response;
  };

  Clock::duration stall() const { return DurationOf(hub_.service.capacity().max_stall_seconds); }

  // The handler of an operation on the socket. Any error ends the session.
  std::function<void(Error, size_t)> Then(std::function<void(size_t)> next) {
    return [self = shared_from_this(), next = std::move(next)](Error error, size_t bytes) {
      if (error || !self->socket_.is_open()) {
        self->Close();
      } else {
        next(bytes);
      }
    };
  }

  // It replaces what the timer was to do, even if that is already due.
  void Arm(Clock::time_point time, Task task) {
    timer_.expires_at(time);
    timer_.async_wait(
        [self = shared_from_this(), number = ++alarms_, task = std::move(task)](Error error) {
          if (!error && number == self->alarms_ && self->socket_.is_open()) task();
        });
  }

  void Limit(Clock::duration time) {
    Arm(Clock::now() + time, [this] { Close(); });
  }

  void Read() {
    const size_t size = body_ != nullptr || is_deaf_ ? kBodyReadBytes : kIdleReadBytes;
    if (chunk_.size() != size) chunk_ = std::vector<char>(size);
    auto then = Then([this](size_t bytes) {
      if (!is_deaf_) unparsed_.append(chunk_.data(), bytes);
      Parse();
      Read();
    });
    if (tls_) {
      tls_->async_read_some(asio::buffer(chunk_), std::move(then));
    } else {
      socket_.async_read_some(asio::buffer(chunk_), std::move(then));
    }
  }

  void Parse() {
    size_t used = 0;
    Error error;
    while (!is_deaf_ && !error && used < unparsed_.size() && !(parser_ && parser_->is_done())) {
      if (!parser_) {
        parser_.emplace();
        parser_->header_limit(kMaxHeadBytes);
        parser_->body_limit(UINT64_MAX);
      }
      const bool had_head = parser_->is_header_done();
      http::buffer_body::value_type& out = parser_->get().body();
      out.data = hub_.scratch.data();
      out.size = hub_.scratch.size();
      const size_t taken = parser_->put(asio::buffer(unparsed_) + used, error);
      used += taken;
      if (error == http::error::need_buffer) error = {};
      if (error) break;
      if (!had_head) Begin(taken);
      Keep({hub_.scratch.data(), hub_.scratch.size() - out.size});
      if (parser_->is_done()) EndRequest();
    }
    unparsed_.erase(0, used);
    if (unparsed_.empty()) unparsed_.shrink_to_fit();
    const bool is_malformed = error && error != http::error::need_more;
    if (is_deaf_ || (!is_malformed && unparsed_.size() <= kMaxHeadBytes)) return;
    // Also for one that sends its next requests too far ahead. It must send them again.
    is_deaf_ = is_last_ = true;
    const std::string reason = "the request is not HTTP/1.1 with at most 16 KiB of headers";
    if (body_ != nullptr) {
      FailBody(absl::InvalidArgumentError(reason));
    } else if (!parser_->is_header_done()) {
      Respond({.status = error == http::error::header_limit ? 431U : 400U,
               .headers = {{"Content-Type", "text/plain"}},
               .body = reason + "\n"});
    }
  }

  void Begin(size_t bytes) {
    const auto& request = parser_->get();
    HttpHead head = caller_;
    head.method = std::string(request.method_string());
    head.path = std::string(request.target().substr(0, request.target().find('?')));
    head.bytes = bytes;
    for (const auto& field : request) {
      const auto [entry, is_new] =
          head.headers.try_emplace(absl::AsciiStrToLower(std::string(field.name_string())));
      absl::StrAppend(&entry->second, is_new ? "" : ", ", std::string(field.value()));
    }
    expects_continue_ =
        absl::EqualsIgnoreCase(std::string(head.Header("expect").value_or("")), "100-continue");
    is_open_call_ = true;
    ++hub_.open_calls;
    hub_.last_activity = Clock::now();
    exchange_ = hub_.router(std::move(head), *this);
    if (exchange_ != nullptr) exchange_->Start();
  }

  absl::Status TooLarge() const {
    return absl::ResourceExhaustedError(
        absl::StrCat("the request is larger than the limit of ", max_body_bytes_, " bytes"));
  }

  void Keep(std::string_view bytes) {
    if (body_ == nullptr) return;
    if (body_->back().size() + bytes.size() > kPieceBytes) body_->emplace_back();
    body_->back() += bytes;
    if ((body_bytes_ += bytes.size()) > max_body_bytes_) FailBody(TooLarge());
  }

  void FailBody(const absl::Status& status) {
    body_.reset();
    exchange_->OnBody(status);
  }

  void EndRequest() {
    body_bytes_ = 0;
    if (body_ != nullptr) {
      const auto body = std::exchange(body_, nullptr);
      exchange_->OnBody(Message{.pieces = {body->begin(), body->end()}, .owner = body});
    } else if (!is_open_call_) {
      parser_.reset();
    }
  }

  void Write(std::string bytes, bool ends_response) {
    outputs_.push_back({std::move(bytes), ends_response});
    if (outputs_.size() == 1) WriteNext();
  }

  void WriteNext() {
    auto then = Then([this](size_t /*bytes*/) {
      const bool ends_response = outputs_.front().ends_response;
      outputs_.pop_front();
      if (!outputs_.empty()) WriteNext();
      if (ends_response) EndResponse();
    });
    if (tls_) {
      asio::async_write(*tls_, asio::buffer(outputs_.front().bytes), std::move(then));
    } else {
      asio::async_write(socket_, asio::buffer(outputs_.front().bytes), std::move(then));
    }
  }

  void EndResponse() {
    if (exchange_ != nullptr) exchange_->OnSent();
    EndExchange();
    if (is_last_) {
      is_deaf_ = true;
      Error ignored;
      socket_.shutdown(Socket::shutdown_send, ignored);
      Limit(kLingerTime);
      return;
    }
    Limit(stall());
    if (parser_->is_done()) parser_.reset();
    Parse();
  }

  void EndExchange() {
    exchange_.reset();
    if (!std::exchange(is_open_call_, false)) return;
    hub_.last_activity = Clock::now();
    --hub_.open_calls;
  }

  Hub& hub_;
  Socket socket_;
  std::optional<asio::ssl::stream<Socket&>> tls_;
  asio::steady_timer timer_;
  uint64_t alarms_ = 0;
  const Clock::time_point start_ = Clock::now();
  // What all its requests share.
  HttpHead caller_;

  std::vector<char> chunk_;
  std::string unparsed_;
  std::optional<http::request_parser<http::buffer_body>> parser_;
  // Null unless the exchange waits for it.
  std::shared_ptr<std::deque<std::string>> body_;
  size_t body_bytes_ = 0;
  size_t max_body_bytes_ = 0;
  bool expects_continue_ = false;

  // From a request's head until its response is sent.
  bool is_open_call_ = false;
  std::shared_ptr<Exchange> exchange_;
  std::deque<Output> outputs_;
  // The connection ends after this response.
  bool is_last_ = false;
  // What arrives is thrown away.
  bool is_deaf_ = false;
};

class HttpServer final : public Door {
 public:
  HttpServer(std::unique_ptr<Listener> listener, Router router, Service& service,
             std::shared_ptr<SSL_CTX> tls)
      : hub_{.service = service, .router = std::move(router), .tls = std::move(tls)},
        address_(listener->address()),
        listener_(std::move(listener)) {
    listener_->Start(std::bind_front(&HttpServer::Accept, this));
  }

  ~HttpServer() override {
    Close();
    work_.reset();
  }

  const std::string& address() const override { return address_; }
  size_t open_calls() const override { return hub_.open_calls; }
  Clock::time_point last_activity() const override { return hub_.last_activity; }

  absl::Status Renew(const TlsCredentials& tls) override {
    ASSIGN_OR_RETURN(std::shared_ptr<SSL_CTX> context, MakeTlsContext(tls));
    asio::post(hub_.io, [this, context = std::move(context)] { hub_.tls = context; });
    return absl::OkStatus();
  }

  void StopListening() override {
    std::call_once(stopped_listening_, [this] { listener_.reset(); });
  }

  void Close() override {
    StopListening();
    asio::post(hub_.io, [this] {
      for (const std::shared_ptr<Session>& session : std::exchange(hub_.sessions, {}))
        session->Close();
    });
  }

 private:
  void Accept(int descriptor, const std::string& peer) {
    SocketAddress own;
    getsockname(descriptor, own.get(), &own.size);
    // A caller may use one port for both gRPC and HTTP.
    HttpHead caller = {.peer = peer == kUnixPeer ? peer : peer + "/http",
                       .is_on_loopback = own.IsLoopback()};
    if (!hub_.service.connections().Add(descriptor, caller.peer)) {
      close(descriptor);
      return;
    }
    asio::post(hub_.io, [this, descriptor, family = own.family(), caller = std::move(caller)] {
      Socket socket(hub_.io);
      Error error;
      socket.assign({family, 0}, descriptor, error);
      if (error) {
        close(descriptor);
        return;
      }
      (*hub_.sessions.insert(std::make_shared<Session>(hub_, std::move(socket), caller)).first)
          ->Start();
    });
  }

  Hub hub_;
  const std::string address_;
  std::unique_ptr<Listener> listener_;
  std::once_flag stopped_listening_;
  asio::executor_work_guard<asio::io_context::executor_type> work_{hub_.io.get_executor()};
  std::jthread thread_{[this] { hub_.io.run(); }};
};

}  // namespace

absl::StatusOr<std::unique_ptr<Door>> OpenHttpServer(const std::string& address, Router router,
                                                     Service& service,
                                                     const std::optional<TlsCredentials>& tls) {
  std::shared_ptr<SSL_CTX> context;
  if (tls.has_value()) {
    ASSIGN_OR_RETURN(context, MakeTlsContext(*tls));
  }
  ASSIGN_OR_RETURN(std::unique_ptr<Listener> listener, Listener::Open(address));
  return std::make_unique<HttpServer>(std::move(listener), std::move(router), service,
                                      std::move(context));
}

}  // namespace listdec::server
