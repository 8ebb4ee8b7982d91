#include "core/parallel.h"

#include <algorithm>
#include <atomic>
#include <exception>
#include <list>
#include <system_error>
#include <thread>

#include "absl/cleanup/cleanup.h"
#include "core/aligned_buffer.h"
#include "core/cancellation.h"

namespace listdec {
namespace {

// Shorter loops lose more to data that changes cores than they gain (the `Threads` benchmarks).
constexpr double kLeastLoopNanos = 4e4;
// Steps are handed out in runs of about this long, since each handing out moves a cache line.
constexpr double kRunNanos = 5e4;
// Starting and ending a thread costs about a tenth of this.
constexpr double kNanosPerHiring = 1e6;

// Calls whose budgets allow helpers, and the helpers.
std::atomic<size_t> computing = 0;

// Yielding costs a system call, so it comes only once in this many turns.
template <class Done>
void SpinUntil(const Done& done) {
  constexpr unsigned kTurns = 8192;
  for (unsigned turn = 1; !done(); ++turn) {
    if (turn % kTurns == 0) std::this_thread::yield();
#ifdef __x86_64__
    __builtin_ia32_pause();
#endif
  }
}

struct Loop {
  template <class Stop>
  void Work(size_t thread, const Stop& stop) {
    try {
      for (size_t first = 0; !stop() && (first = next.fetch_add(run)) < count;) {
        for (size_t i = first; i < std::min(count, first + run); ++i) step(i, thread);
      }
    } catch (...) {
      next = count;
      if (!failed.exchange(true)) failure = std::current_exception();
    }
  }

  size_t count;
  size_t run;
  absl::FunctionRef<void(size_t, size_t)> step;
  std::atomic<size_t> next = 0;
  std::atomic<bool> failed = false;
  std::exception_ptr failure = {};
};

class Team {
 public:
  explicit Team(const Budget& budget) : budget_(budget) { ++computing; }
  ~Team() {
    ending_ = true;
    helpers_.clear();
    --computing;
  }

  size_t size() const { return in_loop_ ? 1 : 1 + present_; }

  void Expect(double nanos) {
    if (!in_loop_ && (unhired_nanos_ += nanos) > kNanosPerHiring) Hire();
  }

  // False if the caller should run the loop alone.
  bool Run(Loop& loop, double nanos) {
    Expect(nanos);
    if (size() == 1) return false;
    in_loop_ = true;
    loop_ = &loop;
    ++round_;
    loop.Work(0, [] { return false; });
    loop_ = nullptr;
    SpinUntil([&] { return inside_ == 0; });
    in_loop_ = false;
    if (loop.failure) std::rethrow_exception(loop.failure);
    return true;
  }

  static thread_local bool is_helper;

 private:
  struct Helper {
    std::atomic<bool> present = false;
    std::jthread thread;
  };

  void Hire() {
    unhired_nanos_ = 0;
    helpers_.resize(budget_.threads() - 1);
    size_t number = 0;
    for (Helper& helper : helpers_) {
      ++number;
      if (helper.present) continue;
      if (++computing > budget_.threads()) {
        --computing;
        return;
      }
      helper.present = true;
      ++present_;
      try {
        helper.thread = std::jthread([this, &helper, number] {
          Help(number);
          Leave(helper);
        });
      } catch (const std::system_error&) {
        Leave(helper);
        return;
      }
    }
  }

  void Leave(Helper& helper) {
    --computing;
    helper.present = false;
    --present_;
  }

  void Help(size_t number) {
    is_helper = true;
    const BudgetScope scope(budget_);
    const auto unwanted = [&] { return ending_ || computing > budget_.threads(); };
    for (size_t seen = 0; !unwanted();) {
      SpinUntil([&] { return round_ != seen || unwanted(); });
      seen = round_;
      // The loop stays alive while anyone is inside.
      ++inside_;
      if (Loop* const loop = loop_) loop->Work(number, unwanted);
      --inside_;
    }
  }

  const Budget& budget_;
  bool in_loop_ = false;
  double unhired_nanos_ = 0;
  std::atomic<Loop*> loop_ = nullptr;
  std::atomic<size_t> round_ = 0;
  std::atomic<size_t> inside_ = 0;
  std::atomic<size_t> present_ = 0;
  std::atomic<bool> ending_ = false;
  std::list<Helper> helpers_;
};

thread_local bool Team::is_helper = false;
thread_local std::unique_ptr<Team> team;

}  // namespace

void TeamScope::Open(const Budget& budget) {
  if (team != nullptr || Team::is_helper) return;
  team = std::make_unique<Team>(budget);
  is_open_ = true;
}

void TeamScope::Close() { team.reset(); }

void HireHelpers(double nanos) {
  if (team != nullptr) team->Expect(nanos);
}

size_t ThreadsAtHand() { return team != nullptr ? team->size() : 1; }

void ParallelFor(size_t count, double nanos, absl::FunctionRef<void(size_t, size_t)> step) {
  if (count > 1 && nanos >= kLeastLoopNanos && team != nullptr) {
    const size_t runs = std::clamp(nanos / kRunNanos, 2.0, static_cast<double>(count));
    Loop loop = {count, (count - 1) / runs + 1, step};
    if (team->Run(loop, nanos)) return;
  }
  for (size_t i = 0; i < count; ++i) step(i, 0);
}

void Pipeline(size_t count, double nanos, absl::FunctionRef<void(size_t)> lead,
              absl::FunctionRef<void(size_t)> follow) {
  alignas(kCacheLine) std::atomic<size_t> led = 0;
  std::atomic<bool> failed = false;
  // A loop hands out its steps in order, so the leader has always started.
  ParallelFor(2, nanos, [&](size_t role, size_t /*thread*/) {
    if (role == 0) {
      absl::Cleanup release = [&] { failed = led < count; };
      for (size_t i = 0; i < count; led.store(++i, std::memory_order_release)) lead(i);
      return;
    }
    for (size_t i = 0, ready = 0; i < count; ++i) {
      if (i == ready) SpinUntil([&] { return (ready = led) > i || failed; });
      if (i == ready) return;
      follow(i);
    }
  });
}

}  // namespace listdec
