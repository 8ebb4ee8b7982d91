// The boundary between the network and the service. A call and its wire live on one network thread,
// so they need no locks, and neither may block.
#ifndef LISTDEC_SERVER_TRANSPORT_CALL_H_
#define LISTDEC_SERVER_TRANSPORT_CALL_H_

#include <functional>
#include <optional>
#include <string>

#include "absl/status/status.h"
#include "listdec/budget.h"
#include "server/admission/callers.h"
#include "server/handlers/message.h"

namespace listdec::server {

// A caller's clock runs ahead of ours by the time that its request took to arrive.
inline constexpr std::chrono::milliseconds kDeadlineSlack(20);

// The network's side of one RPC, of any shape. Allows one Read and one Write at a time. After
// Finish or a cancellation it ignores all three.
class Wire {
 public:
  using Callback = std::function<void(absl::Status)>;

  virtual ~Wire() = default;

  virtual Budget::Clock::time_point deadline() const = 0;
  virtual const std::shared_ptr<Caller>& caller() const = 0;

  virtual void Read() = 0;
  virtual void Write(std::string message) = 0;
  // `last` goes out with the status, which must then be OK. Waits for a Write in progress.
  virtual void Finish(const absl::Status& status, std::optional<std::string> last) = 0;

  // Any thread may call the result. `callback` then runs on this call's thread, unless the call
  // has ended.
  virtual Callback OnOwnThread(Callback callback) = 0;
};

// Our side of it: takes messages from the wire to handlers, through admission. It hears nothing
// after Finish, and is destroyed as soon as the RPC has ended or is cancelled: the destructor must
// stop its work.
class Call {
 public:
  virtual ~Call() = default;

  // Empty when the caller has no more to send. The first Read has been made for the call.
  virtual void OnRead(std::optional<Message> message) = 0;
  virtual void OnWritten() {}
  // Whether it has work in hand, and so is not waiting for the message that it has asked for.
  virtual bool is_working() const { return false; }
  // Repeats while the server is stopping. A call that could last for ever should end if its
  // caller has sent nothing since `idle_since`.
  virtual void OnStopping(Budget::Clock::time_point /*idle_since*/) {}
};

inline absl::Status StoppingError() {
  return absl::UnavailableError("the server is stopping; continue on another replica");
}

inline absl::Status NoRequestError() {
  return absl::InvalidArgumentError("the call has no request message; send one");
}

}  // namespace listdec::server

#endif  // LISTDEC_SERVER_TRANSPORT_CALL_H_
