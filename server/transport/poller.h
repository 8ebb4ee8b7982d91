// A network thread: it polls one completion queue and owns the calls that arrive on it.
//
// gRPC 1.51's callback API would be shorter, but its threads sleep for 100 ms after an idle second.
#ifndef LISTDEC_SERVER_TRANSPORT_POLLER_H_
#define LISTDEC_SERVER_TRANSPORT_POLLER_H_

#include <atomic>
#include <functional>
#include <memory>
#include <mutex>
#include <thread>
#include <unordered_map>
#include <vector>

#include "grpcpp/alarm.h"
#include "grpcpp/completion_queue.h"
#include "grpcpp/generic/async_generic_service.h"
#include "server/transport/service.h"
#include "server/transport/turns.h"

namespace listdec::server {

class Poller {
 public:
  // The server must have started. It must be shut down, and `service` must have stopped its
  // workers, before the poller is destroyed. `has_certificates`: whether its clients show one.
  Poller(grpc::ServerCompletionQueue& queue, grpc::AsyncGenericService& acceptor, Service& service,
         bool has_certificates);
  ~Poller();

  // These three are thread-safe.
  // Passes Call::OnStopping to every call.
  void AnnounceStopping(Budget::Clock::time_point idle_since);
  size_t open_calls() const { return open_calls_; }
  // When a call last began or ended.
  Budget::Clock::time_point last_activity() const { return last_activity_; }

 private:
  class GrpcWire;
  // What the queue hands back. The argument is whether the operation succeeded.
  using Tag = std::function<void(bool)>;

  void Run();
  void AwaitCall();
  // Thread-safe. Runs `task` on this poller's thread.
  void Post(std::function<void()> task);
  void RunPosted();

  grpc::ServerCompletionQueue& queue_;
  grpc::AsyncGenericService& acceptor_;
  Service& service_;
  const bool has_certificates_;
  Turns turns_;
  // Including those that wait for a caller.
  std::unordered_map<GrpcWire*, std::shared_ptr<GrpcWire>> calls_;
  bool closing_ = false;
  std::atomic<size_t> open_calls_ = 0;
  std::atomic<Budget::Clock::time_point> last_activity_ = {};

  std::mutex mutex_;
  // The alarm is set exactly while this is not empty.
  std::vector<std::function<void()>> posted_;
  grpc::Alarm alarm_;
  Tag on_alarm_ = [this](bool /*ok*/) { RunPosted(); };

  std::thread thread_;
};

}  // namespace listdec::server

#endif  // LISTDEC_SERVER_TRANSPORT_POLLER_H_
