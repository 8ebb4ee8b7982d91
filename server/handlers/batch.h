// Runs the items of a batch in rounds. Each round takes one step of every unfinished item and
// announces their sum, so a batch is admitted as a whole.
#ifndef LISTDEC_SERVER_HANDLERS_BATCH_H_
#define LISTDEC_SERVER_HANDLERS_BATCH_H_

#include <algorithm>
#include <string>
#include <unordered_map>
#include <vector>

#include "absl/strings/str_format.h"
#include "common/status_macros.h"
#include "server/admission/work.h"
#include "server/handlers/code_finder.h"
#include "server/handlers/errors.h"

namespace listdec::server {

// Adds up the demands of one round.
class Round {
 public:
  void Add(const Demand& demand) {
    ++steps_;
    sum_.seconds += demand.seconds;
    sum_.scratch_bytes = std::max(sum_.scratch_bytes, demand.scratch_bytes);
    sum_.kept_bytes += demand.kept_bytes;
  }

  bool empty() const { return steps_ == 0; }

  // A batch may take no more than one call may. The core holds a single step to that.
  Next Announce(const Limits& limits) const {
    if (empty()) return kDone;
    const auto max_bytes = static_cast<double>(limits.max_memory_bytes);
    if (steps_ > 1 && (sum_.seconds > limits.max_seconds || sum_.kept_bytes > max_bytes)) {
      constexpr double kMebibyte = 1 << 20;
      return absl::OutOfRangeError(absl::StrFormat(
          "requests would take about %.3g s and %.0f MiB in all, but the limits of a batch are "
          "%.3g s and %.0f MiB; send smaller batches",
          sum_.seconds, sum_.kept_bytes / kMebibyte, limits.max_seconds, max_bytes / kMebibyte));
    }
    return sum_;
  }

 private:
  size_t steps_ = 0;
  Demand sum_;
};

// CodeWork is as for WithCode. The arguments must outlive it.
template <typename CodeWork, typename Request, typename Response>
class BatchWork final : public Work {
 public:
  BatchWork(Registry& registry, const Request& batch, Response& response)
      : registry_(registry), batch_(batch), response_(response) {}

  Next Step(const Budget& budget) override {
    if (response_.results().empty()) RETURN_IF_ERROR(Start());
    Round round;
    for (auto& [key, finder] : finders_) {
      RETURN_IF_ERROR(budget.Check());
      if (const std::optional<Demand> demand = finder.Step(budget)) round.Add(*demand);
    }
    if (round.empty()) {
      size_t steps = 0;
      for (Entry& entry : entries_) {
        if (entry.done) continue;
        if (++steps % kStepsPerCheck == 0) RETURN_IF_ERROR(budget.Check());
        Advance(entry, budget, round);
      }
    }
    // An interruption of the last item belongs to the call too.
    RETURN_IF_ERROR(budget.Check());
    return round.Announce(registry_.limits());
  }

 private:
  // A step that computes anything checks its budget first, and a check reads the clock.
  static constexpr size_t kStepsPerCheck = 16;

  struct Entry {
    // Set once the code is found.
    std::optional<CodeWork> work = {};
    const CodeFinder* finder;
    int index;
    bool done = false;
  };

  absl::Status Start() {
    const int size = batch_.requests_size();
    if (static_cast<uint32_t>(size) > registry_.max_batch_items()) {
      return absl::InvalidArgumentError(
          absl::StrFormat("requests has %d items, but a batch may have at most %u", size,
                          registry_.max_batch_items()));
    }
    entries_.reserve(size);
    const CodeFinder* common = nullptr;
    for (int i = 0; i < size; ++i) {
      const auto& request = batch_.requests(i);
      if (!request.has_code() && common == nullptr) common = FinderOf(batch_.code());
      response_.add_results();
      entries_.push_back(
          {.finder = request.has_code() ? FinderOf(request.code()) : common, .index = i});
    }
    return absl::OkStatus();
  }

  const CodeFinder* FinderOf(const v1::CodeRef& code) {
    return &finders_.try_emplace(KeyOf(code), registry_, code).first->second;
  }

  CodeWork& WorkOf(Entry& entry, const Code& code) {
    if (entry.work) return *entry.work;
    const auto& request = batch_.requests(entry.index);
    auto& response = *response_.mutable_results(entry.index)->mutable_response();
    if constexpr (requires { batch_.options(); }) {
      if (!request.has_options()) {
        entry.work.emplace(code, request, response, batch_.options());
        if (entry.index > 0 && entries_[entry.index - 1].work)
          entry.work->TakePlanIfLike(*entries_[entry.index - 1].work);
        return *entry.work;
      }
    }
    return entry.work.emplace(code, request, response);
  }

  void Advance(Entry& entry, const Budget& budget, Round& round) {
    const CodeOrError& code = entry.finder->code();
    const Next next = code.ok() ? WorkOf(entry, **code).Step(budget) : Next(code.status());
    if (next.ok() && next->has_value()) {
      round.Add(**next);
      return;
    }
    entry.done = true;
    if (!next.ok()) {
      SetStatus(next.status(), CodeWork::Request::descriptor(),
                *response_.mutable_results(entry.index)->mutable_status());
    }
  }

  Registry& registry_;
  const Request& batch_;
  Response& response_;
  // One for each distinct code, so that a code is built and charged once.
  std::unordered_map<std::string, CodeFinder> finders_;
  std::vector<Entry> entries_;
};

template <typename CodeWork, typename Request, typename Response>
std::unique_ptr<Work> Batch(Registry& registry, const Request& request, Response& response) {
  return std::make_unique<BatchWork<CodeWork, Request, Response>>(registry, request, response);
}

}  // namespace listdec::server

#endif  // LISTDEC_SERVER_HANDLERS_BATCH_H_
